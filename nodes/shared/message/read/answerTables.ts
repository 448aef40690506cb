// Every table of an answer, whether it came as a block or was written in the text.
import { tablesIn } from '../../chat/answer';
import { rowsOf } from '../../chat/tables';
import type { Transcript } from '../../chat/transcript';
import type { Cell } from '../../input/grid';
import { at, firstText, isRecord, type Json } from '../../json';
import { textOf, type Cell as MarkdownCell } from '../content';
import { blocksOfMarkdown } from './markdown';
import { textOfCell, type AnswerTable } from '../../tables/table';

/** A figure that is struck out was replaced by the one beside it. */
const wordsOf = (cell: MarkdownCell): string =>
	(typeof cell === 'string' ? cell : textOf(cell.filter(({ strike }) => !strike))).trim();

function plainCell(cell: Json | undefined): Cell {
	if (isRecord(cell))
		return plainCell(at(cell, 'value') ?? firstText(cell.text, cell.label, cell.symbol));
	if (typeof cell !== 'string') return cell;
	return cell
		.slice(0, 1000)
		.replace(/~~[^~]*~~|\*\*|`/g, '')
		.replace(/^\[([^\]]*)\]\([^()]*\)$/, '$1')
		.trim();
}

function tablesInText(markdown: string, mayBeFenced = true): AnswerTable[] {
	const tables: AnswerTable[] = [];
	let titles: string[] = [];
	for (const block of blocksOfMarkdown(markdown, (text) => String(text))) {
		if (block.kind === 'paragraph') titles.push(...block.lines.map(textOf));
		else {
			const found =
				block.kind === 'table'
					? [
							{
								titles: [],
								headers: block.headers,
								rows: block.rows.map((row) => row.map(wordsOf)),
							},
						]
					: tablesInText(mayBeFenced ? block.text : '', false);
			for (const table of found) {
				tables.push({ ...table, titles: [...titles, ...table.titles] });
				titles = [];
			}
		}
	}
	return tables;
}

export function answerTablesOf(transcript: Transcript): AnswerTable[] {
	const ofBlocks = tablesIn(transcript).map((table): AnswerTable => {
		const records = rowsOf(table);
		const headers = [...new Set(records.flatMap((record) => Object.keys(record)))];
		return {
			titles: table.title === null ? [] : [table.title],
			headers: headers.length > 0 ? headers : table.headers.map(textOfCell),
			rows: records.map((record) => headers.map((header) => plainCell(at(record, header)))),
		};
	});
	return [...ofBlocks, ...tablesInText(transcript.text)];
}
