// Rows, with a total if they are holdings from Chaos, and a subject that says what they are.
import { joined } from '../../alerts/wording';
import { only, type JsonRecord } from '../../json';
import { columnsOf as meaningsOf } from '../../tables/columns';
import { tableOfRecords, textOfCell, type AnswerTable } from '../../tables/table';
import type { Content } from '../content';
import {
	columnsOf,
	contentOfRecords,
	headerOf,
	inTables,
	isFlat,
	noticesOfRecords,
	titlesOf,
} from './records';
import { totalOfTables } from './total';
import type { ShowValue } from './values';

const MOST_NAMED = 5;

/** Its coins, or else its columns. */
function topicOf(table: AnswerTable): string {
	const { symbol } = meaningsOf(table);
	const names =
		symbol === undefined
			? table.headers.map(headerOf)
			: table.rows.map((row) => textOfCell(row[symbol]));
	const distinct = [...new Set(names)].filter(Boolean);
	return joined(', ', ...distinct.slice(0, MOST_NAMED), distinct.length > MOST_NAMED && '…');
}

export function contentOfRows(records: JsonRecord[], show: ShowValue): Content {
	if (records.length === 1 || !records.every(isFlat)) return contentOfRecords(records, show);
	const tables = inTables(records, null).map(({ title, rows }) => {
		const columns = new Set(columnsOf(rows[0]));
		return tableOfRecords(
			rows.map((row) => only(row, (name) => columns.has(name))),
			title,
		);
	});
	// Another node's "Value" may be in any currency.
	const areOfChaos = records.every((record) => 'sessionId' in record);
	const total = areOfChaos ? totalOfTables(tables, noticesOfRecords(records)) : undefined;
	const { subject, blocks } = contentOfRecords(records, show, total);
	const titles = titlesOf(records);
	if (total) return { subject: `${titles || 'Holdings'}: ${total.inShort}`, blocks };
	return { subject: titles || joined(': ', subject, topicOf(tables[0])), blocks };
}
