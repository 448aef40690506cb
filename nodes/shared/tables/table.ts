// A table of an answer, as the other files of this folder take it.
import { rowsOf } from '../chat/tables';
import { inDigits } from '../digits';
import type { Cell } from '../input/grid';
import { at, firstText, isRecord, type Json, type JsonRecord } from '../json';
import type { RawTable } from '../chat/blocks';

export interface AnswerTable {
	title: string | null;
	/** Its title, or the headings and sentences since the table before it. The nearest is last. */
	titles: string[];
	headers: string[];
	rows: Cell[][];
}

/** No name or figure is longer, and searching a longer text could stall n8n. */
const LONGEST = { header: 200, cell: 1000, title: 1000 };

export const textOfCell = (cell: Cell): string =>
	typeof cell === 'number' ? inDigits(cell) : (firstText(cell) ?? '');

function plainCell(cell: Json | undefined): Cell {
	if (isRecord(cell))
		return plainCell(at(cell, 'value') ?? firstText(cell.text, cell.label, cell.symbol));
	if (typeof cell !== 'string') return cell;
	return cell
		.slice(0, LONGEST.cell)
		.replace(/~~[^~]*~~|\*\*|`/g, '')
		.replace(/^\[([^\]]*)\]\([^()]*\)$/, '$1')
		.trim();
}

export function tableOfRecords(
	records: JsonRecord[],
	title: string | null,
	titles = title === null ? [] : [title],
): AnswerTable {
	const names = [...new Set(records.flatMap((record) => Object.keys(record)))];
	return {
		title: title && title.slice(-LONGEST.title),
		titles: titles.map((text) => text.slice(-LONGEST.title)),
		headers: names.map((name) => name.slice(0, LONGEST.header)),
		rows: records.map((record) => names.map((name) => plainCell(at(record, name)))),
	};
}

export function answerTableOf(table: RawTable & { titles?: string[] }): AnswerTable {
	const records = rowsOf(table);
	// A table with no rows still has its headers.
	const named = records.length > 0 ? records : rowsOf({ ...table, rows: [[]] });
	const read = tableOfRecords(named, table.title, table.titles);
	return records.length > 0 ? read : { ...read, rows: [] };
}
