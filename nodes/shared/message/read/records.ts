// Items that are neither alerts nor answers.
import { asLabel, counted, listOf } from '../../alerts/wording';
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
import type { ShowValue } from './values';

/** What Chat and n8n's spreadsheet nodes add for their own use. */
const BOOKKEEPING = new Set(['sessionId', 'row_number', 'tableTitle', 'unfinished']);

export const textsIn = (list: Json | undefined): string[] =>
	listOf(list).flatMap((entry) => firstText(entry) ?? []);

/** Chat puts its warnings on every row. */
const noticesOn = (row: JsonRecord) => ('sessionId' in row ? textsIn(row.notices) : []);

const columnsOf = (row: JsonRecord) =>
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

/** A row with other columns, or of another of Chat's tables, begins a new table. */
export function tablesOf(rows: JsonRecord[], title: string | null, show: ShowValue): Table[] {
	const tables: Table[] = [];
	let columns: string[] = [];
	let layout = '';
	for (const row of rows) {
		const rowTitle = firstText(row.tableTitle) ?? title;
		const own = columnsOf(row);
		const ownLayout = JSON.stringify([rowTitle, own.toSorted()]);
		if (ownLayout !== layout) {
			[columns, layout] = [own, ownLayout];
			tables.push({ kind: 'table', title: rowTitle, headers: columns.map(headerOf), rows: [] });
		}
		tables[tables.length - 1].rows.push(columns.map((name) => show(row[name], name)));
	}
	return tables;
}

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

export function contentOfRecords(records: JsonRecord[], show: ShowValue): Content {
	const [first] = records;
	const title = firstText(first.tableTitle);
	const isRows = records.length > 1 && records.every(isFlat);
	const fields = isRows
		? tablesOf(records, null, show)
		: records.flatMap((record) => blocksOfRecord(record, firstText(record.tableTitle), show));
	const notices = new Set(records.flatMap(noticesOn));
	if (records.some(({ unfinished }) => unfinished === true)) notices.add(CUT_SHORT);
	const blocks = [...[...notices].map(warning), ...fields];
	const name = records.length === 1 ? firstText(first.title, first.name) : null;
	return { subject: title ?? name ?? String(counted(show(records.length), 'row')), blocks };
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
