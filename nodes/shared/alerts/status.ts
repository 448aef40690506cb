import { firstText, type Json } from '../json';
import { wordOf } from './severity';
import { inWords } from './wording';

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

const ENDS_RESOLVED = / (resolved|recovered|healthy|operational)$/;
const DENIES = /\b(not|never|cannot)\b|\b(non|un|no|be|being|partially|partly) \w+$/;

/** As in monitor_recovered, ALERT_RESOLVED and alertResolved. A sentence is no name. */
function namesAnEnd(value: Json | undefined): boolean {
	if (!/^[\w.:/-]{1,100}$/.test(wordOf(value))) return false;
	const words = inWords(value).replace(/[:/]/g, ' ');
	return ENDS_RESOLVED.test(words) && !DENIES.test(words);
}

/** For the value of a status field. */
export const statusOf = (value: Json | undefined): Status | undefined =>
	STATUS_BY_WORD.get(wordOf(value)) ?? (namesAnEnd(value) ? 'resolved' : undefined);

/** For a word that stands anywhere else. */
export const certainStatusOf = (value: Json | undefined): Status | undefined =>
	AMBIGUOUS_WORDS.has(wordOf(value)) ? undefined : statusOf(value);

/** In its own letter case, which may be all that parts its words. */
export const endingOf = (event: Json | undefined): string =>
	firstText(event)?.trim().split('.').pop() ?? '';

/** Senders end their event names in much the same words. Any other may well be a problem. */
export function statusOfEvent(event: Json | undefined): Status | undefined {
	if (wordOf(event) === '' || AMBIGUOUS_WORDS.has(wordOf(endingOf(event)))) return undefined;
	return statusOf(endingOf(event)) ?? 'triggered';
}
