// A number as a model or a sheet writes it for people: "2.5 ETH", "$7.5K", "<$0.01", "(4,000)".
import { markOf, withPoint, type DecimalMark } from './listNumbers';
import { tidy } from './values';

export interface Figure {
	value: number;
	/** The true number lies from `low` to `high`. Both are `value` unless the figure is rounded. */
	low: number;
	high: number;
	/** It only says that the number is under or over `value`. */
	isBound?: boolean;
	/** Such as "$", "%" or "ETH". */
	unit?: string;
}

const MAX_LENGTH = 200;

const PARTS = new RegExp(
	[
		String.raw`^(?<prefix>[<>≤≥]=?|[~≈]|(?:about|approx\.?|approximately|around|less than|under|more than|over) )?\s*`,
		String.raw`(?<sign>[-+−–])?\s*(?<currency>(?:US)?\$|[€£¥]|(?:USD|EUR|GBP) )?\s*(?<innerPrefix>[<>~≈])?(?<innerSign>[-−–])?`,
		String.raw`(?<digits>\d(?:[\d.,'’]|\s(?=\d{3}\b))*|[.,]\d+)(?:e(?<exponent>[-+]?\d+))?`,
		String.raw`(?:\s?(?<scale>k|mm?|mn|bn?|t|thousand|million|billion|trillion)\b)?(?<plus>\+)?`,
		String.raw`(?:\s*(?<mark>[%$€£×]|x\b)|(?<space>\s*)(?<word>\p{L}[\p{L}\d.+-]*))?$`,
	].join(''),
	'iu',
);

const DIGITS = /^(\d+|[1-9]\d{0,2}([,'’\s])\d{3}(\2\d{3})*|[1-9]\d?(,\d\d)+,\d{3})?(\.\d+)?$/;
const INFINITE = /^\+?(∞|inf|infinity|infinite)$/i;
const SAYS_IT_FAILED = /error|fail|unknown|unavail|time[d]?out|forbidden|unauthori|ago$/i;

/** Markdown's marks, signs such as ⚠️, and a remark in brackets. */
const DECORATION = /^[*_`]+|[*_`]+$|[\p{Extended_Pictographic}\uFE0F]|(?<=\S)\s\([^()]*\)$/gu;

const POWERS: Array<[RegExp, number]> = [
	[/^(k|th)/i, 3],
	[/^m/i, 6],
	[/^b/i, 9],
	[/^t/i, 12],
];

export const exactly = (value: number): Figure => ({ value, low: value, high: value });

export const isRounded = ({ low, high }: Figure): boolean => low !== high;

export const negated = (figure: Figure): Figure => ({
	...figure,
	value: 0 - figure.value,
	low: 0 - figure.high,
	high: 0 - figure.low,
});

/** The mark that all of the numbers which show one agree on. */
export function commonMarkOf(values: unknown[]): DecimalMark | undefined {
	const marks = new Set(
		values.map((value) => (typeof value === 'string' ? markOf(value) : undefined)),
	);
	if (marks.has('.')) return '.';
	return marks.has(',') ? ',' : undefined;
}

function readText(text: string, usualMark: DecimalMark): Figure | undefined {
	const parts: Record<string, string | undefined> | undefined = PARTS.exec(text)?.groups;
	if (!parts) return undefined;
	const { scale, word, space, currency, mark, digits: written = '' } = parts;
	// "0xabc" is no amount of "xabc".
	if (word && (SAYS_IT_FAILED.test(word) || (!space && word !== word.toUpperCase())))
		return undefined;
	const digits = String(withPoint(written, markOf(written) ?? usualMark));
	if (!DIGITS.test(digits)) return undefined;
	const bare = digits.replace(/[^\d.]/g, '');
	const power =
		Number(parts.exponent ?? 0) + (POWERS.find(([names]) => names.test(scale ?? ''))?.[1] ?? 0);
	const size = Number(`${bare}e${power}`);
	if (!Number.isFinite(size)) return undefined;
	const value = (parts.sign ?? parts.innerSign ?? '+') === '+' ? size : 0 - size;
	const unit = (currency ?? mark ?? word)?.trim().replace(/^(US\$|USD)$/i, '$');
	const prefix = parts.prefix ?? parts.innerPrefix ?? (parts.plus ? '>' : '');
	if (/^(<|≤|less|under)/i.test(prefix)) {
		return { value, low: value > 0 ? 0 : -Infinity, high: value, isBound: true, unit };
	}
	if (/^(>|≥|more|over)/i.test(prefix))
		return { value, low: value, high: Infinity, isBound: true, unit };
	const slack = scale || prefix ? Number(`5e${power - (bare.split('.')[1] ?? '').length - 1}`) : 0;
	return { value, low: value - slack, high: value + slack, unit };
}

/**
 * Undefined for whatever is not plainly one number.
 * @param usualMark for a number such as "1,250", which does not show its own
 */
export function figureOf(cell: unknown, usualMark: DecimalMark = '.'): Figure | undefined {
	if (typeof cell === 'number') return Number.isNaN(cell) ? undefined : exactly(cell);
	if (typeof cell !== 'string' || cell.length > MAX_LENGTH) return undefined;
	if (/^\d{1,15}$/.test(cell)) return exactly(Number(cell));
	const text = tidy(tidy(cell).replace(DECORATION, ''));
	if (INFINITE.test(text)) return exactly(Infinity);
	// Accountants write a negative number in brackets.
	const bracketed = /^(\$?)\(([^-−–()]+)\)$/.exec(text);
	const figure = readText(bracketed ? bracketed[1] + bracketed[2] : text, usualMark);
	return figure && bracketed ? negated(figure) : figure;
}
