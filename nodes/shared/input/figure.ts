// The one reader of numbers, as a form, a sheet or a model writes them: "2.5 ETH", "$7.5K", "(4,000)".
import { narrowed, tidy } from './tidy';

export type DecimalMark = '.' | ',';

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

export interface WrittenNumber {
	/** What it is with each decimal mark that it can have. "1,250" is two numbers, and "1,25" one. */
	readings: Partial<Record<DecimalMark, Figure>>;
	/** The reading of "500 T" if T is a coin, and not a trillion. */
	asCoin?: Figure;
	/** The row's own coin, if that stood after the number. */
	symbol?: string;
	/** It has at most one sign and one unit, no remark, and no word such as "about". */
	isPlain?: boolean;
	/** A whole number that is too long to be kept exactly. */
	losesDigits?: boolean;
}

const MAX_LENGTH = 400;

const PARTS = new RegExp(
	[
		String.raw`^(?<prefix>[<>≤≥]=?|[~≈]|(?:about|approx\.?|approximately|around|less than|under|more than|over) )?\s*`,
		String.raw`(?<sign>[-+−–])?\s*(?<currency>(?:US)?\$|[€£¥]|(?:USD|EUR|GBP) )?\s*(?<innerPrefix>[<>~≈])?(?<innerSign>[-+−–])?`,
		String.raw`(?<digits>\d(?:[\d.,'’]|\s(?=\d{3}\b))*|[.,]\d+)(?:e(?<exponent>[-+]?\d+))?`,
		String.raw`(?:\s?(?<scale>k|mm?|mn|bn?|t|thousand|million|billion|trillion)\b)?(?<plus>\+)?`,
		String.raw`(?:\s*(?<mark>[%$€£×]|x\b)|(?<space>\s*)(?<word>\p{L}[\p{L}\d.+-]*))?$`,
	].join(''),
	'iu',
);

