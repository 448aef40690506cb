// Which alerts are one problem. A key is known if the sender or the user names the thing that fails.
import { firstText, type Json } from '../json';
import { atNamedField } from './fieldPath';
import type { Facts } from './senders/sender';
import type { Found } from './wording';

/** Only alerts with a known key may be folded, held back or put in order by their times. */
export type KeyGrade = 'known' | 'guessed' | 'none';

export type KeyFacts = Pick<Facts, 'about' | 'formerlyAbout' | 'isKeyGuessed' | 'keyFrom'>;

export function keyOf(senderName: string, about: Found[] = [null]): string | null {
	const parts = about.map((part) => firstText(part));
	return parts.includes(null) ? null : [senderName, ...parts].join(':');
}

/** The key that triggers before version 1.5 give, which a ticket system may hold. */
export const formerKeyOf = (
	senderName: string,
	{ about, formerlyAbout }: KeyFacts,
): string | null => keyOf(senderName, formerlyAbout ?? about);

export function keyFieldAt(payload: Json, path: string): string | null {
	const value = atNamedField(payload, path);
	return typeof value === 'boolean' ? String(value) : firstText(value);
}

/** So that two lists of values cannot run together into one key. */
const escaped = (value: string): string => value.replace(/[%:]/g, encodeURIComponent);

/** Each value has its field's name before it, which tells such a key from a title. */
export function withKeyFields(usual: KeyFacts, payload: Json, paths: string[] = []): KeyFacts {
	if (paths.length === 0) return usual;
	const about = paths.flatMap((path) => {
		const value = keyFieldAt(payload, path);
		return value === null ? [] : `${path}=${escaped(value)}`;
	});
	return about.length === paths.length
		? { about, keyFrom: paths }
		: { ...usual, isKeyGuessed: true };
}
