// Makes the next message of as many sections as fit in it.
import { duration, joined } from '../../shared/alerts/wording';
import type { JsonRecord } from '../../shared/json';
import {
	bold,
	paragraph,
	pinned,
	plain,
	type Block,
	type Content,
} from '../../shared/message/content';
import { fitsOneMessage, writeMessage, type ChannelName } from '../../shared/message/message';
import { tallyOf } from '../../shared/message/read/alerts';
import type { ShowValue } from '../../shared/message/read/values';
import { countInWords, NONE, type Count, type LaterPart } from './item';
import type { Section } from './sections';
import { inPlainerForm, type Form } from './plainerForms';
import type { OutboxChannel } from './rules';
import { aside, contentOfSection, kindOfSection, LATE_MS } from './wording';

export interface OutgoingMessage {
	/** What the Outbox outputs. None, if the sections have nothing to say. */
	items: JsonRecord[];
	sections: Section[];
	/** For a section that is too long for one message. */
	laterParts: LaterPart[];
	/** The given-up ones that it mentions. */
	givenUp: Count;
}

export interface RenderOptions {
	channel: OutboxChannel;
	to: string | null;
	now: number;
	show: ShowValue;
	givenUp: Count;
	form: Form;
	mostSections: number;
}

/** Plain text has no limit of its own, and an email of more is not read. */
const MOST_SECTIONS = 150;

const titleOf = ({ items }: Section) => items[items.length - 1].stored.title;

const alertIdsOf = (sections: Section[]): string[] => [
	...new Set(sections.flatMap(({ items }) => items.flatMap(({ alert }) => alert?.id ?? []))),
];

function notesOn(
	sections: Section[],
	following: number,
	{ givenUp, now, show }: RenderOptions,
): Block[] {
	const oldest = sections
		.flatMap(({ items }) => items)
		.reduce((time, { stored }) => Math.min(time, stored.receivedAt), now);
	const waited = duration(Math.round((now - oldest) / LATE_MS) * 60);
	const footer = joined(
		' ',
		now - oldest >= LATE_MS && `This waited ${sections.length > 1 ? 'up to ' : ''}${waited}.`,
		following > 0 && `${show(following)} more to follow.`,
	);
	const lost = countInWords(givenUp);
	const warning = `⚠️ Given up earlier, after many tries: ${lost}. See Executions in n8n.`;
	return [
		...(lost ? [pinned(paragraph([plain(warning)]))] : []),
		...(footer ? [pinned(paragraph(aside(footer)))] : []),
	];
}

function digestOf(sections: Section[], contents: Content[], show: ShowValue): Content {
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
		subject: headings.find(Boolean) ?? contents[0].subject,
		blocks: [
			...headings.flatMap((text) => (text ? pinned(paragraph([bold(text)])) : [])),
			...blocks,
		],
	};
}

/** Alerts make a digest. An answer or rows join only what arrived with them. */
function mayFollow(before: Section, section: Section): boolean {
	const [a, b] = [before.items[0].stored, section.items[0].stored];
	return !a.part && !b.part && (section.problem !== undefined || a.run === b.run);
}

/** The highest count that fits, or 1. It doubles and then halves, so a long queue costs no more. */
function mostThatFit(limit: number, fits: (count: number) => boolean): number {
	let [low, high] = [1, limit + 1];
	for (let step = 1; low + 1 < high; step *= 2) {
		const count = Math.min(low + step, Math.floor((low + high) / 2));
		if (fits(count)) low = count;
		else high = count;
	}
	return low;
}

function writtenMessage(
	due: Section[],
	channel: ChannelName,
	options: RenderOptions,
): OutgoingMessage {
	const { now, show, form, to } = options;
	const contents: Content[] = [];
	const compose = (count: number, following = due[count]?.problem ? due.length - count : 0) => {
		const sections = due.slice(0, count);
		for (const section of sections.slice(contents.length)) {
			contents.push(contentOfSection(section, now, show));
		}
		const digest = digestOf(sections, contents, show);
		if (digest.blocks.length === 0) return digest;
		const { subject, blocks } =
			form === 'whole' ? digest : inPlainerForm(digest, due[0], form, show);
		return { subject, blocks: [...blocks, ...notesOn(sections, following, options)] };
	};
	const write = (count: number, following?: number) =>
		writeMessage(compose(count, following), { channel, maxParts: Infinity });
	let limit = 1;
	const most = Math.min(due.length, options.mostSections, MOST_SECTIONS);
	while (limit < most && mayFollow(due[limit - 1], due[limit])) limit++;
	const count = mostThatFit(limit, (each) => fitsOneMessage(compose(each), channel));
	const sections = due.slice(0, count);
	const alertIds = due[0].items[0].stored.part?.alertIds ?? alertIdsOf(sections);
	const whole = write(count);
	// A last part is sent later, when it is not known what follows. It has the IDs, as only then
	// have their alerts been told.
	const parts = (whole.length > 1 ? write(count, 0) : whole).map((written): LaterPart => ({
		written,
		channel,
		rank: Math.ceil(due[0].rank),
		alertIds: written.part === written.parts ? alertIds : [],
	}));
	return {
		items: parts.slice(0, 1).map((part) => itemOfPart(part, to)),
		sections,
		laterParts: parts.slice(1),
		givenUp: parts.length > 0 ? options.givenUp : NONE,
	};
}

const itemOfPart = ({ written, alertIds }: LaterPart, to: string | null): JsonRecord => ({
	...written,
	to,
	alertIds,
});

function unchangedItem(section: Section, { to, givenUp }: RenderOptions): OutgoingMessage {
	const [{ stored }] = section.items;
	const lost = givenUp.alerts + givenUp.others;
	const items = (stored.part ? [stored.part.written] : stored.items).map((json) => ({
		...json,
		...(to !== null && { to }),
		...(lost > 0 && { givenUp: lost }),
		...(section.standing && { isOutdated: true }),
	}));
	return { items, sections: [section], laterParts: [], givenUp };
}

/** @param due at least one section */
export function nextMessage(due: Section[], options: RenderOptions): OutgoingMessage {
	const { channel, form, to } = options;
	if (channel === 'items') return unchangedItem(due[0], options);
	const { part } = due[0].items[0].stored;
	if (part?.channel !== channel || form !== 'whole') return writtenMessage(due, channel, options);
	return { items: [itemOfPart(part, to)], sections: [due[0]], laterParts: [], givenUp: NONE };
}

/** Every message at once, for what is not queued. */
export function allItemsOf(sections: Section[], options: RenderOptions): JsonRecord[] {
	const items: JsonRecord[] = [];
	for (const due = [...sections]; due.length > 0;) {
		const message = nextMessage(due, options);
		items.push(...message.items, ...message.laterParts.map((part) => itemOfPart(part, options.to)));
		due.splice(0, message.sections.length);
	}
	return items;
}
