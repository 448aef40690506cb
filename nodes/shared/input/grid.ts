// Turns a list, in whatever form it comes, into rows of cells.
import { isRecord, type Json, type JsonRecord } from '../json';
import { lazily } from '../lazy';
import { tidy } from './tidy';
import { asJson, isBlank, refuse } from './values';

const csv = lazily<typeof import('csv-parse/sync')>('csv-parse/sync');

const MAX_ROWS = 100_000;
const MAX_COLUMNS = 200;
const MAX_TEXT_LENGTH = 20_000_000;
const SEPARATORS = ['\t', ';', ',', '|'];

/** Undefined where a row of an earlier node lacks the field. */
export type Cell = Json | undefined;

export interface Row {
	/** As the user would count it in their sheet or list. */
	number: number;
	cells: Cell[];
}

export interface Grid {
	rows: Row[];
	/** Whether the first row is made of field names, and so is no row of the user's. */
	hasNames: boolean;
	separator?: string;
}

/** How many of the cells are headers that the caller knows. */
export type Score = (cells: Cell[]) => number;

/** Title rows are few, so the header is looked for only this far down. */
export const HEAD_ROWS = 30;

/** A header as it is compared: a spreadsheet changes case and spacing freely. */
export const nameKey = (name: Cell): string =>
	String(name ?? '')
		.toLowerCase()
		.replace(/[^\p{L}\p{N}$€£%]/gu, '');

export function checkSize(label: string, rowCount: number, columnCount = 0): void {
	const advice = 'Split it into several lists.';
	if (rowCount > MAX_ROWS)
		refuse(label, `has more than ${MAX_ROWS.toLocaleString('en')} rows`, undefined, advice);
	if (columnCount > MAX_COLUMNS)
		refuse(
			label,
			`has more than ${MAX_COLUMNS} columns`,
			undefined,
			'Leave out those that are not needed.',
		);
}

const parse = (text: string, delimiter: string[]): string[][] =>
	csv().parse(text, {
		delimiter,
		record_delimiter: '\n',
		relax_column_count: true,
		relax_quotes: true,
		trim: true,
	});

/** The one under which a header shows best. With no header, any of them separates. */
function separatorsOf(text: string, score: Score): string[] {
	const head = text.split('\n', HEAD_ROWS);
	const scores = SEPARATORS.map((separator) => {
		const lines = head.map((line) =>
			line
				.slice(0, 5000)
				.split(separator, MAX_COLUMNS)
				.map((cell) => cell.replaceAll('"', '')),
		);
		return Math.max(
			...lines.map((cells) => score(cells) && score(cells) + cells.length / (MAX_COLUMNS + 1)),
		);
	});
	const best = SEPARATORS.filter((_, index) => scores[index] === Math.max(...scores));
	return best.length === SEPARATORS.length ? best : best.slice(0, 1);
}

function gridOfText(written: string, label: string, score: Score): Grid {
	if (written.length > MAX_TEXT_LENGTH)
		refuse(
			label,
			'is longer than 20 million characters',
			undefined,
			'Split it into several lists.',
		);
	const lines = written
		.replace(/\r\n?/g, '\n')
		.replace(/^\uFEFF/, '')
		.trimEnd();
	checkSize(label, lines.split('\n', MAX_ROWS + 2).length - 1);
	const [sepLine = '', named] = /^"?sep=(.)"?[^\n]*/i.exec(lines) ?? [];
	const text = lines.slice(sepLine.length);
	const separators = named ? [named] : separatorsOf(text, score);
	let records: string[][];
	try {
		records = parse(text, separators);
	} catch (error) {
		const { lines: line, code } = error as { lines?: number; code?: string };
		const where =
			code === 'CSV_QUOTE_NOT_CLOSED' ? 'that is never closed' : `out of place in row ${line}`;
		return refuse(
			label,
			`has a quotation mark ${where}`,
			undefined,
			'Remove it, or write it twice inside a quoted cell.',
		);
	}
	const rows = records.map((cells, index) => ({ number: index + 1, cells }));
	return { rows, hasNames: false, separator: separators.length === 1 ? separators[0] : undefined };
}

