// Reads an item's body, and sums it up for the queue.
import { timeInProblemOf } from '../../shared/alerts/normalize';
import { N8N_ERROR } from '../../shared/alerts/senders/n8nError';
import { updateOf } from '../../shared/alerts/senders/watch';
import type { JsonRecord } from '../../shared/json';
import type { Origin, ReadAlert } from '../../shared/message/read/alertItem';
import { headlineOf, kindOf, stillFiringIn } from '../../shared/message/read/alerts';
import { recognize, type Recognized } from '../../shared/message/read/recognize';
import { clipped } from '../../shared/text';
import { hashOf, type AlertSummary, type Body, type WaitingItem, type WholeItem } from './item';

export const UNWRITABLE = 'Something came that could not be written as a message';

/** A notice comes from no execution, and has the number 0. */
export const whereToFind = (execution: number): string =>
	execution === 0 ? '' : `It is in n8n, in execution ${execution}.`;

const LONGEST_IN_SUMMARY = 200;

/** One item that cannot be read must not stop the others, so this never throws. */
export function readJson(
	json: JsonRecord,
	origin: Origin | undefined,
	execution: number,
): Recognized[] {
	try {
		return recognize(json, origin);
	} catch {
		return [{ kind: 'error', json: { error: UNWRITABLE, message: whereToFind(execution) } }];
	}
}

/** The alert that the body begins with, and all else in it. */
export function readBody(
	{ items, origin }: Body,
	execution: number,
	found = items.flatMap((json) => readJson(json, origin, execution)),
): { alert?: ReadAlert; rest: Recognized[] } {
	const [first] = found;
	return first?.kind === 'alert' ? { alert: first.alert, rest: found.slice(1) } : { rest: found };
}

function problemStateOf(alert: ReadAlert, isGuessed: boolean): AlertSummary['problemState'] {
	const { status, key, isTest, neverResolves } = alert;
	if (neverResolves || isTest || status === 'resolved' || (key === null && !isGuessed))
		return undefined;
	if (status === 'updated') return status;
	return isGuessed || status === null ? 'unclear' : 'open';
}

function summaryOf(alert: ReadAlert, title: string | null, isKeyTrusted: boolean): AlertSummary {
	const { headline, summary, severity, status, details, chain, url, occurredAt } = alert;
	const [time, kind] = [timeInProblemOf(alert), kindOf(alert)];
	const words = hashOf(JSON.stringify([headline, summary, status, details, chain, url, title]));
	const hasKey = alert.key !== null && !alert.isTest;
	const isGuessed = alert.keyGrade === 'guessed' || (hasKey && !isKeyTrusted);
	return {
		id: alert.id && clipped(alert.id, LONGEST_IN_SUMMARY),
		headline: clipped(headlineOf(alert), LONGEST_IN_SUMMARY),
		severity,
		kind,
		stillFiring: stillFiringIn(alert),
		update: updateOf(alert),
		occurredAt,
		...(!Number.isNaN(time) && { time }),
		sender: alert.sender,
		...(hasKey && { key: hashOf(String(alert.key)) }),
		...(alert.isTest && { isTest: true }),
		...(isGuessed && { isGuessed }),
		problemState: problemStateOf(alert, isGuessed),
		// Each repeat of a failure links to another execution.
		wording: hashOf(alert.sender === N8N_ERROR ? String(alert.key) : words + severity),
		// The trigger may copy a resolution for each severity that its problem had.
		digest: hashOf(JSON.stringify([words, kind, occurredAt, alert.key, alert.payload])),
	};
}

type Envelope = Omit<WaitingItem, 'size' | 'alert' | 'hasMore' | 'partRank'>;

function sizeOf(body: Body): number {
	try {
		return JSON.stringify(body).length;
	} catch {
		// Storing it will fail too, and say why.
		return 0;
	}
}

/**
 * @param isKeyTrusted false where even a known key cannot place the alert among its problem's others
 * @param found what is in the body, if it has been read already
 */
export function wholeItemOf(
	envelope: Envelope,
	body: Body,
	isKeyTrusted: boolean,
	found?: Recognized[],
): WholeItem {
	const { alert, rest } = readBody(body, envelope.execution, found);
	const item: WaitingItem = {
		...envelope,
		size: sizeOf(body),
		alert: alert && summaryOf(alert, envelope.title, isKeyTrusted),
		hasMore: alert && rest.length > 0 ? true : undefined,
		partRank: body.part?.rank,
	};
	return { item, body };
}

/** As store format 1 has an item: in one value, and with no grade for its key. */
export type ItemOfFormat1 = Envelope & Body;

export const fromFormat1 = ({ items, origin, part, ...envelope }: ItemOfFormat1): WholeItem =>
	wholeItemOf(envelope, { items, origin, part }, false);

/** For an item whose body is gone, as from a store that was emptied. */
export function standInForBody({ alert, execution }: WaitingItem): Body {
	const message = `The Outbox's store has lost the full text. ${whereToFind(execution)}`;
	if (!alert) return { items: [{ error: 'A message could not be sent', message }] };
	const { headline, severity, kind, occurredAt } = alert;
	const status = kind === 'resolved' ? kind : 'triggered';
	return { items: [{ headline, severity, status, occurredAt, summary: message }] };
}
