// A problem is the alerts that share a known key, as it begins, changes and ends.
import type { Kind } from '../../shared/message/read/alerts';
import { byId, hashOf, type AlertSummary, type WaitingItem } from './item';

export type WaitingAlert = WaitingItem & { alert: AlertSummary };

export const isAlert = (item: WaitingItem): item is WaitingAlert => item.alert !== undefined;

export const isResolved = ({ alert }: WaitingAlert): boolean => alert.kind === 'resolved';

type Arrived = Pick<WaitingItem, 'id' | 'execution' | 'receivedAt' | 'startedAt' | 'retry'>;

/** The newest alert of a problem that has left the queue. It is stored. */
export interface LastNotified extends Arrived {
	/** Its own time or, if it has none, the latest that the problem had when it came. */
	at: number;
	kind: Kind;
	digest?: string;
	sentAt: number;
	wasUrgent: boolean;
	/** The reader does not have all of the problem's alerts, so no cooldown applies. */
	isIncomplete: boolean;
	/** Set while it is open: its headline if there is a daily check-in, and otherwise no text. */
	open?: string;
}

export interface Problem {
	/** None for an alert that stands alone, or with only its exact repeats. */
	key?: string;
	notified?: LastNotified;
	/** Older than what the reader last heard. */
	outdated: WaitingAlert[];
	/** The others, oldest first. */
	fresh: WaitingAlert[];
	/** How things stand, by the newest alert. */
	standing: Kind;
	/** Each alert's place in time, as for `LastNotified.at`. */
	timeOf(alert: WaitingAlert): number;
}

export type NotifiedOf = (key: string | undefined) => LastNotified | undefined;

export const knownKeyOf = ({ alert }: WaitingItem): string | undefined =>
	alert?.isGuessed ? undefined : alert?.key;

/** Any of a sender's alerts with guessed keys may be about one problem. The last is kept under this. */
export const keyOfGuesses = ({ sender }: AlertSummary): string => hashOf(`guesses of ${sender}`);

/** Beyond this, executions did not overtake each other, and their numbers may have begun anew. */
const OVERTAKING_MS = 60_000;

/** A time further ahead is a mistake, and would make all that follows look outdated. */
const MOST_AHEAD_MS = 24 * 60 * 60 * 1000;

export function inArrivalOrder(a: Arrived, b: Arrived): number {
	// A retry has a new number, and takes the place of the execution that it repeats.
	if (a.retry || b.retry) {
		return (a.startedAt ?? a.receivedAt) - (b.startedAt ?? b.receivedAt) || byId(a, b);
	}
	const areClose = Math.abs(a.receivedAt - b.receivedAt) < OVERTAKING_MS;
	return (areClose ? a.execution - b.execution : 0) || byId(a, b);
}

export const isBefore = (alert: Arrived, at: number, notified: LastNotified | undefined): boolean =>
	notified !== undefined && (at - notified.at || inArrivalOrder(alert, notified)) < 0;

const ownTimeOf = ({ alert: { time = Infinity, isGuessed }, receivedAt }: WaitingAlert) =>
	!isGuessed && time <= receivedAt + MOST_AHEAD_MS ? time : undefined;

function timesOf(alerts: WaitingAlert[], latest: number): Problem['timeOf'] {
	const times = new Map<WaitingAlert, number>();
	for (const alert of alerts) {
		const time = ownTimeOf(alert) ?? latest;
		times.set(alert, time);
		latest = Math.max(latest, time);
	}
	return (alert) => times.get(alert) ?? latest;
}

/** @param alerts at least one, by arrival */
export function problemOf(alerts: WaitingAlert[], notifiedOf: NotifiedOf): Problem {
	const key = knownKeyOf(alerts[0]);
	const notified = notifiedOf(key);
	const before = notified?.at ?? 0;
	const timeOf =
		alerts.length > 1
			? timesOf(alerts, before)
			: (alert: WaitingAlert) => ownTimeOf(alert) ?? before;
	const inOrder = alerts.length > 1 ? alerts.toSorted((a, b) => timeOf(a) - timeOf(b)) : alerts;
	const outdated = notified
		? inOrder.filter((alert) => isBefore(alert, timeOf(alert), notified))
		: [];
	const fresh =
		outdated.length > 0
			? inOrder.filter((alert) => !isBefore(alert, timeOf(alert), notified))
			: inOrder;
	const standing = fresh.at(-1)?.alert.kind ?? notified?.kind ?? 'unknown';
	return { key, notified, outdated, fresh, standing, timeOf };
}

/** The fresh alerts since the problem last ended. None, if it is over. */
export const stillOpen = ({ fresh }: Problem): WaitingAlert[] =>
	fresh.slice(fresh.findLastIndex(isResolved) + 1);

/** How often the problem ended since the reader last heard of it. */
export function timesEnded({ fresh, notified }: Problem): number {
	const wasOpen = (index: number) =>
		index > 0 ? !isResolved(fresh[index - 1]) : notified?.kind !== 'resolved';
	return fresh.filter((alert, index) => isResolved(alert) && wasOpen(index)).length;
}

/**
 * By first arrival: each problem, each run of exact repeats with nothing else of their sender's
 * guesses between them, and each other item.
 */
export function byProblem(waiting: WaitingItem[]): WaitingItem[][] {
	const groups: WaitingItem[][] = [];
	const byKey = new Map<string, WaitingItem[]>();
	for (const item of waiting.toSorted(inArrivalOrder)) {
		const { alert } = item;
		const name = alert?.isGuessed ? ` ${alert.sender}` : alert?.key;
		const group = name === undefined ? undefined : byKey.get(name);
		if (group && (!alert?.isGuessed || group[0].alert?.digest === alert.digest)) {
			group.push(item);
			continue;
		}
		groups.push([item]);
		if (name !== undefined) byKey.set(name, groups[groups.length - 1]);
	}
	return groups;
}

/** With a guessed key: whether a later alert, which may be about the same problem, went first. */
export function mayBeOutdated(each: WaitingAlert, notifiedOf: NotifiedOf): boolean {
	if (!each.alert.isGuessed) return false;
	const heard = [keyOfGuesses(each.alert), each.alert.key].flatMap((key) => notifiedOf(key) ?? []);
	return each.retry === 'ofUnknownAge' || heard.some((last) => inArrivalOrder(each, last) < 0);
}
