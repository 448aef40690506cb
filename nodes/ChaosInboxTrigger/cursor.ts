// The trigger's place in the inbox. Its times are Chaos's, so n8n's clock need not agree.
import type { Entry } from './inbox';

/** Users' databases hold this shape, so it may only gain fields. */
export type Cursor = {
	/** Nothing from before this time is new. */
	floor: number;
	/** The time of each alert since then that is dealt with, or null if it has none. */
	seen: Record<string, number | null>;
	savedAt: number;
};

/** How long after its time an alert may still turn up in the inbox. */
const LATENESS_MS = 10 * 60 * 1000;
const MAX_SEEN = 2000;

const latestOf = (times: Array<number | null | undefined>, least: number, now: number): number =>
	// One alert with a time in the future must not hide those that come before then.
	times.reduce<number>(
		(latest, time) => (time && time <= now ? Math.max(latest, time) : latest),
		least,
	);

export const isNew = ({ floor, seen }: Cursor, { key, time = floor }: Entry): boolean =>
	time >= floor && !Object.hasOwn(seen, key);

/** In a newest-first inbox, whether all that lies beyond the entry has been seen. */
export function reaches(cursor: Cursor, last: Entry, now: number): boolean {
	if (last.time === undefined || isNew(cursor, last)) return false;
	// Among alerts of the same moment, a new one may stand anywhere.
	return last.time < latestOf(Object.values(cursor.seen), cursor.floor, now);
}

export const startOf = (entries: Entry[], now: number): number =>
	latestOf(
		entries.map(({ time }) => time),
		0,
		now,
	);

export function advanced(cursor: Cursor, entries: Entry[], now: number): Cursor {
	const all = {
		...cursor.seen,
		...Object.fromEntries(entries.map(({ key, time }) => [key, time ?? null])),
	};
	const floor = Math.max(cursor.floor, latestOf(Object.values(all), 0, now) - LATENESS_MS);
	const kept = Object.entries(all)
		.filter(([, time]) => (time ?? floor) >= floor)
		.sort(([, a], [, b]) => (b ?? Number.MAX_SAFE_INTEGER) - (a ?? Number.MAX_SAFE_INTEGER));
	const firstDropped = kept.at(MAX_SEEN)?.[1];
	return {
		floor: firstDropped ? Math.min(firstDropped + 1, now) : floor,
		seen: Object.fromEntries(kept.slice(0, MAX_SEEN)),
		savedAt: Math.max(now, cursor.savedAt + 1),
	};
}

export const startingAfter = (entries: Entry[], now: number): Cursor =>
	advanced({ floor: startOf(entries, now), seen: {}, savedAt: now }, entries, now);
