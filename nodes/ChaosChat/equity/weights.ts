// A spreadsheet hands on 25% as 0.25, and an export of two accounts has weights that add up to 200%.
import { inDigits } from '../../shared/digits';
import type { Checks } from '../../shared/input/checks';
import { figureOf, type DecimalMark } from '../../shared/input/figure';
import type { Row } from '../../shared/input/grid';
import { isAbsent, labelOf } from '../../shared/input/table';
import { refuse } from '../../shared/input/values';
import type { SortedRows } from './stockRows';
import { cellOf, type StockTable } from './stockTable';

export type WeightUnit = 'percent' | 'fractions';

/** How far rounding may take the weights' sum from the whole. */
const SLACK = 0.02;

/** @returns a reader of a row's weight in percent */
export function weightReader(
	table: StockTable,
	{ stocks, counted }: SortedRows,
	mark: DecimalMark,
	{ weightUnit, checks }: { weightUnit?: WeightUnit; checks: Checks },
): (row: Row) => number | undefined {
	const { label } = table;
	const figures = counted.flatMap((row) => figureOf(cellOf(table, row, 'weight_pct'), mark) ?? []);
	const bare = figures.filter(({ unit }) => unit === undefined).map(({ value }) => value);
	const mayBeFractions = bare.some(Boolean) && bare.every((value) => Math.abs(value) <= 1);
	const areFractions = weightUnit ? weightUnit === 'fractions' : mayBeFractions;
	const inPercent = ({ value, unit }: { value: number; unit?: string }) =>
		Number(inDigits(unit === undefined && areFractions ? value * 100 : value));
	const sum = figures.reduce((total, figure) => total + inPercent(figure), 0);
	const isUnclear = !weightUnit && mayBeFractions && Math.abs(sum / 100 - 1) > SLACK;
	const isTooMuch = sum / 100 > 1 + SLACK;
	const hasOtherSize = (row: Row) =>
		!isAbsent(cellOf(table, row, 'quantity')) || !isAbsent(cellOf(table, row, 'value_usd'));
	if ((isUnclear || isTooMuch) && stocks.every(hasOtherSize)) {
		checks.warn(
			`'${label}': the weights do not add up to 100%, and were not sent. The shares and values were.`,
		);
		return () => undefined;
	}
	if (isUnclear)
		refuse(
			label,
			'has weights that could be percent or fractions',
			bare[0],
			"Write them with a % sign, or set the option 'Weights Are In'.",
		);
	if (isTooMuch) checks.warn(`'${label}': the weights add up to ${Math.round(sum)}%.`);
	if (areFractions && !weightUnit)
		checks.warn(`'${label}': the weights add up to 1, so 0.25 was read as 25%.`);
	return (row) => {
		const cell = cellOf(table, row, 'weight_pct');
		const figure = figureOf(cell, mark);
		// An export writes "<0.01%" beside the shares of a tiny position.
		if (isAbsent(cell) || (figure?.isBound && hasOtherSize(row))) return undefined;
		return figure &&
			!figure.isBound &&
			(figure.unit ?? '%') === '%' &&
			Number.isFinite(figure.value)
			? inPercent(figure)
			: refuse(
					labelOf(table, row, 'Weight'),
					'is not a clear percentage',
					cell,
					'Write it as in 12.5%.',
				);
	};
}
