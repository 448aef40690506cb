// Puts sections together, under a title and a tally, and above the Outbox's own notes.
import { duration, joined } from '../../shared/alerts/wording';
import {
	bold,
	paragraph,
	pinned,
	plain,
	type Block,
	type Content,
} from '../../shared/message/content';
import { tallyOf } from '../../shared/message/read/alerts';
import type { ShowValue } from '../../shared/message/read/values';
import { countInWords, type Count } from './item';
import type { Section } from './sections';
import { aside, kindOfSection, LATE_MS, type RenderOptions } from './wording';

const titleOf = ({ items }: Section) => items[items.length - 1].title;

export function digestOf(sections: Section[], contents: Content[], show: ShowValue): Content {
	const kinds = sections.flatMap((each) => (each.problem ? kindOfSection(each) : []));
	const titles = sections.map(titleOf);
	const hasOneTitle = titles.every((title) => title === titles[0]);
	const blocks = titles.flatMap((title, index) => [
		...(title && !hasOneTitle ? [paragraph([bold(title)])] : []),
		...contents[index].blocks,
	]);
	const tally = kinds.length > 1 ? tallyOf(kinds, show) : null;
	const headings = blocks.length > 0 ? [hasOneTitle ? titles[0] : null, tally] : [];
	return {
		subject: [...headings, ...contents.map(({ subject }) => subject)].find(Boolean) ?? '',
		blocks: [
			...headings.flatMap((text) => (text ? pinned(paragraph([bold(text)])) : [])),
			...blocks,
		],
	};
}

/** @param following how many more sections are due */
export function notesOn(
	sections: Section[],
	following: number,
	givenUp: Count,
	{ now, show }: RenderOptions,
): Block[] {
	const written = sections.filter(({ isCopy }) => !isCopy);
	const oldest = written
		.flatMap(({ items }) => items)
		.reduce((time, { receivedAt }) => Math.min(time, receivedAt), now);
	const waited = duration(Math.round((now - oldest) / LATE_MS) * 60);
	const footer = joined(
		' ',
		...new Set(written.flatMap(({ items }) => items.map(({ note }) => note))),
		now - oldest >= LATE_MS && `This waited ${written.length > 1 ? 'up to ' : ''}${waited}.`,
		following > 0 && `${show(following)} more to follow.`,
	);
	const lost = countInWords(givenUp);
	const warning = `⚠️ Given up earlier, after many tries: ${lost}. See Executions in n8n.`;
	return [
		...(lost ? [pinned(paragraph([plain(warning)]))] : []),
		...(footer ? [pinned(paragraph(aside(footer)))] : []),
	];
}