const DIGITS = /^(\d+|[1-9]\d{0,2}([,'’\s])\d{3}(\2\d{3})*|[1-9]\d?(,\d\d)+,\d{3})?(\.\d+)?$/;
const INFINITE = /^\+?(∞|inf|infinity|infinite)$/i;
const SAYS_IT_FAILED = /error|fail|unknown|unavail|time[d]?out|forbidden|unauthori|ago$/i;

/** Signs such as ⚠️, and a remark in brackets. */
const DECORATION = /[\p{Extended_Pictographic}\uFE0F]|(?<=\S)\s\([^()]*\)(?=[*_`]*$)/gu;
const MARKDOWN = /^[*_`]+|[*_`]+$/g;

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

type Parts = Record<string, string | undefined>;

/** Undefined if the digits cannot have this mark. */
function digitsWithPoint(written: string, mark: DecimalMark): string | undefined {
	const digits =
		mark === '.' ? written : written.replace(/[.,]/g, (each) => (each === '.' ? ',' : '.'));
	return DIGITS.test(digits) ? digits.replace(/[^\d.]/g, '') : undefined;
}

function figureOfParts(parts: Parts, digits: string | undefined): Figure | undefined {
	if (digits === undefined) return undefined;
	const { scale, word, currency, mark } = parts;
	const power =
		Number(parts.exponent ?? 0) + (POWERS.find(([names]) => names.test(scale ?? ''))?.[1] ?? 0);
	const size = Number(`${digits}e${power}`);
	if (!Number.isFinite(size)) return undefined;
	const value = (parts.sign ?? parts.innerSign ?? '+') === '+' ? size : 0 - size;
	const unit = (currency ?? mark ?? word)?.trim().replace(/^(US\$|USD)$/i, '$');
	const prefix = parts.prefix ?? parts.innerPrefix ?? (parts.plus ? '>' : '');
	if (/^(<|≤|less|under)/i.test(prefix)) {
		return { value, low: value > 0 ? 0 : -Infinity, high: value, isBound: true, unit };
	}
	if (/^(>|≥|more|over)/i.test(prefix))
		return { value, low: value, high: Infinity, isBound: true, unit };
	const decimals = (digits.split('.')[1] ?? '').length;
	const slack = scale || prefix ? Number(`5e${power - decimals - 1}`) : 0;
	return { value, low: value - slack, high: value + slack, unit };
}

const hasExtras = ({ prefix, innerPrefix, plus, sign, innerSign, currency, mark, word }: Parts) =>
	Boolean(prefix ?? innerPrefix ?? plus ?? (sign && innerSign) ?? (currency && (mark ?? word)));

const ofValue = (value: number): WrittenNumber => {
	const figure = exactly(value);
	return { readings: { '.': figure, ',': figure }, isPlain: true };
};

const NO_NUMBER: WrittenNumber = { readings: {} };

function readText(written: string): WrittenNumber {
	const text = tidy(tidy(written.replace(DECORATION, '')).replace(MARKDOWN, ''));
	if (INFINITE.test(text)) return ofValue(Infinity);
	// Accountants write a negative number in brackets.
	const bracketed = /^(\$?)\(([^-−–()]+)\)$/.exec(text);
	const parts: Parts | undefined = PARTS.exec(
		bracketed ? bracketed[1] + bracketed[2] : text,
	)?.groups;
	if (!parts) return NO_NUMBER;
	const { word, space, scale, digits = '' } = parts;
	// "0xabc" is no amount of "xabc".
	if (word && (SAYS_IT_FAILED.test(word) || (!space && word !== word.toUpperCase())))
		return NO_NUMBER;
	const [withPoint, withComma] = [digitsWithPoint(digits, '.'), digitsWithPoint(digits, ',')];
	function read(each: string | undefined, as = parts): Figure | undefined {
		const figure = as && figureOfParts(as, each);
		return figure && bracketed ? negated(figure) : figure;
	}
	const point = read(withPoint);
	const whole = /^(\d{16,})(\.0*)?$/.exec(withPoint ?? withComma ?? '')?.[1];
	return {
		readings: { '.': point, ',': withComma === withPoint ? point : read(withComma) },
		asCoin: /^[^$€£¥]*\d\s[KMBT]$/.test(text)
			? read(withPoint ?? withComma, { ...parts, scale: undefined, word: scale })
			: undefined,
		isPlain: text === written && !bracketed && !hasExtras(parts),
		losesDigits: whole !== undefined && BigInt(whole) !== BigInt(Math.min(Number(whole), 1e308)),
	};
}

/**
 * It has no readings if the cell is not plainly one number.
 * @param symbols the row's coin, which may be called 1INCH or M
 */
export function readNumber(cell: unknown, ...symbols: string[]): WrittenNumber {
	if (typeof cell === 'number') return Number.isNaN(cell) ? NO_NUMBER : ofValue(cell);
	if (typeof cell !== 'string' || cell.length > MAX_LENGTH) return NO_NUMBER;
	if (/^\d{1,15}$/.test(cell)) return ofValue(Number(cell));
	const text = tidy(narrowed(cell));
	const symbol = symbols.find((each) => text.toLowerCase().endsWith(` ${each.toLowerCase()}`));
	return symbol ? { ...readText(tidy(text.slice(0, -symbol.length))), symbol } : readText(text);
}

/** @param mark for a number such as "1,250", which does not show its own */
export const readingWith = ({ readings }: WrittenNumber, mark: DecimalMark): Figure | undefined =>
	readings[mark] ?? readings['.'] ?? readings[','];

export const figureOf = (cell: unknown, mark: DecimalMark = '.'): Figure | undefined =>
	readingWith(readNumber(cell), mark);

/** The only mark that it can be read with. */
export function markShownBy({ readings }: WrittenNumber): DecimalMark | undefined {
	if (readings['.']) return readings[','] ? undefined : '.';
	return readings[','] && ',';
}

/** The mark that the numbers show. The point, if they disagree. */
export function commonMarkOf(numbers: WrittenNumber[]): DecimalMark | undefined {
	const marks = new Set(numbers.map(markShownBy));
	if (marks.has('.')) return '.';
	return marks.has(',') ? ',' : undefined;
}
