import { asFailure } from '../../shared/failure';
import type { Checks } from '../../shared/input/checks';
import { readNumber, type DecimalMark } from '../../shared/input/figure';
import { nameKey, type Row } from '../../shared/input/grid';
import { datesLike } from '../../shared/input/listDates';
import { markOfList, type MarkSettings } from '../../shared/input/listNumbers';
import { asAmountOrZero, asText, isBlank, refuse } from '../../shared/input/values';
import { debtTestFor } from '../../shared/tables/debts';
import { FOREIGN_MONEY } from '../../shared/input/money';
import { symbolIn } from '../../shared/input/symbol';
import { isAbsent, labelOf } from '../../shared/input/table';
import { readHoldingsTable, type ChosenColumns, type HoldingsTable } from './holdingColumns';
import { scalerOf, type Units } from './rawUnits';

export interface Holding {
	symbol: string;
	quantity: number;
	purchasePrice?: number;
	purchaseDate?: number;
}

export interface HoldingsSettings extends MarkSettings {
	columns: ChosenColumns;
	decimalMark?: DecimalMark;
	units?: Units;
}

function symbolsOf({ places }: HoldingsTable, { cells }: Row): string[] {
	const named = String(cells[places.symbol]);
	return [named, symbolIn(named)];
}

function markOf(table: HoldingsTable, settings: HoldingsSettings): DecimalMark {
	if (settings.decimalMark) return settings.decimalMark;
	const { places, rows, grid } = table;
	const readsPrice = settings.checks.isStrict || table.wasRead('price');
	const numbers = rows.flatMap((row) => [
		{
			label: labelOf(table, row, 'Quantity'),
			value: row.cells[places.quantity],
			symbols: symbolsOf(table, row),
		},
		...(readsPrice
			? [{ label: labelOf(table, row, 'Purchase Price'), value: row.cells[places.price ?? -1] }]
			: []),
	]);
	// Version 1 read "1,250" as thousands whatever the other columns held.
	const others = () =>
		settings.checks.isStrict || !grid.hasNames ? rows.flatMap(({ cells }) => cells) : [];
	return markOfList(numbers, others, grid, settings);
}

function readPrice(table: HoldingsTable, row: Row, mark: DecimalMark, checks: Checks): number {
	const { headers, places } = table;
	const label = labelOf(table, row, 'Purchase Price');
	const cell = row.cells[places.price ?? -1];
	const problem = 'is not in dollars, and its currency would be lost';
	const advice = 'Chaos takes a price as a bare number. Convert it to dollars, or leave it out.';
	const inCell = [headers[places.price ?? -1], String(cell)].find((text) =>
		FOREIGN_MONEY.test(text.replace(/\d/g, ' ')),
	);
	if (inCell) refuse(label, problem, inCell, advice);
	const beside = row.cells.find(
		(each, place) =>
			place !== places.symbol &&
			/currency$/.test(nameKey(headers[place])) &&
			!isAbsent(each) &&
			!/^(usd[ct]?|\$)$/i.test(String(each)),
	);
	if (beside) checks.doubt(label, problem, beside, advice);
	return asAmountOrZero(
		typeof cell === 'string' ? cell.replace(/USD|US(?=\$)/i, '') : cell,
		label,
		{ mark },
	);
}

function withoutDebts(
	{ label, headers, places }: HoldingsTable,
	rows: Row[],
	checks: Checks,
): Row[] {
	const isDebt = debtTestFor(headers, places.symbol, places.quantity);
	const held = rows.filter(({ number, cells }) => {
		if (!isDebt(cells)) return true;
		const what = `${cells[places.quantity] ?? ''} ${cells[places.symbol] ?? ''}`.trim();
		checks.warn(
			`'${label}': row ${number} (${what}) is a debt, and was left out. A portfolio at Chaos has no debts.`,
		);
		return false;
	});
	if (held.length === 0 && rows.length > 0)
		refuse(label, 'has only debts', undefined, 'Add at least one holding.');
	return held;
}

export function readHoldings(value: unknown, label: string, settings: HoldingsSettings): Holding[] {
	const { checks } = settings;
	const whole = readHoldingsTable(value, label, settings.columns, checks);
	const { places } = whole;
	const isHolding = ({ cells }: Row) =>
		!/^(grand )?totals?:?$/i.test(
			String(cells[isBlank(cells[places.symbol]) ? 0 : places.symbol]),
		) && !(isBlank(cells[places.symbol]) && isAbsent(cells[places.quantity]));
	const table = { ...whole, rows: withoutDebts(whole, whole.rows.filter(isHolding), checks) };
	const mark = markOf(table, settings);
	const scale = scalerOf(table, mark, settings.units, checks);
	const asDate = datesLike(table.rows.map(({ cells }) => cells[places.date ?? -1]));

	function optional(row: Row, role: 'price' | 'date', read: () => number): number | undefined {
		if (isAbsent(row.cells[places[role] ?? -1])) return undefined;
		try {
			return read();
		} catch (error) {
			if (checks.isStrict || table.wasRead(role) || !table.grid.hasNames) throw asFailure(error);
			checks.warnOf(asFailure(error));
			return undefined;
		}
	}

	const holdings = table.rows.flatMap((row) => {
		const [named, amount] = [row.cells[places.symbol], row.cells[places.quantity]];
		const spelling = { mark, symbols: symbolsOf(table, row) };
		const quantity =
			scale?.(row) ?? asAmountOrZero(amount, labelOf(table, row, 'Quantity'), spelling);
		if (quantity === 0) return [];
		if (readNumber(amount, ...spelling.symbols).readings[mark]?.unit === '$')
			checks.doubt(labelOf(table, row, 'Quantity'), 'is an amount of money, not of coins', amount);
		const symbolLabel = labelOf(table, row, 'Symbol');
		const symbol = symbolIn(asText(named, symbolLabel));
		checks.doubtIfGarbled(symbol, symbolLabel);
		if (/^[A-Z][a-z]{4}/.test(symbol))
			checks.warn(`'${label}': "${symbol}" looks like a name. Chaos needs a symbol, such as ETH.`);
		return {
			symbol,
			quantity,
			purchasePrice: optional(row, 'price', () => readPrice(table, row, mark, checks)),
			purchaseDate: optional(row, 'date', () =>
				asDate(row.cells[places.date ?? -1], labelOf(table, row, 'Purchase Date')),
			),
		};
	});
	const problem = table.rows.length > 0 ? 'has only zero balances' : 'has no rows';
	return holdings.length > 0
		? holdings
		: refuse(label, problem, undefined, 'Add at least one holding.');
}
