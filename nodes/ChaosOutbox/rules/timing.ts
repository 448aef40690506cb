// How long to wait between messages, and after a failure.
import type { Cause, Refusal } from './refusal';
import type { OutboxChannel } from './rules';

const SECOND = 1000;

/** What each service publishes for one chat. */
const PACE_MS: Record<OutboxChannel, number> = {
	telegram: SECOND,
	slack: SECOND,
	discord: 2 * SECOND,
	email: SECOND,
	plain: SECOND,
	items: 0,
};

/** A Telegram group's ID is negative, and a channel may go by its name. */
export const isGroupId = (chatId: unknown): boolean => /^\s*[-@]/.test(String(chatId));

/** Telegram takes 20 messages a minute in a group. */
export const paceOf = (channel: OutboxChannel, to: string | null, isGroup: boolean): number =>
	channel === 'telegram' && (isGroup || isGroupId(to)) ? 3 * SECOND : PACE_MS[channel];

/** Failures in a row. It is stored. */
export interface Outage {
	since: number;
	failures: number;
	cause: Cause;
	detail?: string;
	retryAt: number;
}

/** With the time of a try, a message is at most 30 s, or after hours 5 minutes, behind the chat. */
const PAUSE = { first: 5 * SECOND, early: 25 * SECOND, longest: 280 * SECOND };

/** n8n drops the Retry-After header, which is all that Slack sends. */
const UNSTATED_WAIT_MS = 30 * SECOND;

/** The chat's clock is not ours. */
const WAIT_MARGIN_MS = 200;

/** After so many, a chat that keeps asking for short waits is treated as down. */
const TRUSTED_WAITS = 5;

export function afterFailure(before: Outage | undefined, refusal: Refusal, now: number): Outage {
	const { cause, detail, waitMs } = refusal;
	const since = before?.since ?? now;
	const failures = (before?.failures ?? 0) + 1;
	// Every failed try starts the error workflow, so tries get rarer as the outage gets older.
	const ceiling = Math.min(Math.max(PAUSE.early, (now - since) / 6), PAUSE.longest);
	const backoff = Math.min(PAUSE.first * 2 ** (failures - 1), ceiling);
	const pause =
		waitMs === undefined
			? Math.max(backoff, cause === 'busy' ? UNSTATED_WAIT_MS : 0)
			: Math.max(waitMs + WAIT_MARGIN_MS, failures > TRUSTED_WAITS ? backoff : 0);
	return { since, failures, cause, detail, retryAt: Math.ceil(now + pause) };
}
