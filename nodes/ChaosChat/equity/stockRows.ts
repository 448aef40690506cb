// Tells the stocks in a list from its cash, its totals and its footnotes.
import { joined } from '../../shared/alerts/wording';
import type { Checks } from '../../shared/input/checks';
import { figureOf } from '../../shared/input/figure';
import type { Row } from '../../shared/input/grid';
import { isAbsent } from '../../shared/input/table';
import { tidy } from '../../shared/input/tidy';
import { refuse } from '../../shared/input/values';
import { cellOf, SIZES, type StockTable } from './stockTable';
import { isCash, isFootnote, isTotal, tickerIn } from './tickers';

export interface SortedRows {
	stocks: Row[];
	/** With the cash and the other securities, which are part of the whole. */
	counted: Row[];
}

type Kind = 'stock' | 'cash' | 'other' | 'no position';

const wordsIn = ({ cells }: Row): string[] =>
	cells
		.filter((cell) => typeof cell === 'string' && /\p{L}{2}/u.test(cell) && !isAbsent(cell))
		.map((cell) => tidy(String(cell)));

/** A spreadsheet turns the ticker TRUE into a truth value. */
export function nameOf(table: StockTable, row: Row): string {
	const cell = cellOf(table, row, 'ticker');
	return isAbsent(cell) ? '' : tidy(String(cell)).slice(0, 200);
}

function kindOf(table: StockTable, row: Row): Kind {
	const name = nameOf(table, row);
	const names = name ? [name] : wordsIn(row).slice(0, 3);
	const [shares, value] = SIZES.map((size) => figureOf(cellOf(table, row, size))?.value);
	if (names.some((text) => isTotal(text) || isFootnote(text))) return 'no position';
	// CASH and USD are tickers too, but then a share does not cost a dollar.
	const hasPrice =
		shares !== undefined && value !== undefined && Math.abs(value - shares) > 0.01 * shares;
	if (names.some(isCash) && !(hasPrice && tickerIn(name))) return 'cash';
	if (tickerIn(name)) return 'stock';
	return SIZES.every((size) => isAbsent(cellOf(table, row, size))) ? 'no position' : 'other';
}

const sizesIn = (table: StockTable, row: Row): number[] =>
	SIZES.map((size) => figureOf(cellOf(table, row, size))?.value ?? 0);

/** A row with nothing but the sum of those above it. */
const isBareTotal = (table: StockTable, row: Row, sums: number[]): boolean =>
	nameOf(table, row) === '' &&
	wordsIn(row).length === 0 &&
	sizesIn(table, row).some((own, place) => own !== 0 && Math.abs(sums[place] / own - 1) < 0.001);

export function sortRows(
	table: StockTable,
	settings: { skipsOthers?: boolean; checks: Checks },
): SortedRows {
	const { label } = table;
	const { checks } = settings;
	const [stocks, counted]: Row[][] = [[], []];
	const sums = SIZES.map(() => 0);
	for (const row of table.rows) {
		const kind = kindOf(table, row);
		if (kind === 'no position' || (kind === 'other' && isBareTotal(table, row, sums))) continue;
		counted.push(row);
		for (const [place, size] of sizesIn(table, row).entries()) sums[place] += size;
		const what = nameOf(table, row) || joined(' ', ...wordsIn(row).slice(0, 3));
		const named = joined(' ', `'${label}': row`, row.number, what && `(${what})`);
		if (kind === 'stock') stocks.push(row);
		else if (kind === 'cash') checks.warn(`${named} is cash, and was left out.`);
		else if (settings.skipsOthers) checks.warn(`${named} has no ticker, and was left out.`);
		else
			refuse(
				`${label}, row ${row.number}`,
				'has no ticker',
				what || undefined,
				"Write one in capitals, such as AAPL. To leave out bonds and options, add the option 'Skip Rows With No Ticker'.",
			);
	}
	return { stocks, counted };
}
