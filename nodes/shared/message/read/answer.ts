import { listOf } from '../../alerts/wording';
import { codeOf, isMarkdown, questionOf } from '../../chat/blocks';
import { CUT_SHORT, NO_ANSWER, noticesIn, noticesOf } from '../../chat/notices';
import { Transcript } from '../../chat/transcript';
import { wordsOfBlock } from '../../chat/words';
import { asFailure, explain } from '../../failure';
import { at, firstText, isRecord, type Json, type JsonRecord } from '../../json';
import { tableOfRecords } from '../../tables/table';
import {
	bold,
	paragraph,
	plain,
	showable,
	textOf,
	warning,
	type Block,
	type Content,
} from '../content';
import { answerOf, tablesAndProseOf } from './answerTables';
import { blocksOfMarkdown } from './markdown';
import { contentOfError, tablesOf, textsIn } from './records';
import { totalOfTables } from './total';
import type { ShowValue } from './values';

function questionBlock(request: Json): Block {
	const { prompt, choices } = questionOf(request);
	return {
		kind: 'paragraph',
		lines: [[plain('❓ '), bold(prompt)], ...choices.map((choice) => [plain(`• ${choice}`)])],
	};
}

function otherBlocks(block: JsonRecord): Block[] {
	const code = codeOf(block);
	if (code !== undefined) return [{ kind: 'code', text: showable(code) }];
	const { notShown } = wordsOfBlock(block);
	return notShown ? [paragraph([{ ...plain(notShown), italic: true }])] : [];
}

/** An answer of release 0.3.0 or before, which may wait in an Outbox, has these words only in its blocks. */
const wordsBesideText = (answer: JsonRecord, blocks: JsonRecord[]): string[] =>
	'thinking' in answer
		? []
		: blocks.flatMap((block) => (isMarkdown(block) ? [] : wordsOfBlock(block).text));

function hasWords(block: Block): boolean {
	if (block.kind === 'table') return block.headers.length > 0;
	return /\S/.test(block.kind === 'code' ? block.text : textOf(block.lines.flat()));
}

export function contentOfAnswer(answer: JsonRecord, show: ShowValue, withTotal = false): Content {
	const { text, inputRequest, unfinished } = answer;
	const ofChaos = listOf(answer.blocks).filter(isRecord);
	const notices = new Set([
		...noticesOf(ofChaos),
		...textsIn(answer.notices),
		...(unfinished === true ? [CUT_SHORT] : []),
	]);
	const tables = listOf(answer.tables).map((table) => ({
		rows: listOf(at(table, 'rows')).filter(isRecord),
		title: firstText(at(table, 'title')),
		isInText: at(table, 'isInText') === true && firstText(text) !== null,
	}));
	const total =
		withTotal &&
		totalOfTables(
			tables.map(({ rows, title }) => tableOfRecords(rows, title)),
			[...notices],
		);
	const blocks = [
		...[...notices].map(warning),
		...[firstText(text) ?? '', ...wordsBesideText(answer, ofChaos)].flatMap((markdown) =>
			blocksOfMarkdown(markdown, show),
		),
		...tables.flatMap(({ rows, title, isInText }) => (isInText ? [] : tablesOf(rows, title, show))),
		...(total ? [total.paragraph] : []),
		...ofChaos.flatMap(otherBlocks),
		...listOf(answer.earlierInputRequests).map(questionBlock),
		...(inputRequest ? [questionBlock(inputRequest)] : []),
	];
	// A text may be all markup, and show nothing.
	if (!blocks.some(hasWords)) {
		blocks.push(warning(firstText(answer.warning, text) ?? NO_ANSWER));
	}
	return { subject: 'Answer from Chaos', blocks };
}

export function contentOfEvents(events: JsonRecord[], show: ShowValue, withTotal = false): Content {
	const transcript = new Transcript();
	try {
		for (const event of events) transcript.add(event);
		const unfinished = events.some((event) => event.unfinished === true);
		return contentOfAnswer(
			{
				...answerOf(transcript, tablesAndProseOf(transcript).tables),
				notices: noticesIn(transcript),
				unfinished,
			},
			show,
			withTotal,
		);
	} catch (error) {
		const failure = asFailure(error);
		const details = { description: explain(failure, []), partialText: transcript.text };
		const { subject, blocks } = contentOfError({ error: failure.message, details });
		return { subject, blocks: [...noticesIn(transcript).map(warning), ...blocks] };
	}
}
