import type { Json } from '../json';
import { wordOf } from './severity';

const STATUSES = ['triggered', 'acknowledged', 'updated', 'resolved'] as const;
export type Status = (typeof STATUSES)[number];

const WORDS: Record<Status, string> = {
	triggered:
		'triggered trigger fired firing alert alerting alarm critical error warning open opened reopened down failed failing failure problem degraded investigating',
	acknowledged: 'acknowledged acknowledge ack acked',
	updated: 'updated update status_changed snoozed suppressed paused resumed identified monitoring',
	resolved:
		'resolved resolve ok normal closed fixed up recovered recovery cleared healthy operational completed',
};

const STATUS_BY_WORD = new Map(
	STATUSES.flatMap((status) => WORDS[status].split(' ').map((word) => [word, status])),
);

export const statusOf = (value: Json | undefined): Status | undefined =>
	STATUS_BY_WORD.get(wordOf(value));

/** Senders end their event names in much the same words. Any other may well be a problem. */
export function statusOfEvent(event: Json | undefined): Status | undefined {
	const name = wordOf(event);
	return name === '' ? undefined : (statusOf(name.split('.').pop()) ?? 'triggered');
}
