export type Json = string | number | boolean | null | Json[] | JsonRecord;
export interface JsonRecord {
	[key: string]: Json;
}

/** n8n copies and stores items recursively, so unbounded depth would overflow its stack. */
export const MAX_DEPTH = 200;

/** A limit on bytes is not enough: the three in "{}," take twenty times as many in memory. */
export const MAX_VALUES = 5_000_000;

export type Parsed =
	| { value: Json; valueCount: number; problem?: undefined }
	| { value?: undefined; valueCount?: undefined; problem: string };

const [
	QUOTE,
	BACKSLASH,
	COMMA,
	OPEN_OBJECT,
	CLOSE_OBJECT,
	OPEN_LIST,
	CLOSE_LIST,
	MINUS,
	ZERO,
	NINE,
] = Buffer.from('"\\,{}[]-09');
const NUMBER = /[-+.\deE]+/y;

export function isRecordOrList(value: unknown): value is JsonRecord | Json[] {
	return typeof value === 'object' && value !== null;
}

export function isRecord(value: unknown): value is JsonRecord {
	return isRecordOrList(value) && !Array.isArray(value);
}

/** Follows a path of own keys, and gives undefined where it ends early. */
export function at(value: Json | undefined, ...path: string[]): Json | undefined {
	let found = value;
	for (const key of path) {
		if (typeof found !== 'object' || found === null || !Object.hasOwn(found, key)) return undefined;
		found = (found as JsonRecord)[key];
	}
	return found;
}

export const only = (record: JsonRecord, isWanted: (name: string) => boolean): JsonRecord =>
	Object.fromEntries(Object.entries(record).filter(([name]) => isWanted(name)));

/** The first of the values that is a number or non-blank text, as text. */
export function firstText(...values: Array<Json | undefined>): string | null {
	const found = values.find(
		(value) => typeof value === 'number' || (typeof value === 'string' && value.trim() !== ''),
	);
	return found === undefined ? null : String(found);
}

function endOfString(text: string, opening: number): number {
	for (let end = text.indexOf('"', opening + 1); end !== -1; end = text.indexOf('"', end + 1)) {
		let before = end - 1;
		while (text.charCodeAt(before) === BACKSLASH) before--;
		if ((end - before) % 2 === 1) return end;
	}
	return text.length;
}

/** Measures a text before it is parsed, and puts quotes around integers that a double would round. */
function scan(text: string): { quoted: string; valueCount: number } | { problem: string } {
	let quoted = '';
	let copied = 0;
	let depth = 0;
	let valueCount = 1;
	for (let index = 0; index < text.length; index++) {
		const char = text.charCodeAt(index);
		if (char === QUOTE) index = endOfString(text, index);
		else if (char === COMMA) valueCount++;
		else if (char === CLOSE_OBJECT || char === CLOSE_LIST) depth--;
		else if (char === OPEN_OBJECT || char === OPEN_LIST) {
			valueCount++;
			if (++depth > MAX_DEPTH) return { problem: `is nested more than ${MAX_DEPTH} levels deep` };
		} else if (char === MINUS || (char >= ZERO && char <= NINE)) {
			NUMBER.lastIndex = index;
			NUMBER.test(text);
			const end = NUMBER.lastIndex;
			const literal = end - index > 15 ? text.slice(index, end) : '';
			const integer = /^(-?\d+)(\.0+)?$/.exec(literal)?.[1];
			if (integer && !Number.isSafeInteger(Number(integer))) {
				quoted += `${text.slice(copied, index)}"${integer}"`;
				copied = end;
			}
			index = end - 1;
		}
	}
	if (valueCount > MAX_VALUES) return { problem: `has more than ${MAX_VALUES} values` };
	return { quoted: copied === 0 ? text : quoted + text.slice(copied), valueCount };
}

/** `JSON.parse`, except that integers beyond 2^53 become strings with every digit. */
export function parseJson(text: string): Parsed {
	const scanned = scan(text);
	if ('problem' in scanned) return scanned;
	const { quoted, valueCount } = scanned;
	try {
		// The original goes first, because quotes could make an invalid text valid.
		const value = JSON.parse(text) as Json;
		return { value: quoted === text ? value : (JSON.parse(quoted) as Json), valueCount };
	} catch {
		return { problem: 'is not valid JSON' };
	}
}

/** A copy without the fields that hold a signing secret. */
export function withoutSecrets<T extends Json>(value: T): T {
	if (Array.isArray(value)) return value.map(withoutSecrets) as T;
	if (!isRecord(value)) return value;
	return Object.fromEntries(
		Object.entries(value)
			.filter(([key, field]) => !(/secret$/i.test(key) && typeof field === 'string'))
			.map(([key, field]) => [key, withoutSecrets(field)]),
	) as T;
}