/** What Sheets and Extract From File call a column that has no header. */
const NO_NAME = /^(__EMPTY(_\d+)?|col_\d+)$/;

function gridOfRecords(records: JsonRecord[], label: string): Grid {
	const places = new Map<string, number>();
	const placesByKey = new Map<string, number>();
	const names: string[] = [];
	const rows = records.map((record, index) => {
		const cells: Cell[] = [];
		for (const [name, value] of Object.entries(record)) {
			if (name === 'row_number') continue;
			let place = places.get(name);
			if (place === undefined) {
				// One row's "Address" is another's "address". Both in one row are two columns.
				place = placesByKey.get(nameKey(name));
				if (place === undefined || Object.hasOwn(record, names[place]))
					place = names.push(name) - 1;
				checkSize(label, 0, places.set(name, place).size);
				placesByKey.set(nameKey(name), place);
			}
			cells[place] = value;
		}
		return {
			number: typeof record.row_number === 'number' ? record.row_number : index + 1,
			cells: [...cells],
		};
	});
	const header = { number: 0, cells: names.map((name) => (NO_NAME.test(name) ? '' : name)) };
	return { rows: [header, ...rows], hasNames: true };
}

/** Told that there is no header, Extract From File gives `row`: a list, or for a CSV cells by number. */
function cellsOfRow(row: Cell): Cell[] | undefined {
	if (!isRecord(row)) return Array.isArray(row) ? row : undefined;
	const places = Object.keys(row).map(Number);
	if (!places.every((place) => Number.isInteger(place) && place < MAX_COLUMNS)) return undefined;
	return Array.from({ length: Math.max(-1, ...places) + 1 }, (_, place) => row[place]);
}

function gridOfEntries(entries: unknown[], label: string, score: Score): Grid {
	checkSize(label, entries.length);
	if (entries.every((entry) => typeof entry !== 'object' || entry === null)) {
		return gridOfText(entries.map((entry) => entry ?? '').join('\n'), label, score);
	}
	const lists = entries.map((entry) => (isRecord(entry) && cellsOfRow(entry.row)) || entry);
	if (lists.every(Array.isArray)) {
		return {
			rows: lists.map((cells: Json[], index) => ({ number: index + 1, cells })),
			hasNames: false,
		};
	}
	const records = entries.map((entry, index) =>
		isRecord(entry)
			? entry
			: isBlank(entry)
				? {}
				: refuse(`${label}, row ${index + 1}`, 'is not a row like the others', entry),
	);
	const grid = gridOfRecords(records, label);
	// A file that was split at the wrong separator comes as one column of whole lines.
	const [{ cells: names }] = grid.rows;
	const isUnsplit =
		names.length === 1 &&
		grid.rows.slice(0, HEAD_ROWS).some(({ cells }) => /[;\t|]/.test(String(cells[0])));
	return isUnsplit
		? gridOfText(grid.rows.map(({ cells }) => cells[0] ?? '').join('\n'), label, score)
		: grid;
}

/** JSON as a value, and any other text as it is. */
export const unpacked = (value: unknown, label: string): unknown =>
	typeof value === 'string' &&
	value.length <= MAX_TEXT_LENGTH &&
	/^(\{|\[\s*([[\]{"\d]|null|$))/.test(tidy(value))
		? asJson(tidy(value), label)
		: value;

export function readGrid(value: unknown, label: string, score: Score): Grid {
	const list = unpacked(value, label);
	const grid = gridOfEntries(Array.isArray(list) ? list : [list], label, score);
	if (
		grid.rows
			.slice(0, HEAD_ROWS)
			.some(({ cells }) => cells.some((cell) => typeof cell === 'string' && cell.includes('\0')))
	) {
		refuse(
			label,
			'was read in the wrong encoding',
			undefined,
			"Save the file as CSV UTF-8, or set 'Encoding' to UTF-16LE in Extract From File.",
		);
	}
	// Markdown rules and fences come along with a table that is copied from a chat.
	const isEmpty = (cell: Cell) =>
		isBlank(cell) || (typeof cell === 'string' && /^(:?-{3,}:?|```\w*)$/.test(cell));
	return {
		...grid,
		rows: grid.rows.filter(({ number, cells }) => number === 0 || !cells.every(isEmpty)),
	};
}
