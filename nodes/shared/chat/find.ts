// Looks for a value whose key Chaos has not published.
import { isRecord, type Json, type JsonRecord } from '../json';

/** What an event's or a block's fields are put in, which says nothing itself. */
export const WRAPPERS = ['data', 'content', 'payload'];

export const TEXT_KEYS = ['text', 'markdown', 'message', 'delta', 'value'];

export const isWrapper = (name: string): boolean => WRAPPERS.includes(name);

/** The first value that fits, under one of the keys, directly or inside a usual wrapper. */
export function find<T extends Json>(
	holder: JsonRecord,
	keys: string[],
	fits: (value: Json | undefined) => value is T,
): T | undefined {
	for (const key of keys) if (fits(holder[key])) return holder[key];
	// A second call, and not one list of both, as this runs for every event.
	return findInside(holder, WRAPPERS, keys, fits) ?? findInside(holder, keys, keys, fits);
}

function findInside<T extends Json>(
	holder: JsonRecord,
	wrappers: string[],
	keys: string[],
	fits: (value: Json | undefined) => value is T,
): T | undefined {
	for (const wrapper of wrappers) {
		const inner = holder[wrapper];
		if (fits(inner)) return inner;
		const found = isRecord(inner) ? find(inner, keys, fits) : undefined;
		if (found !== undefined) return found;
	}
	return undefined;
}

export const isText = (value: Json | undefined): value is string => typeof value === 'string';
export const isList = (value: Json | undefined): value is Json[] => Array.isArray(value);
