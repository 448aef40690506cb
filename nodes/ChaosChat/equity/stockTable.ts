// Finds the columns of a list of stocks. A list with no header has a ticker and one figure on each line.
import type { Checks } from '../../shared/input/checks';
import { allHeadersOf, headerGroupsOf, usualHeadersOf } from '../../shared/input/columnMeanings';
import { nameKey, unpacked, type Cell, type Row } from '../../shared/input/grid';
import {
	isAbsent,
	placeOf,
	readTable,
	refuseMissing,
	type Column,
	type Table,
} from '../../shared/input/table';
import { tidy } from '../../shared/input/tidy';
import { refuse } from '../../shared/input/values';
import { refuseWhatIsNotHeld } from '../../shared/tables/notHeld';
import { textOfCell } from '../../shared/tables/table';

/** By Chaos's names for them. */
export const SIZES = ['quantity', 'value_usd', 'weight_pct'] as const;

export type Size = (typeof SIZES)[number];

const column = (title: string, names: string[][]): Column => ({ title, names, formerNames: [] });

export const COLUMNS: Record<Size | 'ticker', Column> = {
	ticker: column('Ticker', [
		[...usualHeadersOf('symbol'), ...allHeadersOf('stockSymbol')],
		allHeadersOf('stock'),
	]),
	quantity: column('Shares', headerGroupsOf('shares')),
	value_usd: column('Value', headerGroupsOf('worth')),
	weight_pct: column('Weight', headerGroupsOf('weight')),
};

export type ChosenColumns = Partial<Record<keyof typeof COLUMNS, string>>;

export interface StockTable extends Table {
	places: { ticker: number } & Partial<Record<Size, number>>;
}

export const cellOf = ({ places }: StockTable, { cells }: Row, role: Size | 'ticker'): Cell =>
	cells[places[role] ?? -1];

const FIGURE = String.raw`[-−(]?(?:US)?[$€£]?\s?[\d.](?:[\d.,'’]*\d)?\s?(?:[km%$€£]|usd|shares?)?\)?`;
const TICKER_FIRST = new RegExp(
	String.raw`^(?<name>\S+?(?: [a-z]+){0,3})(?<gap>[\s,;:|=]+)(?<figure>${FIGURE})$`,
	'i',
);
const FIGURE_FIRST = new RegExp(
	String.raw`^(?<figure>${FIGURE})(?<gap>\s+)(?:(?:of|in|x) )?(?<name>\S+)$`,
	'i',
);

/** Not one that may say what the bare numbers below it are. */
const IS_A_TITLE = /^(?!.*(\d|value|weight|amount|dollar|usd|percent|[$%]))(?=.*[\s:])/i;

const LONGEST_LINE = 100;

const partsOf = (line: string) =>
	line.length > LONGEST_LINE
		? undefined
		: (TICKER_FIRST.exec(line) ?? FIGURE_FIRST.exec(line))?.groups;

function rowOfLine(line: string, number: number, label: string): Row {
	const { name, gap, figure } = partsOf(line) ?? {};
	// In "AAPL,1,500" the second comma may begin another column.
	if (figure === undefined || (gap === ',' && /^\d+,/.test(figure))) {
		const advice =
			'Write a ticker and one figure, such as AAPL 10, AAPL $2,000 or AAPL 25%. For more columns, add a header row.';
		return refuse(
			`${label}, row ${number}`,
			'is not a ticker with its shares, value or weight',
			line,
			advice,
		);
	}
	const size = figure.includes('%')
		? 'weight_pct'
		: /[$€£]|usd/i.test(figure)
			? 'value_usd'
			: 'quantity';
	return { number, cells: [name, ...SIZES.map((each) => (each === size ? figure : undefined))] };
}

function tableOfLines(value: unknown, table: Table, checks: Checks): StockTable {
	const { label, grid } = table;
	const list = unpacked(value, label);
	// The grid has split a text at every comma, also in "$5,000".
	const written =
		typeof list === 'string'
			? list.split(/\r\n?|\n/).map((text, index) => ({ text, number: index + 1 }))
			: grid.rows.map(({ cells, number }) => ({ text: cells.map(textOfCell).join(' '), number }));
	const lines = written
		.map(({ text, number }) => ({
			text: tidy(text).replace(/^[-*•] |"|(?<![,;])[,;]+$/g, ''),
			number,
		}))
		.filter(({ text }) => text !== '');
	if (!lines.some(({ text }) => partsOf(text)))
		refuseMissing(
			table,
			COLUMNS.ticker,
			'Or write a ticker and its shares on each line, such as AAPL 10. ',
		);
	const hasTitle = IS_A_TITLE.test(lines[0].text);
	if (hasTitle) checks.warn(`'${label}': row ${lines[0].number} was taken as a title.`);
	const rows = lines
		.slice(Number(hasTitle))
		.map(({ text, number }) => rowOfLine(text, number, label));
	const headers = Object.values(COLUMNS).map(({ title }) => title);
	return {
		...table,
		headers,
		rows,
		places: { ticker: 0, quantity: 1, value_usd: 2, weight_pct: 3 },
	};
}

/** Vanguard's export goes on with the account's transactions. */
const isHeaderOfTrades = ({ cells }: Row) =>
	cells.some((cell) => /^(tradedate|transactiontype)$/.test(nameKey(cell)));

/** "Amount" may be shares or dollars, so it counts only where its cells say which. */
function placeOfDollarAmounts({ headers, rows }: Table): number | undefined {
	const place = headers.findIndex((header) => /^amount(usd|\$)?$/.test(nameKey(header)));
	const hasSigns = rows.every(
		({ cells }) => isAbsent(cells[place]) || String(cells[place]).includes('$'),
	);
	return place !== -1 && (hasSigns || nameKey(headers[place]) !== 'amount') ? place : undefined;
}

export function readStockTable(
	value: unknown,
	label: string,
	chosen: ChosenColumns,
	checks: Checks,
): StockTable {
	const [ticker, ...sizes] = (['ticker', ...SIZES] as const).map((role) => ({
		...COLUMNS[role],
		chosen: chosen[role],
	}));
	const table = readTable(value, label, [ticker, ...sizes], () => false, isHeaderOfTrades);
	if (table.headers.length === 0) return tableOfLines(value, table, checks);
	refuseWhatIsNotHeld(table, checks);
	const [quantity, worth, weight] = sizes.map((each) => placeOf(table, each, checks));
	const places = {
		ticker: placeOf(table, ticker, checks) ?? refuseMissing(table, ticker),
		quantity,
		value_usd:
			worth ??
			(chosen.value_usd || quantity !== undefined ? undefined : placeOfDollarAmounts(table)),
		weight_pct: weight,
	};
	if (SIZES.every((size) => places[size] === undefined))
		refuseMissing(table, sizes[0], 'A Value or a Weight column will do too. ');
	const rest = table.grid.rows.slice(table.grid.rows.indexOf(table.rows[0])).find(isHeaderOfTrades);
	if (rest && !table.headers.some((header) => isHeaderOfTrades({ number: 0, cells: [header] })))
		checks.warn(
			`'${label}': from row ${rest.number} on it lists transactions, which were left out.`,
		);
	return { ...table, places };
}
