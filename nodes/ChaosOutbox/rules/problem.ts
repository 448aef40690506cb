// A problem is the alerts that share a key, as it begins, changes and ends.
import { createHash } from 'node:crypto';

import { timeInStoryOf, type Normalized } from '../../shared/alerts/normalize';
import { kindOf, type Kind } from '../../shared/message/read/alerts';
import { byId, type StoredItem, type WaitingItem } from './item';

/** Where an alert stands in its problem. */
export interface Position extends Pick<StoredItem, 'id' | 'execution' | 'receivedAt'> {
	/** Its own time or, if it has none, the latest that the problem had when it came. */
	at: number;
}

export interface WaitingAlert extends WaitingItem {
	alert: Normalized;
	position: Position;
}

/** The newest word of a problem that has left the queue. It is stored, and holds no text. */
export interface LastNotified extends Position {
	kind: Kind;
	sentAt: number;
	wasUrgent: boolean;
	/** The reader does not have the whole problem, so no cooldown applies. */
	isIncomplete: boolean;
}

export interface Problem {
	key?: string;
	notified?: LastNotified;
	/** Older than what was told. */
	outdated: WaitingAlert[];
	/** The others, oldest first. */
	fresh: WaitingAlert[];
	/** How things stand, by the newest word. */
	standing: Kind;
}

export const hashOf = (text: string): string =>
	createHash('sha256').update(text).digest('base64url').slice(0, 22);

/** A test alert must not change how a real problem stands. */
export const problemKeyOf = ({ alert }: WaitingItem): string | undefined =>
	alert?.key && !alert.isTest ? hashOf(alert.key) : undefined;

/** Beyond this, executions did not overtake each other, and their numbers may have begun anew. */
const OVERTAKING_MS = 60_000;

/** A time further ahead is a mistake, and would make all that follows look outdated. */
const MOST_AHEAD_MS = 24 * 60 * 60 * 1000;

export function inProblemOrder(a: Position, b: Position): number {
	const areClose = Math.abs(a.receivedAt - b.receivedAt) < OVERTAKING_MS;
	return a.at - b.at || (areClose ? a.execution - b.execution : 0) || byId(a, b);
}

export const isResolved = ({ alert }: WaitingAlert): boolean => alert.status === 'resolved';

/** @param waiting alerts of one key, at least one, by arrival */
export function problemOf(waiting: WaitingItem[], notified?: LastNotified): Problem {
	let latest = notified?.at ?? 0;
	const alerts = waiting.flatMap(({ stored, alert, rest }): WaitingAlert[] => {
		if (!alert) return [];
		const { id, execution, receivedAt } = stored;
		const own = timeInStoryOf(alert);
		const at = own <= receivedAt + MOST_AHEAD_MS ? own : latest;
		latest = Math.max(latest, at);
		return [{ stored, alert, rest, position: { at, id, execution, receivedAt } }];
	});
	alerts.sort((a, b) => inProblemOrder(a.position, b.position));
	const isOutdated = ({ position }: WaitingAlert) =>
		notified && inProblemOrder(position, notified) < 0;
	const fresh = alerts.filter((each) => !isOutdated(each));
	const newest = fresh.at(-1);
	return {
		key: problemKeyOf(waiting[0]),
		notified,
		outdated: alerts.filter(isOutdated),
		fresh,
		standing: newest ? kindOf(newest.alert) : (notified?.kind ?? 'unknown'),
	};
}

/** The fresh alerts since the problem last ended. None, if it is over. */
export const stillOpen = ({ fresh }: Problem): WaitingAlert[] =>
	fresh.slice(fresh.findLastIndex(isResolved) + 1);

/** How often the problem ended since the reader last heard of it. */
export function timesEnded({ fresh, notified }: Problem): number {
	const wasOpen = (index: number) =>
		index > 0 ? !isResolved(fresh[index - 1]) : notified?.kind !== 'resolved';
	return fresh.filter((each, index) => isResolved(each) && wasOpen(index)).length;
}
