// Items that are neither alerts nor answers.
import { asLabel, counted, joined, listOf } from '../../alerts/wording';
import { CUT_SHORT } from '../../chat/notices';
import { at, firstText, isRecord, type Json, type JsonRecord } from '../../json';
import {
	bold,
	labelled,
	linesOf,
	oneLine,
	plain,
	warning,
	type Block,
	type Content,
	type Line,
	type Table,
} from '../content';
import { blocksOfMarkdown } from './markdown';
import type { Total } from './total';
import type { ShowValue } from './values';

/** What Chat and n8n's spreadsheet nodes add for their own use. */
const BOOKKEEPING = new Set(['sessionId', 'row_number', 'tableTitle', 'answerText', 'unfinished']);

export const textsIn = (list: Json | undefined): string[] =>
	listOf(list).flatMap((entry) => firstText(entry) ?? []);

/** Chat puts its warnings on every row. */
const noticesOn = (row: JsonRecord) => ('sessionId' in row ? textsIn(row.notices) : []);

export const columnsOf = (row: JsonRecord): string[] =>
	Object.keys(row).filter(
		(name) => !BOOKKEEPING.has(name) && !(name === 'notices' && noticesOn(row).length > 0),
	);

/** A name from a program gets spaces and a capital. One that a person wrote stays as it is. */
export const headerOf = (name: string): string =>
	/^[a-z][a-zA-Z\d_]*$/.test(name) ? asLabel(name) : name;

const isTable = (value: Json): value is JsonRecord[] =>
	Array.isArray(value) && value.length > 0 && value.every(isRecord);

export const isFlat = (record: JsonRecord): boolean =>
	Object.values(record).every((value) => !isRecord(value) && !isTable(value));

export interface Rows {
	title: string | null;
	rows: JsonRecord[];
}

/** A row with other columns, or of another of Chat's tables, begins a new table. */
export function inTables(rows: JsonRecord[], title: string | null): Rows[] {
	const tables: Rows[] = [];
	let layout = '';
	for (const row of rows) {
		const rowTitle = firstText(row.tableTitle) ?? title;
		const ownLayout = JSON.stringify([rowTitle, columnsOf(row).sort()]);
		if (ownLayout !== layout) tables.push({ title: rowTitle, rows: [] });
		layout = ownLayout;
		tables[tables.length - 1].rows.push(row);
	}
	return tables;
}

export const tablesOf = (all: JsonRecord[], usualTitle: string | null, show: ShowValue): Table[] =>
	inTables(all, usualTitle).map(({ title, rows }) => {
		const columns = columnsOf(rows[0]);
		const cells = rows.map((row) => columns.map((name) => show(row[name], name)));
		return { kind: 'table', title, headers: columns.map(headerOf), rows: cells };
	});

function blocksOfRecord(record: JsonRecord, title: string | null, show: ShowValue): Block[] {
	const lines: Line[] = [];
	const nested: Block[][] = [];
	for (const name of columnsOf(record)) {
		const value = record[name];
		if (isRecord(value)) nested.push(blocksOfRecord(value, headerOf(name), show));
		else if (isTable(value)) nested.push(tablesOf(value, headerOf(name), show));
		else if (show(value, name) !== '') lines.push(labelled(headerOf(name), show(value, name)));
	}
	const heading = title === null ? [] : [[bold(title)]];
	const own: Block[] =
		lines.length > 0 ? [{ kind: 'paragraph', lines: [...heading, ...lines] }] : [];
	return [...own, ...nested.flat()];
}

export function noticesOfRecords(records: JsonRecord[]): string[] {
	const notices = new Set(records.flatMap(noticesOn));
	if (records.some(({ unfinished }) => unfinished === true)) notices.add(CUT_SHORT);
	return [...notices];
}

export const titlesOf = (records: JsonRecord[]): string =>
	joined(
		', ',
		...[...new Set(records.map(({ tableTitle }) => firstText(tableTitle)))].slice(0, 10),
	);

export function contentOfRecords(records: JsonRecord[], show: ShowValue, total?: Total): Content {
	const [first] = records;
	const isRows = records.length > 1 && records.every(isFlat);
	const fields = isRows
		? tablesOf(records, null, show)
		: records.flatMap((record) => blocksOfRecord(record, firstText(record.tableTitle), show));
	const texts = textsIn(records.map(({ answerText = null }) => answerText));
	const blocks = [
		...noticesOfRecords(records).map(warning),
		...(total ? [total.paragraph] : []),
		...texts.flatMap((text) => blocksOfMarkdown(text, show)),
		...fields,
	];
	const name = records.length === 1 ? firstText(first.title, first.name) : null;
	return {
		subject: titlesOf(records) || (name ?? String(counted(show(records.length), 'row'))),
		blocks,
	};
}

/** @param isPinned false for all but one, or a thousand failed items would ignore any limit */
export function contentOfError(item: JsonRecord, isPinned = true): Content {
	const { error, message, details } = item;
	const cause = firstText(error, at(error, 'message'), message) ?? 'No cause was given';
	const advice = firstText(
		at(details, 'description'),
		at(error, 'description'),
		error === cause && message,
	);
	const partial = firstText(at(details, 'partialText'));
	const blocks: Block[] = [
		{
			kind: 'paragraph',
			isPinned,
			color: '#d1242f',
			lines: [[plain('⚠️ A step failed')], [bold(cause)], ...(advice ? linesOf(advice) : [])],
		},
		...textsIn([at(details, 'notices') ?? null]).map(warning),
	];
	if (partial)
		blocks.push({ kind: 'paragraph', lines: [[plain('The answer so far:')], ...linesOf(partial)] });
	return { subject: `⚠️ A step failed: ${oneLine(cause)}`, blocks };
}
