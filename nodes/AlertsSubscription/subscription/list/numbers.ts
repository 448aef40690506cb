// The numbers of a list of alerts. A wrong one is an alert that never comes, so none is guessed.
import { figureOf, type DecimalMark } from '../../../shared/input/figure';
import type { Cell } from '../../../shared/input/grid';
import { markFor, type ListStyle } from '../../../shared/input/listNumbers';
import { FOREIGN_MONEY } from '../../../shared/input/money';
import { refuse } from '../../../shared/input/values';

export interface NumberStyle extends ListStyle {
	/** From the option. */
	chosenMark?: DecimalMark;
}

/** @param units those that may stand beside the number */
export function readLevel(cell: Cell, label: string, units: RegExp, style: NumberStyle): number {
	const text = String(cell);
	const mark = style.chosenMark ?? markFor({ label, value: cell }, { ...style, areLevels: true });
	const figure = figureOf(cell, mark);
	const hasRightUnit = figure?.unit === undefined || units.test(figure.unit);
	if ((!figure || !hasRightUnit) && FOREIGN_MONEY.test(text.replace(/\d/g, ' '))) {
		refuse(label, 'is not in dollars', cell, 'Convert it to US dollars.');
	}
	if (
		!figure ||
		!hasRightUnit ||
		figure.isBound ||
		/[~≈(]|^a/i.test(text) ||
		!Number.isFinite(figure.value)
	) {
		const advice = 'Write one number, such as 3000, 3,000.50 or 3k. Put # before a note.';
		refuse(label, 'is not a clear number', cell, advice);
	}
	return figure.value;
}
