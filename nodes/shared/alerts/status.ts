import type { Json } from '../json';
import { wordOf } from './severity';

export const STATUSES = ['triggered', 'acknowledged', 'updated', 'resolved'] as const;
export type Status = (typeof STATUSES)[number];

/** These mean good news wherever they stand. */
const PLAINLY_RESOLVED = 'resolved resolve recovered healthy operational';

/** These do only as a status. A price can be up, and a lost dispute is closed. */
const RESOLVED_AS_A_STATUS = 'ok normal closed fixed up recovery cleared';

const WORDS: Record<Status, string> = {
	triggered:
		'triggered trigger fired firing alert alerting alarm critical error warning open opened reopened down failed failing failure problem degraded investigating',
	acknowledged: 'acknowledged acknowledge ack acked',
	updated: 'updated update status_changed snoozed suppressed paused resumed identified monitoring',
	resolved: `${PLAINLY_RESOLVED} ${RESOLVED_AS_A_STATUS}`,
};

const STATUS_BY_WORD = new Map(
	STATUSES.flatMap((status) => WORDS[status].split(' ').map((word) => [word, status])),
);

const AMBIGUOUS_WORDS = new Set([...RESOLVED_AS_A_STATUS.split(' '), 'completed']);

/** For the value of a status field. */
export const statusOf = (value: Json | undefined): Status | undefined =>
	STATUS_BY_WORD.get(wordOf(value));

/** For a word that stands anywhere else. */
export const certainStatusOf = (value: Json | undefined): Status | undefined =>
	AMBIGUOUS_WORDS.has(wordOf(value)) ? undefined : statusOf(value);

export const endingOf = (event: Json | undefined): string => wordOf(event).split('.').pop() ?? '';

/** Senders end their event names in much the same words. Any other may well be a problem. */
export function statusOfEvent(event: Json | undefined): Status | undefined {
	if (wordOf(event) === '' || AMBIGUOUS_WORDS.has(endingOf(event))) return undefined;
	return statusOf(endingOf(event)) ?? 'triggered';
}
