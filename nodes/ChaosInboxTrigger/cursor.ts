// The trigger's place in the inbox. Alerts' times are Chaos's, so n8n's clock need not agree.
import type { Entry, PagePrint } from './inbox';

/** Users' databases hold this shape, so it may only gain fields. */
export type Cursor = {
	/** Nothing from before this time is new. */
	floor: number;
	/** The time of each alert since then that is dealt with, or null if it has none. */
	seen: Record<string, number | null>;
	/** By n8n's clock, like `lateUntil`. Release 0.2.0 stored none of the fields below. */
	savedAt: number;
	/** Until then, a late alert may still turn up among those that are seen. */
	lateUntil?: number;
	/** Where the last reading ended, if it took several pages. */
	lastPage?: PagePrint;
	account?: AccountSigns;
	/** An export holds the cursor, so another workflow may come to have it. */
	workflowId?: string;
};

/** Fingerprints of the Base URL and the API key. */
export type Login = { host: string; key: string };

/** What the inbox looked like when it was last read. It is stored, so it may only gain fields. */
export type AccountSigns = Login & {
	/** The time of each of its newest alerts. */
	alerts: Cursor['seen'];
	/** Fingerprints of the `userId` in those alerts. */
	users: string[];
};

/** How long after its time an alert may still turn up in the inbox. */
const LATENESS_MS = 10 * 60 * 1000;
/** The value of `lateUntil` once a reading after that time has found nothing. */
const OVER = 0;
const MAX_SEEN = 2000;
export const DAY_MS = 24 * 60 * 60 * 1000;

const latestOf = (times: Array<number | null | undefined>, least: number, now: number): number =>
	// One alert with a time in the future must not hide those that come before then.
	times.reduce<number>(
		(latest, time) => (time && time <= now ? Math.max(latest, time) : latest),
		least,
	);

export const isNew = ({ floor, seen }: Cursor, { key, time = floor }: Entry): boolean =>
	time >= floor && !Object.hasOwn(seen, key);

const lateUntilOf = ({ lateUntil, savedAt }: Cursor): number => lateUntil ?? savedAt + LATENESS_MS;

export const mayGetLateAlerts = (cursor: Cursor, now: number): boolean => now < lateUntilOf(cursor);

/** In a newest-first inbox, whether no new alert can stand beyond the last that was read. */
export function canStopPaging(cursor: Cursor, last: Entry, read: Entry[], now: number): boolean {
	if (last.time === undefined) return false;
	if (last.time < cursor.floor) return true;
	if (cursor.lateUntil !== OVER || read.some((entry) => isNew(cursor, entry))) return false;
	// Among alerts of the same moment, a new one may stand anywhere.
	return last.time < latestOf(Object.values(cursor.seen), cursor.floor, now);
}

export const newestTime = (entries: Entry[], now: number): number =>
	latestOf(
		entries.map(({ time }) => time),
		0,
		now,
	);

export const timesByKey = (entries: Entry[]): Cursor['seen'] =>
	Object.fromEntries(entries.map(({ key, time }) => [key, time ?? null]));

/** @param readAt when the reading that found these new entries began */
export function advanced(cursor: Cursor, entries: Entry[], now: number, readAt = now): Cursor {
	const all = { ...cursor.seen, ...timesByKey(entries) };
	const floor = Math.max(cursor.floor, latestOf(Object.values(all), 0, now) - LATENESS_MS);
	const kept = Object.entries(all)
		.filter(([, time]) => (time ?? floor) >= floor)
		.sort(([, a], [, b]) => (b ?? Number.MAX_SAFE_INTEGER) - (a ?? Number.MAX_SAFE_INTEGER));
	const firstDropped = kept.at(MAX_SEEN)?.[1];
	const lateUntil = mayGetLateAlerts(cursor, readAt) ? lateUntilOf(cursor) : OVER;
	return {
		...cursor,
		lateUntil: entries.length > 0 ? now + LATENESS_MS : lateUntil,
		floor: firstDropped ? Math.min(firstDropped + 1, now) : floor,
		seen: Object.fromEntries(kept.slice(0, MAX_SEEN)),
		savedAt: Math.max(now, cursor.savedAt + 1),
	};
}

export const startingAfter = (entries: Entry[], now: number): Cursor =>
	advanced({ floor: newestTime(entries, now), seen: {}, savedAt: now }, entries, now);
