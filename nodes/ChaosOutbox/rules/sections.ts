// A section is the least that a message can hold: one paragraph about a problem, or one answer.
import { KINDS, type Kind } from '../../shared/message/read/alerts';
import type { WaitingItem } from './item';
import {
	isResolved,
	stillOpen,
	timesEnded,
	type WaitingAlert,
	type LastNotified,
	type Problem,
} from './problem';

export interface Section {
	/** What leaves the queue once this is sent. */
	items: WaitingItem[];
	/** Lower goes first. */
	rank: number;
	/** None for an answer, rows or the later part of a long message. */
	problem?: Problem;
	/** Alerts that say the same. The last one is written out. */
	shown: WaitingAlert[];
	/** Set if a newer alert than `shown` exists. The banner is then this one. */
	standing?: Kind;
	/** What has ended or been replaced, by headline. Each gets a line. */
	earlier: WaitingAlert[][];
	timesEnded: number;
	/** It leaves the queue with no message. */
	isCopy?: boolean;
}

export const sectionOf = (
	items: WaitingItem[],
	rank: number,
	more?: Partial<Section>,
): Section => ({
	items,
	rank,
	shown: [],
	earlier: [],
	timesEnded: 0,
	...more,
});

/** After every alert. */
export const RANK_OF_OTHERS = KINDS.length;

const RANK_OF_COPIES = KINDS.indexOf('resolved');

const EARLIER_LINES = 10;

/** In the order of each group's last alert, so that the newest word comes last. */
function grouped(alerts: WaitingAlert[], nameOf: (each: WaitingAlert) => string): WaitingAlert[][] {
	if (alerts.length < 2) return alerts.map((each) => [each]);
	const groups = new Map<string, WaitingAlert[]>();
	for (const each of alerts) {
		const name = nameOf(each);
		const group = groups.get(name) ?? [];
		group.push(each);
		groups.delete(name);
		groups.set(name, group);
	}
	return [...groups.values()];
}

const wordingOf = ({ alert }: WaitingAlert) => alert.wording;

const earlierLineOf = ({ alert }: WaitingAlert) => `${alert.kind} ${alert.headline}`;

/** One execution's resolution that was routed here by two severities, and has been sent once. */
const isCopyOf = (last: LastNotified | undefined, each: WaitingAlert): boolean =>
	isResolved(each) &&
	each.execution === last?.execution &&
	each.alert.digest === last.digest &&
	!last.isIncomplete;

/** A problem that is still open counts for as bad as it has been. */
const rankOf = ({ outdated, fresh, standing }: Problem): number =>
	[...outdated, ...fresh].reduce(
		(worst, { alert }) =>
			standing === 'resolved' ? worst : Math.min(worst, KINDS.indexOf(alert.kind)),
		KINDS.indexOf(standing),
	);

/** Reminders that a newer alert of their problem has made needless. */
const staleRemindersOf = ({ outdated, fresh }: Problem): Set<WaitingAlert> =>
	new Set([...outdated, ...fresh.slice(0, -1)].filter(({ alert }) => alert.update === 'reminder'));

/** @param last what the reader heard right before it */
export function sectionsOfProblem(problem: Problem, last = problem.notified): Section[] {
	const { fresh, outdated, standing } = problem;
	const alerts = outdated.length > 0 ? [...outdated, ...fresh] : fresh;
	if (alerts.every((each) => isCopyOf(last, each)))
		return [sectionOf(alerts, RANK_OF_COPIES, { isCopy: true })];
	// Most problems are one alert, and a long queue is sorted anew whenever something arrives.
	if (alerts.length === 1 && fresh.length === 1) {
		const rank = KINDS.indexOf(standing);
		return [{ items: fresh, rank, problem, shown: fresh, earlier: [], timesEnded: 0 }];
	}
	const isOver = standing === 'resolved';
	const newestDigest = fresh.at(-1)?.alert.digest;
	const lastOther = fresh.findLastIndex(({ alert }) => alert.digest !== newestDigest);
	const open = stillOpen(problem);
	const lastUpdate = open.findLastIndex(({ alert }) => alert.update);
	const stale = staleRemindersOf(problem);
	const isNeeded = (each: WaitingAlert) => !stale.has(each);
	const current = isOver ? fresh.slice(lastOther + 1) : open.slice(Math.max(lastUpdate, 0));
	// Under a key that stays open, such as a wallet's, a late alert is still news of its own.
	const late = isOver ? [] : outdated.filter((each) => !isResolved(each) && isNeeded(each));
	const past = [
		...(isOver ? outdated : outdated.filter(isResolved)),
		...fresh.slice(0, fresh.length - current.length),
	].filter(isNeeded);
	const rank = rankOf(problem);
	const section = (shown: WaitingAlert[], { earlier = [], ...more }: Partial<Section> = {}) =>
		sectionOf([...earlier.flat(), ...shown], rank, { problem, shown, earlier, ...more });
	const lines = grouped(past, earlierLineOf);
	const newest = grouped(current.filter(isNeeded), isOver ? earlierLineOf : wordingOf).map(
		(shown, index) =>
			index > 0
				? section(shown)
				: section(shown, {
						earlier: lines.splice(-EARLIER_LINES),
						timesEnded: timesEnded(problem),
					}),
	);
	const older = grouped(late, wordingOf).map((shown) => section(shown, { standing }));
	for (let start = 0; start < lines.length; start += EARLIER_LINES) {
		const earlier = lines.slice(start, start + EARLIER_LINES);
		older.push(section(earlier.pop() ?? [], { earlier, standing }));
	}
	const dropped = stale.size > 0 ? [sectionOf([...stale], rank, { isCopy: true })] : [];
	return [...newest, ...older, ...dropped];
}

/** For the channel `items`, where nothing is merged. */
export function sectionsOfItems(problem: Problem): Section[] {
	const stale = staleRemindersOf(problem);
	return [...problem.outdated, ...problem.fresh].map((alert, index) =>
		stale.has(alert)
			? sectionOf([alert], 0, { isCopy: true })
			: sectionOf([alert], 0, {
					problem,
					shown: [alert],
					standing: index < problem.outdated.length ? problem.standing : undefined,
				}),
	);
}
