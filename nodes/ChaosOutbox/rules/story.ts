// A story is the alerts that share a key: one problem, as it begins, changes and ends.
import { createHash } from 'node:crypto';

import { timeInStoryOf, type Normalized } from '../../shared/alerts/normalize';
import { kindOf, type Kind } from '../../shared/message/read/alerts';
import { byId, type Entry, type Held } from './entry';

/** Where an alert stands in its story. */
export interface Position extends Pick<Entry, 'id' | 'execution' | 'receivedAt'> {
	/** Its own time or, if it has none, the latest that the story had when it came. */
	at: number;
}

export interface Report extends Held {
	alert: Normalized;
	position: Position;
}

/** The newest word of a story that has left the queue. It is stored, and holds no text. */
export interface Told extends Position {
	kind: Kind;
	sentAt: number;
	wasUrgent: boolean;
	/** The reader does not have the whole story, so no cooldown applies. */
	isIncomplete: boolean;
}

export interface Story {
	key?: string;
	told?: Told;
	/** Older than what was told. */
	outdated: Report[];
	/** The others, oldest first. */
	fresh: Report[];
	/** How things stand, by the newest word. */
	standing: Kind;
}

export const hashOf = (text: string): string =>
	createHash('sha256').update(text).digest('base64url').slice(0, 22);

/** A test alert must not change how a real problem stands. */
export const storyKeyOf = ({ alert }: Held): string | undefined =>
	alert?.key && !alert.isTest ? hashOf(alert.key) : undefined;

/** Beyond this, executions did not overtake each other, and their numbers may have begun anew. */
const OVERTAKING_MS = 60_000;

/** A time further ahead is a mistake, and would make all that follows look outdated. */
const MOST_AHEAD_MS = 24 * 60 * 60 * 1000;

export function inStoryOrder(a: Position, b: Position): number {
	const areClose = Math.abs(a.receivedAt - b.receivedAt) < OVERTAKING_MS;
	return a.at - b.at || (areClose ? a.execution - b.execution : 0) || byId(a, b);
}

export const isResolved = ({ alert }: Report): boolean => alert.status === 'resolved';

/** @param held alerts of one key, at least one, by arrival */
export function storyOf(held: Held[], told?: Told): Story {
	let latest = told?.at ?? 0;
	const reports = held.flatMap(({ entry, alert, rest }): Report[] => {
		if (!alert) return [];
		const { id, execution, receivedAt } = entry;
		const own = timeInStoryOf(alert);
		const at = own <= receivedAt + MOST_AHEAD_MS ? own : latest;
		latest = Math.max(latest, at);
		return [{ entry, alert, rest, position: { at, id, execution, receivedAt } }];
	});
	reports.sort((a, b) => inStoryOrder(a.position, b.position));
	const isOutdated = ({ position }: Report) => told && inStoryOrder(position, told) < 0;
	const fresh = reports.filter((report) => !isOutdated(report));
	const newest = fresh.at(-1);
	return {
		key: storyKeyOf(held[0]),
		told,
		outdated: reports.filter(isOutdated),
		fresh,
		standing: newest ? kindOf(newest.alert) : (told?.kind ?? 'unknown'),
	};
}

/** The fresh reports since the problem last ended. None, if it is over. */
export const stillOpen = ({ fresh }: Story): Report[] =>
	fresh.slice(fresh.findLastIndex(isResolved) + 1);

/** How often the problem ended since the reader last heard of it. */
export function timesEnded({ fresh, told }: Story): number {
	const wasOpen = (index: number) =>
		index > 0 ? !isResolved(fresh[index - 1]) : told?.kind !== 'resolved';
	return fresh.filter((report, index) => isResolved(report) && wasOpen(index)).length;
}
