// How long each source has gone without a good check. It knows nothing of n8n, a store or a clock.
import type { CheckRecord } from '../../shared/store/sourceRecords';

/** With no limit set, a source counts as blind once its checks have failed for this long. */
export const USUAL_LIMIT_MS = 15 * 60_000;

/** Of one source. It is stored. */
export interface Silence {
	/** When the Outbox first knew of the source. */
	watchedSince: number;
	goodAt?: number;
	failingSince?: number;
	/** The limit counts from here: the last good check, or a start of the Outbox after it. */
	countsFrom: number;
	/** Since the last good check. */
	wasRestarted?: boolean;
	/** The item that says that it is blind. It stays set once that is sent. */
	noticeId?: string;
	/** That item was given up unsent. */
	isNoticeLost?: boolean;
}

export const firstSilence = (now: number): Silence => ({ watchedSince: now, countsFrom: now });

/**
 * A check that fell due while n8n was down is no fault, so the count starts again. But only once,
 * or an n8n that keeps restarting would never tell.
 */
export const afterRestart = (silence: Silence, downMs: number, now: number): Silence => ({
	...silence,
	countsFrom: silence.wasRestarted ? Math.min(silence.countsFrom + downMs, now) : now,
	wasRestarted: true,
});

export function afterCheck(silence: Silence, record: CheckRecord | undefined): Silence {
	if (!record) return silence;
	const { goodAt = 0, failingSince } = record;
	if (goodAt <= (silence.goodAt ?? 0)) {
		return { ...silence, failingSince: silence.failingSince ?? failingSince };
	}
	const { watchedSince, countsFrom, noticeId } = silence;
	return { watchedSince, noticeId, goodAt, failingSince, countsFrom: Math.max(goodAt, countsFrom) };
}

/** @param limitMs without one, only checks that fail count, as nobody said how often they are due */
export function isPastLimit(
	{ countsFrom, failingSince = Infinity }: Silence,
	limitMs: number | undefined,
	now: number,
): boolean {
	return limitMs === undefined
		? now - Math.max(failingSince, countsFrom) >= USUAL_LIMIT_MS
		: now - countsFrom >= limitMs;
}
