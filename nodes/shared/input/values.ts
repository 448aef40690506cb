// Readers for values as people, expressions and spreadsheets deliver them.
import { Failure } from '../failure';
import { isRecord, parseJson, type Json, type JsonRecord } from '../json';
import { isRounded, readNumber, type DecimalMark } from './figure';
import { tidy } from './tidy';

/** Reads a value, or refuses it under the name that the form shows. */
export type Reader<T> = (value: unknown, label: string) => T;

export function refuse(label: string, problem: string, got?: unknown, advice?: string): never {
	throw new Failure(`'${label}' ${problem}`, { got, advice });
}

export function isBlank(value: unknown): boolean {
	return value === undefined || value === null || (typeof value === 'string' && tidy(value) === '');
}

function requireValue(value: unknown, label: string): void {
	if (isBlank(value)) {
		refuse(
			label,
			'is empty',
			undefined,
			'Enter a value, or check the expression that supplies it.',
		);
	}
}

export function optional<T>(read: Reader<T>): Reader<T | undefined> {
	return (value, label) => (isBlank(value) ? undefined : read(value, label));
}

/** Text exactly as written, for prompts. */
export const asProse: Reader<string> = (value, label) => {
	requireValue(value, label);
	if (typeof value !== 'string' && !Number.isFinite(value)) refuse(label, 'must be text', value);
	return String(value);
};

export const asText: Reader<string> = (value, label) => tidy(asProse(value, label));

export const asId: Reader<string> = (value, label) => {
	const id = asText(value, label);
	// No escaping keeps a URL from reading dots as "this folder" and "the one above".
	if (/^\.\.?$|\p{Surrogate}/u.test(id)) refuse(label, 'is not a valid ID', id);
	return id;
};

/** How a list writes its numbers. A form has a decimal point, and no coin. */
export interface Spelling {
	mark: DecimalMark;
	symbols?: string[];
}

/** A mark with no decimals after it, as in "5." */
const IDLE_MARK = { '.': /^([^\d.]{0,5}\d+)\.(?=\s*([e%$]|$))/i, ',': /^(\d+),$/ };

function exactNumber(
	value: unknown,
	label: string,
	unit?: '$' | '%',
	{ mark, symbols = [] }: Spelling = { mark: '.' },
): number {
	requireValue(value, label);
	const text = typeof value === 'string' ? value.replace(IDLE_MARK[mark], '$1') : value;
	const number = readNumber(text, ...symbols);
	const figure = number.isPlain ? number.readings[mark] : undefined;
	if (
		!figure ||
		!Number.isFinite(figure.value) ||
		isRounded(figure) ||
		(figure.unit ?? unit) !== unit
	) {
		refuse(label, 'is not a clear number', value, 'Use a point for decimals, as in 4000.5.');
	}
	if (number.losesDigits) {
		refuse(label, 'has more digits than a number can keep', value, 'Use at most 15 digits.');
	}
	return figure.value;
}

function aboveZero(number: number, label: string): number {
	return number > 0 ? number : refuse(label, 'must be more than 0', number);
}

export const asAmount: Reader<number> = (value, label) =>
	aboveZero(exactNumber(value, label, '$'), label);

export function asAmountOrZero(value: unknown, label: string, spelling?: Spelling): number {
	const number = exactNumber(value, label, '$', spelling);
	return number >= 0 ? number : refuse(label, 'must not be negative', number);
}

export const asPercent: Reader<number> = (value, label) =>
	aboveZero(exactNumber(value, label, '%'), label);

export function asWholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): Reader<number> {
	return (value, label) => {
		const number = exactNumber(value, label);
		if (!Number.isInteger(number)) refuse(label, 'must be a whole number', value);
		if (number < least) refuse(label, `must be at least ${least}`, value);
		return number <= most ? number : refuse(label, `must be at most ${most}`, value);
	};
}

const DAY_IN_SECONDS = 86_400;

export const asSeconds: Reader<number> = (value, label) => {
	const seconds = aboveZero(exactNumber(value, label), label);
	return seconds <= DAY_IN_SECONDS
		? seconds
		: refuse(label, `must be at most ${DAY_IN_SECONDS}`, value, 'It is counted in seconds.');
};

export const asBoolean: Reader<boolean> = (value, label) => {
	requireValue(value, label);
	const word = typeof value === 'object' ? '' : tidy(String(value)).toLowerCase();
	if (['true', 'yes', 'on', '1'].includes(word)) return true;
	if (['false', 'no', 'off', '0'].includes(word)) return false;
	return refuse(label, 'must be true or false', value);
};

/** Takes JSON as typed text, or as the object an expression gives. */
export const asJson: Reader<Json> = (value, label) => {
	requireValue(value, label);
	if (typeof value !== 'string') return value as Json;
	const parsed = parseJson(value.trim());
	return parsed.problem === undefined ? parsed.value : refuse(label, parsed.problem, value);
};

export const asRecord: Reader<JsonRecord> = (value, label) => {
	const json = asJson(value, label);
	return isRecord(json) ? json : refuse(label, 'must be a JSON object', value);
};

/** Takes an array, a JSON array as text, or text with commas, semicolons or line breaks. */
export const asList: Reader<string[]> = (value, label) => {
	const list =
		typeof value === 'string' && tidy(value).startsWith('[') ? asJson(value, label) : value;
	const entries = (Array.isArray(list) ? (list as unknown[]) : [list])
		.filter((entry) => !isBlank(entry))
		.flatMap((entry) => asProse(entry, label).split(/[,;\r\n]/));
	return [...new Set(entries.map(tidy).filter(Boolean))];
};

export function asOneOf<const T extends string>(choices: readonly T[]): Reader<T> {
	return (value, label) => {
		const text = asText(value, label).toLowerCase();
		return (
			choices.find((choice) => choice.toLowerCase() === text) ??
			refuse(label, 'is not one of the choices', value, `Use one of: ${choices.join(', ')}.`)
		);
	};
}

export const asUrl: Reader<string> = (value, label) => {
	const text = asText(value, label);
	if (!/^https?:\/\/\S+$/i.test(text) || !URL.canParse(text)) {
		// Not quoted: a URL may hold a password, and a key may have been pasted here by mistake.
		refuse(label, 'is not a web address', undefined, 'It must begin with https:// or http://.');
	}
	return text;
};

/** A choice from an open list. The values Chaos shows are lower case, and spreadsheets capitalise. */
export const asKeyword: Reader<string> = (value, label) => asText(value, label).toLowerCase();
