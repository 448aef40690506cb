// Reads a list of stocks into the positions that Chaos takes.
import type { StockPosition } from '../../shared/chat/stream';
import { inDigits } from '../../shared/digits';
import type { Checks } from '../../shared/input/checks';
import { nameKey, type Row } from '../../shared/input/grid';
import type { DecimalMark } from '../../shared/input/figure';
import { markOfList } from '../../shared/input/listNumbers';
import { FOREIGN_MONEY } from '../../shared/input/money';
import { isAbsent, labelOf } from '../../shared/input/table';
import { tidy } from '../../shared/input/tidy';
import { refuse } from '../../shared/input/values';
import { quantityOf, valueOf } from '../../shared/tables/amounts';
import { textOfCell } from '../../shared/tables/table';
import { nameOf, sortRows } from './stockRows';
import {
	cellOf,
	COLUMNS,
	readStockTable,
	SIZES,
	type ChosenColumns,
	type Size,
	type StockTable,
} from './stockTable';
import { tickerIn } from './tickers';
import { weightReader, type WeightUnit } from './weights';

export interface StockSettings {
	columns: ChosenColumns;
	decimalMark?: DecimalMark;
	weightUnit?: WeightUnit;
	/** Leaves out a row with no ticker, which is otherwise refused. */
	skipsOthers?: boolean;
	checks: Checks;
}

function isInOtherCurrency(table: StockTable, row: Row): boolean {
	const { headers, places } = table;
	const written = [headers[places.value_usd ?? -1], textOfCell(cellOf(table, row, 'value_usd'))];
	return (
		written.some((text) => FOREIGN_MONEY.test(text.replace(/\d/g, ' '))) ||
		row.cells.some(
			(cell, place) =>
				/currency|^ccy$/.test(nameKey(headers[place])) &&
				!isAbsent(cell) &&
				!/^(usd|\$)$/i.test(tidy(String(cell))),
		)
	);
}

const isShort = ({ headers }: StockTable, { cells }: Row) =>
	cells.some((cell, place) =>
		/side|type|direction|long|position/i.test(headers[place] ?? '')
			? /^short$/i.test(textOfCell(cell))
			: /\d \(short\)$/i.test(textOfCell(cell)),
	);

function positionOf(
	table: StockTable,
	row: Row,
	mark: DecimalMark,
	weightOf: (row: Row) => number | undefined,
	checks: Checks,
): StockPosition {
	const ticker = String(tickerIn(nameOf(table, row)));
	const label = (size: Size) => labelOf(table, row, COLUMNS[size].title);
	function read(size: Size, reader: typeof valueOf, against: string): number | undefined {
		const cell = cellOf(table, row, size);
		if (isAbsent(cell)) return undefined;
		const { value, warning } = reader(cell, against, mark);
		return value === null || warning
			? refuse(
					label(size),
					`of ${ticker} is not a clear number`,
					cell,
					'Write it as in 10 or 1234.5.',
				)
			: value;
	}
	const isForeign = !isAbsent(cellOf(table, row, 'value_usd')) && isInOtherCurrency(table, row);
	const sizes = {
		quantity: read('quantity', quantityOf, ticker),
		value_usd: isForeign ? undefined : read('value_usd', valueOf, ''),
		weight_pct: weightOf(row),
	};
	const given = SIZES.filter((size) => sizes[size] !== undefined);
	if (given.length === 0 && isForeign)
		refuse(
			label('value_usd'),
			`of ${ticker} is not in dollars`,
			cellOf(table, row, 'value_usd'),
			'Convert it, or add a Shares column.',
		);
	if (given.length === 0)
		refuse(
			labelOf(table, row, ticker),
			'has no shares, value or weight',
			undefined,
			'Chaos needs one of them. Fill it in, or remove the row.',
		);
	if (isForeign) checks.warn(`'${table.label}': values that are not in dollars were not sent.`);
	const sign = isShort(table, row) || given.some((size) => Number(sizes[size]) < 0) ? -1 : 1;
	if (sign < 0)
		checks.warn(`'${table.label}': ${ticker} is short, and was sent with negative numbers.`);
	return {
		ticker,
		...Object.fromEntries(given.map((size) => [size, sign * Math.abs(Number(sizes[size]))])),
	};
}

/** An export lists a stock once for each account, or for each purchase. */
function addedUp(positions: StockPosition[], label: string, checks: Checks): StockPosition[] {
	const byTicker = new Map<string, StockPosition>();
	for (const position of positions) {
		const { ticker } = position;
		const earlier = byTicker.get(ticker);
		const sums = SIZES.flatMap((size) => {
			const sum = (earlier ? Number(earlier[size]) : 0) + Number(position[size]);
			return Number.isNaN(sum) ? [] : [[size, Number(inDigits(sum))] as const];
		});
		if (sums.length === 0)
			refuse(
				label,
				`has ${ticker} twice, in sizes that cannot be added`,
				undefined,
				'Give both as shares, or both as values.',
			);
		if (earlier) checks.warn(`'${label}': ${ticker} is in several rows, which were added up.`);
		byTicker.set(ticker, { ticker, ...Object.fromEntries(sums) });
	}
	return [...byTicker.values()];
}

export function readPositions(
	value: unknown,
	label: string,
	settings: StockSettings,
): StockPosition[] {
	const { checks } = settings;
	const table = readStockTable(value, label, settings.columns, checks);
	const { stocks, counted } = sortRows(table, settings);
	const numbers = stocks.flatMap((row) =>
		SIZES.map((size) => ({
			label: labelOf(table, row, COLUMNS[size].title),
			value: cellOf(table, row, size),
		})),
	);
	// A dollar sign in front is as good as a decimal point.
	const hasDollars = numbers.some((each) => /^\$/.test(String(each.value)));
	const usualMark = hasDollars && table.grid.separator !== ';' ? '.' : undefined;
	const mark =
		settings.decimalMark ??
		markOfList(numbers, () => stocks.flatMap(({ cells }) => cells), table.grid, {
			usualMark,
			checks,
		});
	const weightOf = weightReader(table, { stocks, counted }, mark, settings);
	const positions = stocks
		.map((row) => positionOf(table, row, mark, weightOf, checks))
		.filter((position) => SIZES.some((size) => position[size]));
	if (positions.length === 0)
		refuse(label, 'has no stock positions', undefined, 'Add at least one.');
	return addedUp(positions, label, checks);
}
