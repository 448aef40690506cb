// What nodes keep between executions: text under keys, on named shelves.
import { setImmediate as nextTurn } from 'node:timers/promises';

import { Failure } from '../failure';

/** Raise it when an earlier release could no longer read a store, or any value in it. */
export const FORMAT = 2;

/** A shelf that nothing writes to for this long is removed. Its node is most likely gone. */
export const KEEP_DAYS = 30;
export const KEEP_MS = KEEP_DAYS * 24 * 60 * 60 * 1000;

/** A shelf whose name begins so is kept for over a year, as a Watch may run once a month or less. */
export const WATCH_PREFIX = 'watch:';
export const LONGEST_KEEP_MS = 400 * 24 * 60 * 60 * 1000;

export const keepMsOf = (shelf: string): number =>
	shelf.startsWith(WATCH_PREFIX) ? LONGEST_KEEP_MS : KEEP_MS;

/** With no value, the key is not there. */
export interface Slot {
	shelf: string;
	key: string;
	value?: string;
}

/** Every method throws a Failure that names the cause. Reading changes nothing. */
export interface Store {
	read(shelf: string): Promise<Map<string, string>>;
	get(shelf: string, key: string): Promise<string | undefined>;
	keys(shelf: string): Promise<string[]>;
	/** The values of the first keys: at least one, and no more once they fill a page. */
	page(shelf: string, keys: string[]): Promise<Array<string | undefined>>;
	/** All changes or none. Gives false, and changes nothing, if a slot is not as expected. */
	write(changes: Slot[], expected?: Slot): Promise<boolean>;
	/** Says so if the store is set up to drop what it holds. */
	warning?(): Promise<string | undefined>;
}

/** So much is read at once, which neither stalls n8n nor keeps Redis from its other clients. */
export const PAGE = { keys: 500, length: 1024 * 1024 };

/** The keys that are there, with their values. */
export async function* pagesOf(
	store: Store,
	shelf: string,
	keys: string[],
): AsyncGenerator<Array<[string, string]>> {
	for (let start = 0; start < keys.length;) {
		if (start > 0) await nextTurn();
		const wanted = keys.slice(start, start + PAGE.keys);
		const values = await store.page(shelf, wanted);
		start += values.length;
		yield values.flatMap((value, index) => (value === undefined ? [] : [[wanted[index], value]]));
	}
}

export const laterFormat = (place: string, found: unknown): Failure =>
	new Failure(`${place} was written by a later release of n8n-nodes-chaos`, {
		advice: `It has format ${Number(found)}, and this release reads format ${FORMAT}. It was left untouched. Update the package.`,
	});
