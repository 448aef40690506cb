// Finds a list's header, and in it the columns that are wanted.
import type { Checks } from './checks';
import { HEAD_ROWS, nameKey, readGrid, type Cell, type Grid, type Row } from './grid';
import { tidy } from './tidy';
import { isBlank, refuse } from './values';

export interface Column {
	/** As messages call it. The option that picks it is "<title> Column". */
	title: string;
	/** Headers as exports write them, in groups. One of an earlier group wins. */
	names: string[][];
	/** The headers that version 1 read, which there still win over all others. */
	formerNames: string[];
	/** The header that the user picked, or "none". */
	chosen?: string;
	/** Headers that only sound like it. */
	except?: RegExp;
}

export interface Table {
	label: string;
	/** Empty if no row looks like a header. */
	headers: string[];
	rows: Row[];
	grid: Grid;
}

/** Without a unit in brackets, or the number that n8n gives a repeated header. */
const bareKey = (header: Cell): string =>
	nameKey(
		String(header ?? '')
			.slice(0, 200)
			.replace(/\([^()]*\)|\[[^[\]]*\]|\b(in )?usd$|_\d$/gi, ''),
	);

export const isAbsent = (cell: Cell): boolean =>
	isBlank(cell) || /^(-+|–|—|n\/a)$/i.test(tidy(String(cell)));

export const labelOf = ({ label }: Table, { number }: Row, field: string): string =>
	`${label}, row ${number}: ${field}`;

export const isTurnedOff = ({ chosen }: Column): boolean => chosen?.toLowerCase() === 'none';

function scorerOf(columns: Column[]): (cells: Cell[]) => number {
	const known = columns.map(
		({ names, chosen }) => new Set([...names.flat(), ...(chosen ? [chosen] : [])].map(bareKey)),
	);
	return (cells) => {
		const keys = cells.map(bareKey).filter(Boolean);
		return known.filter((names) => keys.some((key) => names.has(key))).length;
	};
}

/** @param beginsAnother tells the header of another table, at which this one ends */
export function readTable(
	value: unknown,
	label: string,
	columns: Column[],
	isData: (row: Row) => boolean,
	beginsAnother?: (row: Row) => boolean,
): Table {
	const score = scorerOf(columns);
	const grid = readGrid(value, label, score);
	const head = grid.rows.slice(0, HEAD_ROWS);
	// A cell that reads "Wallet" beside an address, or below one, is a label.
	const firstData = head.findIndex(isData);
	const scores = head
		.slice(0, firstData === -1 ? undefined : firstData)
		.map(({ cells }) => score(cells));
	const best = Math.max(0, ...scores);
	if (best === 0) return { label, headers: [], rows: grid.rows, grid };
	// One known word may be a title, such as "Wallets", with the header below it.
	const place = best > 1 ? scores.indexOf(best) : scores.lastIndexOf(best);
	const headers = grid.rows[place].cells.map((cell) => tidy(String(cell ?? '')));
	const isHeaderAgain = ({ cells }: Row) =>
		headers.every((header, index) => header === (cells[index] ?? ''));
	const below = grid.rows.slice(place + 1).filter((row) => !isHeaderAgain(row));
	const end = beginsAnother ? below.findIndex(beginsAnother) : -1;
	const rows = end === -1 ? below : below.slice(0, end);
	const overlong = grid.hasNames
		? undefined
		: rows.find(({ cells }) => !cells.slice(headers.length).every(isBlank));
	if (overlong && headers.length > 1) {
		const advice = 'A cell with a comma or other separator in it needs quotation marks around it.';
		refuse(`${label}, row ${overlong.number}`, 'has more cells than the header', undefined, advice);
	}
	return { label, headers, rows, grid };
}

export const listed = (names: string[]): string =>
	names
		.filter(Boolean)
		.map((name) => `"${name.slice(0, 60)}"`)
		.join(', ');

export const howToChoose = ({ title }: Column): string =>
	`Name the right one in the option '${title} Column'`;

export function refuseMissing({ label, headers, grid }: Table, column: Column, more = ''): never {
	const first = grid.rows.at(0)?.cells.map((cell) => String(cell ?? '')) ?? [];
	const found = listed(headers.length > 0 ? headers : first);
	if (found === '')
		return refuse(
			label,
			'has no rows',
			undefined,
			'If it is a file, put Extract From File before this node.',
		);
	const wanted = listed(column.chosen ? [column.chosen] : column.names.flat());
	return refuse(
		label,
		`has no ${column.title} column`,
		undefined,
		`Its columns are ${found}. Wanted is one of ${wanted}. ${more}${howToChoose(column)}, or add a header row.`,
	);
}

/** The places of the headers that could be the column, in groups, best first. */
export function candidatesFor({ headers }: Table, column: Column, checks: Checks): number[][] {
	const placesWhere = (fits: (header: string) => boolean) =>
		headers.flatMap((header, index) => (fits(header) ? index : []));
	if (isTurnedOff(column)) return [];
	if (column.chosen)
		return [placesWhere((header) => nameKey(header) === nameKey(column.chosen))].filter(
			({ length }) => length > 0,
		);
	const former = checks.isStrict
		? []
		: column.formerNames.map((name) =>
				placesWhere((header) => nameKey(header) === nameKey(name)).slice(-1),
			);
	const named = column.names.map((names) =>
		placesWhere(
			(header) => names.map(nameKey).includes(bareKey(header)) && !column.except?.test(header),
		),
	);
	return [...former, ...named].filter(({ length }) => length > 0);
}

/** The column's place, or undefined if the list has none. */
export function placeOf(table: Table, column: Column, checks: Checks): number | undefined {
	const [places = []] = candidatesFor(table, column, checks);
	if (places.length === 0 && column.chosen && !isTurnedOff(column)) refuseMissing(table, column);
	if (places.length > 1) {
		const names = listed(places.map((place) => table.headers[place]));
		refuse(
			table.label,
			`has several columns that could be the ${column.title}`,
			undefined,
			`They are ${names}. ${howToChoose(column)}.`,
		);
	}
	return places.at(0);
}
