import { inWords, listOf } from '../../alerts/wording';
import { answerOf, noticesIn } from '../../chat/answer';
import { codeOf, isAction, isAlert, isShownAsText, questionOf, typeOf } from '../../chat/events';
import { CUT_SHORT, noticesOf } from '../../chat/notices';
import { Transcript } from '../../chat/transcript';
import { asFailure, explain } from '../../failure';
import { at, firstText, isRecord, type JsonRecord } from '../../json';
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
import { blocksOfMarkdown } from './markdown';
import { contentOfError, tablesOf, textsIn } from './records';
import type { ShowValue } from './values';

function questionBlock(request: JsonRecord[string]): Block {
	const { prompt, choices } = questionOf(request);
	return {
		kind: 'paragraph',
		lines: [[plain('❓ '), bold(prompt)], ...choices.map((choice) => [plain(`• ${choice}`)])],
	};
}

function otherBlocks(block: JsonRecord): Block[] {
	const code = codeOf(block);
	if (code !== undefined) return [{ kind: 'code', text: showable(code) }];
	if (isShownAsText(block) || isAlert(block) || isAction(block)) return [];
	const title = firstText(block.title);
	const what = `${inWords(typeOf(block)) || 'block'}${title ? `, "${title}"` : ''}`;
	return [paragraph([{ ...plain(`Not shown here: ${what}`), italic: true }])];
}

function hasWords(block: Block): boolean {
	if (block.kind === 'table') return block.headers.length > 0;
	return /\S/.test(block.kind === 'code' ? block.text : textOf(block.lines.flat()));
}

export function contentOfAnswer(answer: JsonRecord, show: ShowValue): Content {
	const { text, tables, inputRequest, unfinished } = answer;
	const ofChaos = listOf(answer.blocks).filter(isRecord);
	const notices = new Set([
		...noticesOf(ofChaos),
		...textsIn(answer.notices),
		...(unfinished === true ? [CUT_SHORT] : []),
	]);
	const blocks = [
		...[...notices].map(warning),
		...blocksOfMarkdown(firstText(text) ?? '', show),
		...listOf(tables).flatMap((table) =>
			tablesOf(listOf(at(table, 'rows')).filter(isRecord), firstText(at(table, 'title')), show),
		),
		...ofChaos.flatMap(otherBlocks),
		...(inputRequest ? [questionBlock(inputRequest)] : []),
	];
	// A text may be all markup, and show nothing.
	if (!blocks.some(hasWords)) {
		blocks.push(warning(firstText(answer.warning, text) ?? 'Chaos sent no answer.'));
	}
	return { subject: 'Answer from Chaos', blocks };
}

export function contentOfEvents(events: JsonRecord[], show: ShowValue): Content {
	const transcript = new Transcript();
	try {
		for (const event of events) transcript.add(event);
		const unfinished = events.some((event) => event.unfinished === true);
		return contentOfAnswer(
			{ ...answerOf(transcript), notices: noticesIn(transcript), unfinished },
			show,
		);
	} catch (error) {
		const failure = asFailure(error);
		const details = { description: explain(failure, []), partialText: transcript.text };
		const { subject, blocks } = contentOfError({ error: failure.message, details });
		return { subject, blocks: [...noticesIn(transcript).map(warning), ...blocks] };
	}
}
