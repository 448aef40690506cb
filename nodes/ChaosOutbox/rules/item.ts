// What waits in an Outbox. These types are stored as they are, so their fields are a format.
import { createHash } from 'node:crypto';

import type { Update } from '../../shared/alerts/senders/watch';
import type { Severity } from '../../shared/alerts/severity';
import { counted, joined } from '../../shared/alerts/wording';
import type { JsonRecord } from '../../shared/json';
import type { ChannelName, Part } from '../../shared/message/message';
import type { Origin } from '../../shared/message/read/alertItem';
import type { Kind } from '../../shared/message/read/alerts';
import type { Rules } from './rules';

export interface Address {
	to: string | null;
	/** 'To' was typed and not an expression, so correcting it also redirects what waits. */
	isToFixed: boolean;
	title: string | null;
	/** The one address of an email's several that has not got it yet. */
	onlyTo?: string;
	/** The Outbox made it, so it goes to whoever gets the notices now. */
	isNotice?: boolean;
}

export function recipientOf({ to, isToFixed, isNotice }: Address, rules: Rules): string | null {
	if (isNotice) return rules.noticesTo;
	return isToFixed || to === null ? (rules.fixedTo ?? to) : to;
}

/** The run of the Outbox that received some items. */
export interface Arrival {
	/** Sorts by time. */
	run: string;
	/** n8n numbers executions as their alerts come in, even if they then overtake each other. */
	execution: number;
	receivedAt: number;
	/** When the execution began, or for a retry, the one that it repeats. */
	startedAt?: number;
	/** Brought by Retry. It is `ofUnknownAge` if n8n does not say when the first execution began. */
	retry?: 'dated' | 'ofUnknownAge';
	/** When it was tried anew, after it was given up or its execution failed. */
	requeuedAt?: number;
	timeZone: string;
	/** Why the Outbox before this one could not send it. */
	note?: string;
}

/** As much of an alert as it takes to decide when, and with which others, it is sent. */
export interface AlertSummary {
	id: string | null;
	/** Cut short. */
	headline: string;
	severity: Severity;
	kind: Kind;
	/** For an alert that ended while the same thing fires at this severity. */
	stillFiring?: Severity;
	update?: Update;
	occurredAt: string | null;
	/** Its own time, where that can put it in order. */
	time?: number;
	sender: string;
	/** Hashed. A test has none, as it must not change how a real problem stands. */
	key?: string;
	isTest?: boolean;
	/** Nothing but a guess says which problem it is about. */
	isGuessed?: boolean;
	/** None for a resolution, and for an event that nothing ends. */
	problemState?: 'open' | 'updated' | 'unclear';
	/** The same for alerts that read alike. */
	wording: string;
	/** The same for an exact repeat. */
	digest: string;
}

/**
 * One alert, one item for the channel `items`, or a run's answers and rows. It is small whatever
 * its body's size, so that a long queue fits in memory.
 */
export interface WaitingItem extends Address, Arrival {
	/** Sorts by arrival. */
	id: string;
	/** The worst in its run, which lets an answer about an alert through quiet hours with it. */
	severity: Severity;
	/** Of its body, in characters. */
	size: number;
	alert?: AlertSummary;
	/** An answer or an error came in the alert's item. */
	hasMore?: boolean;
	/** Set if the body is a written part. */
	partRank?: number;
	/** It has left by Not Delivered. */
	isPassedOn?: boolean;
}

/** A message that is written already, such as the rest of one whose first part was sent. */
export interface WrittenPart {
	written: Part;
	channel: ChannelName;
	rank: number;
	alertIds: string[];
}

/** Stays in the store until its message is written. */
export interface Body {
	items: JsonRecord[];
	/** Of an alert whose trigger is known. */
	origin?: Origin;
	part?: WrittenPart;
}

export interface WholeItem {
	item: WaitingItem;
	body: Body;
}

export const hashOf = (text: string): string =>
	createHash('sha256').update(text).digest('base64url').slice(0, 22);

export const sortable = (count: number): string => count.toString(36).padStart(5, '0');

export const byId = (a: { id: string }, b: { id: string }): number =>
	a.id < b.id ? -1 : Number(a.id > b.id);

export interface Count {
	alerts: number;
	others: number;
}

export const NONE: Count = { alerts: 0, others: 0 };

export const isAny = ({ alerts, others }: Count): boolean => alerts + others > 0;

export function countOf(items: WaitingItem[], before = NONE): Count {
	const alerts = items.filter(({ alert }) => alert).length;
	return { alerts: before.alerts + alerts, others: before.others + items.length - alerts };
}

/** Such as "3 alerts and 1 other message". Empty for none. */
export const countInWords = ({ alerts, others }: Count): string =>
	joined(
		' and ',
		alerts > 0 && counted(alerts, 'alert'),
		others > 0 && counted(others, alerts > 0 ? 'other message' : 'message'),
	);
