// Turns a sender's names and values into words for a person.
import { at, firstText, isRecord, type Json } from '../json';
import { splitIntoWords } from '../text';

export type Found = Json | undefined;
export type DetailSource = [label: string | null, value: Found];

/** A program's name for something, as plain words. */
export const inWords = (name: Found): string =>
	splitIntoWords(firstText(name) ?? '').replace(/\b(id|ip|gpu|sla|ssl|url|usd)\b/g, (word) =>
		word.toUpperCase(),
	);

export const asLabel = (name: Found): string =>
	inWords(name).replace(/^./, (letter) => letter.toUpperCase());

/** The parts that are there, with the separator between them. */
export const joined = (separator: string, ...parts: Found[]): string =>
	parts.flatMap((part) => firstText(part) ?? []).join(separator);

/** "What happened: to what". */
export const happened = (what: Found, subject: Found): string => joined(': ', what, subject);

export const withUnit = (value: Found, unit: Found): string | undefined =>
	firstText(value) === null ? undefined : joined(unit === '%' ? '' : ' ', value, unit);

const SPANS = [
	['day', 86_400],
	['hour', 3600],
	['minute', 60],
	['second', 1],
] as const;

export const counted = (count: Found, noun: string): string | undefined =>
	withUnit(count, Number(count) === 1 ? noun : `${noun}s`);

/** In the largest unit that shows it to a tenth. */
export function duration(seconds: Found): string | undefined {
	if (typeof seconds !== 'number') return undefined;
	const [unit, size] = SPANS.find(([, each]) => Math.abs(seconds) >= each) ?? SPANS[3];
	return counted(Math.round((seconds / size) * 10) / 10, unit);
}

/** A list shows its entries, and a record its name. */
export function detailText(value: Found): string | null {
	if (typeof value === 'boolean') return value ? 'yes' : 'no';
	if (!Array.isArray(value)) return firstText(value, at(value, 'name'));
	return firstText(value.flatMap((entry) => detailText(entry) ?? []).join(', '));
}

/** Some senders put links that act, such as a vote, beside the facts. A short "token" is a coin. */
const isPrivate = (name: string, value: Json): boolean =>
	/\b(secret|password|signature|url|links?|api key)\b/i.test(inWords(name)) ||
	(/token/i.test(name) && typeof value === 'string' && /^(?!0x)\S{20}/.test(value));

/** Every field of a record whose layout is open, but for those shown elsewhere. */
export function detailsOf(record: Found, ...shownElsewhere: string[]): DetailSource[] {
	return Object.entries(isRecord(record) ? record : {})
		.filter(([name, value]) => !shownElsewhere.includes(name) && !isPrivate(name, value))
		.map(([name, value]) => [asLabel(name), value]);
}

export const listOf = (value: Found): Json[] => (Array.isArray(value) ? value : []);
