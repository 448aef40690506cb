// The numbers of alerts. A wrong one is an alert that never comes, so none is guessed.
import { readingWith, readNumber } from '../../../shared/input/figure';
import type { Cell } from '../../../shared/input/grid';
import { markFor } from '../../../shared/input/listNumbers';
import { FOREIGN_MONEY } from '../../../shared/input/money';
import { narrowed } from '../../../shared/input/tidy';
import { asAmount, asPercent, asText, asWholeNumber, refuse } from '../../../shared/input/values';
import type { JsonRecord } from '../../../shared/json';
import { doubt, type Reading } from './reading';

const DOLLARS = /^(\$|usd[ct]|dollars?)$/i;
const DAYS = /^days?$/i;
export const PERCENT = /%|percent/i;

/** As in "3000." or "10%." at the end of a sentence. */
const IDLE_POINT = /(?<=[\d%a-z])\.$|(?<=\d)\.(?=\s*[%$]$|e[-+]?\d+$)/i;

/** @param units those that may stand beside the number */
function readLevel(value: unknown, label: string, units: RegExp, reading: Reading): number {
	const text = narrowed(asText(value, label)).replace(IDLE_POINT, '');
	const cell: Cell = typeof value === 'number' ? value : text;
	const mark =
		reading.chosenMark ?? markFor({ label, value: cell }, { ...reading, areLevels: true });
	const number = readNumber(cell);
	const figure = readingWith(number, mark);
	const hasRightUnit = figure?.unit === undefined || units.test(figure.unit);
	const hasTwoNumbers = /\d.*\s\p{L}+\s.*\d/u.test(text.slice(0, 300));
	if (
		(!figure || !hasRightUnit) &&
		!hasTwoNumbers &&
		FOREIGN_MONEY.test(text.replace(/\d/g, ' '))
	) {
		refuse(label, 'is not in dollars', value, 'Convert it to US dollars.');
	}
	if (
		!figure ||
		!hasRightUnit ||
		figure.isBound ||
		/[~≈(]|^a/i.test(text) ||
		!Number.isFinite(figure.value)
	) {
		const advice = hasTwoNumbers
			? 'An alert has one number. In a list, write one alert per line.'
			: 'Write one number, such as 3000, 3,000.50 or 3k. In a list, put # before a note.';
		refuse(label, 'is not a clear number', value, advice);
	}
	if (number.losesDigits) {
		doubt(
			reading,
			label,
			'has more digits than a number can keep',
			value,
			'Use at most 15 digits.',
		);
	}
	return figure.value;
}

function readPercentage(value: unknown, label: string, reading: Reading): number {
	const number = readLevel(value, label, PERCENT, reading);
	if (number !== 0 && Math.abs(number) < 1 && !PERCENT.test(narrowed(String(value)))) {
		const advice =
			'A spreadsheet keeps 10% as 0.1. Write it as text with its sign, such as 10% or 0.1%.';
		refuse(label, 'could be a fraction or a percentage', value, advice);
	}
	return number;
}

export const readAmount = (value: unknown, label: string, reading: Reading): number =>
	asAmount(readLevel(value, label, DOLLARS, reading), label);

export const readDays = (value: unknown, label: string, reading: Reading): number =>
	asWholeNumber(1)(readLevel(value, label, DAYS, reading), label);

export const readThreshold = (value: unknown, label: string, reading: Reading): number =>
	asPercent(readPercentage(value, label, reading), label);

/** A percentage's sign says which way too. */
export function directionOfSign(value: unknown): string | undefined {
	const sign = /^[-+−–]/.exec(narrowed(String(value)).trim())?.[0];
	return sign && (sign === '+' ? 'up' : 'down');
}

export function readChange(value: unknown, label: string, reading: Reading): JsonRecord {
	const direction = directionOfSign(value);
	const size = asPercent(Math.abs(readPercentage(value, label, reading)), label);
	return { ...(direction && { direction }), change_percent: size };
}
