// Makes a message's tables narrow: no empty column, short addresses, and values in dollars and cents.
import { joined } from '../../alerts/wording';
import { inDollars } from '../../digits';
import { groupedBy } from '../../groupedBy';
import { commonMarkOf, figureOf, readNumber } from '../../input/figure';
import { FOREIGN_MONEY } from '../../input/money';
import { columnsOf, placesIn, type Columns } from '../../tables/columns';
import { textIn, type Block, type Cell, type Table } from '../content';

const ADDRESS = /\b(?=[a-z]*\d)[\da-z]{26,90}\b/gi;

/** A longer one says nothing of its column, and searching it could take long. */
const LONGEST_HEADER = 200;

const shortOf = (address: string) => `${address.slice(0, 6)}…${address.slice(-4)}`;

/** Two addresses that would look alike stay whole: a swindler's is made to. */
function shortenerFor(texts: string[]): (text: string) => string {
	const addresses = new Set(texts.flatMap((text) => text.toLowerCase().match(ADDRESS) ?? []));
	const alike = groupedBy(addresses, shortOf);
	return (text) =>
		text.replace(ADDRESS, (whole) =>
			alike.get(shortOf(whole.toLowerCase()))?.length === 1 ? shortOf(whole) : whole,
		);
}

function withColumns(table: Table, isKept: (place: number) => boolean): Table {
	const places = [...table.headers.keys()].filter(isKept);
	return {
		...table,
		headers: places.map((place) => table.headers[place]),
		rows: table.rows.map((row) => places.map((place) => row[place])),
	};
}

const withoutEmptyColumns = (table: Table): Table =>
	table.rows.length === 0
		? table
		: withColumns(table, (place) => table.rows.some((row) => textIn(row[place]).trim() !== ''));

/** A figure that is rounded or has a remark stays as it was written. */
function withCents(table: Table, { held, owed }: Columns): Table {
	const places = [held.value, owed.value];
	const cells = table.rows.flatMap((row) => places.map((place) => row[place ?? -1]));
	if (commonMarkOf(cells.map((cell) => readNumber(cell))) === ',') return table;
	function inCents(cell: Cell, header: string): Cell {
		const isPlain = typeof cell === 'string' && /^[-−]?\$?[\d,.]+$/.test(cell);
		const figure = isPlain ? figureOf(cell) : undefined;
		const isInDollars =
			figure?.unit === '$' || (/usd|\$/i.test(header) && !FOREIGN_MONEY.test(header));
		return figure && isInDollars ? inDollars(figure.value) : cell;
	}
	const rows = table.rows.map((row) =>
		row.map((cell, place) => (places.includes(place) ? inCents(cell, table.headers[place]) : cell)),
	);
	return { ...table, rows };
}

/** Holdings get a table for each wallet, if every row names its own. */
function byWallet(table: Table, columns: Columns): Table[] {
	const { wallets, chain, symbol } = columns;
	const places = chain === undefined ? wallets : [...wallets, chain];
	const isOfHoldings = wallets.length > 0 && symbol !== undefined && placesIn(columns).length > 0;
	const isNamed = (row: Cell[]) => places.every((place) => /[\p{L}\d]/u.test(textIn(row[place])));
	if (!isOfHoldings || table.rows.length === 0 || !table.rows.every(isNamed)) return [table];
	const groups = groupedBy(table.rows, (row) =>
		joined(' · ', table.title, ...places.map((place) => textIn(row[place]))),
	);
	return [...groups].map(([title, rows]) =>
		withColumns({ ...table, title, rows }, (place) => !places.includes(place)),
	);
}

const columnsIn = ({ headers, rows }: Table): Columns =>
	columnsOf({
		headers: headers.map((header) => header.slice(0, LONGEST_HEADER)),
		rows: rows.map((row) => row.map(textIn)),
	});

export function fittedForPhone(blocks: Block[]): Block[] {
	const tables = blocks.filter((block) => block.kind === 'table');
	const shorten = shortenerFor(
		tables.flatMap(({ title, rows }) => [title ?? '', ...rows.flat().map(textIn)]),
	);
	return blocks.flatMap((block): Block[] => {
		if (block.kind !== 'table') return [block];
		const columns = columnsIn(block);
		const rows = block.rows.map((row) =>
			row.map((cell, place) =>
				typeof cell === 'string' && columns.wallets.includes(place) ? shorten(cell) : cell,
			),
		);
		const table = { ...block, title: block.title && shorten(block.title), rows, fitsPhone: true };
		return byWallet(withCents(table, columns), columns).map(withoutEmptyColumns);
	});
}
