// The numbers of a list of alerts. A wrong one is an alert that never comes, so none is guessed.
import type { Checks } from '../../../shared/input/checks';
import { figureOf } from '../../../shared/input/figure';
import type { Cell } from '../../../shared/input/grid';
import { isAmbiguous, withPoint, type DecimalMark } from '../../../shared/input/listNumbers';
import { FOREIGN_MONEY } from '../../../shared/input/money';
import { refuse } from '../../../shared/input/values';

export interface NumberStyle {
	/** From the option. */
	chosenMark?: DecimalMark;
	/** What the list's other numbers show. */
	shownMark?: DecimalMark;
	/** Semicolons are what a spreadsheet uses where the comma is the decimal mark. */
	hasSemicolons: boolean;
	checks: Checks;
}

/** For "3,000" and "3.000". A row that is added later must not change what an earlier one means. */
function markFor(cell: Cell, label: string, style: NumberStyle): DecimalMark {
	const { chosenMark, shownMark, hasSemicolons, checks } = style;
	const [hasComma, hasPoint] = [isAmbiguous(cell), isAmbiguous(withPoint(cell, ','))];
	if (chosenMark || shownMark === '.' || !(hasComma || hasPoint)) return chosenMark ?? '.';
	// Levels are round thousands, and nobody types a last decimal of 0.
	const isRound = /0\D*$/.test(String(cell));
	if (shownMark === ',' && hasPoint && isRound) return ',';
	if (shownMark === ',' || hasSemicolons || (hasPoint && isRound)) {
		const advice = "Set the option 'Decimal Mark' to say which.";
		refuse(label, 'could have decimals or thousands', cell, advice);
	}
	if (hasComma && !isRound) {
		checks.warn(
			`'${label}': the comma in ${cell} was read as thousands. If it marks decimals, set the option 'Decimal Mark'.`,
		);
	}
	return '.';
}

/** @param units those that may stand beside the number */
export function readNumber(cell: Cell, label: string, units: RegExp, style: NumberStyle): number {
	const text = String(cell);
	const figure = figureOf(cell, markFor(cell, label, style));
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
