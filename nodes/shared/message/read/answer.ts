import { inWords, listOf } from '../../alerts/wording';
import { answerOf } from '../../chat/answer';
import { codeOf, isShownAsText, noticeOf, questionOf, typeOf } from '../../chat/events';
import { Transcript } from '../../chat/transcript';
import { asFailure, explain } from '../../failure';
import { at, firstText, isRecord, type JsonRecord } from '../../json';
import { bold, linesOf, paragraph, plain, showable, type Block, type Content } from '../content';
import { blocksOfMarkdown } from './markdown';
import { contentOfError, tablesOf, UNFINISHED } from './records';
import type { ShowValue } from './values';

function questionBlock(request: JsonRecord[string]): Block {
	const { prompt, choices } = questionOf(request);
	return {
		kind: 'paragraph',
		lines: [[plain('❓ '), bold(prompt)], ...choices.map((choice) => [plain(`• ${choice}`)])],
	};
}

function otherBlocks(block: JsonRecord): Block[] {
	const [notice, code] = [noticeOf(block), codeOf(block)];
	if (notice !== undefined) return [{ kind: 'paragraph', lines: linesOf(`⚠️ ${notice}`) }];
	if (code !== undefined) return [{ kind: 'code', text: showable(code) }];
	if (isShownAsText(block)) return [];
	const title = firstText(block.title);
	const what = `${inWords(typeOf(block)) || 'block'}${title ? `, "${title}"` : ''}`;
	return [paragraph([{ ...plain(`Not shown here: ${what}`), italic: true }])];
}

export function contentOfAnswer(answer: JsonRecord, show: ShowValue): Content {
	const { text, tables, inputRequest, unfinished, warning } = answer;
	const blocks = [
		...blocksOfMarkdown(firstText(text) ?? '', show),
		...listOf(tables).flatMap((table) =>
			tablesOf(listOf(at(table, 'rows')).filter(isRecord), firstText(at(table, 'title')), show),
		),
		...listOf(answer.blocks).filter(isRecord).flatMap(otherBlocks),
		...(inputRequest ? [questionBlock(inputRequest)] : []),
		...(unfinished === true ? [paragraph([plain(UNFINISHED)])] : []),
	];
	if (blocks.length === 0)
		blocks.push(paragraph([plain(`⚠️ ${firstText(warning) ?? 'Chaos sent no answer.'}`)]));
	return { subject: 'Answer from Chaos', blocks };
}

export function contentOfEvents(events: JsonRecord[], show: ShowValue): Content {
	const transcript = new Transcript();
	try {
		for (const event of events) transcript.add(event);
		const unfinished = events.some((event) => event.unfinished === true);
		return contentOfAnswer({ ...answerOf(transcript), unfinished }, show);
	} catch (error) {
		const failure = asFailure(error);
		const details = { description: explain(failure, []), partialText: transcript.text };
		return contentOfError({ error: failure.message, details });
	}
}
