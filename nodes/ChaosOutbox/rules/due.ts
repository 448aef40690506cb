import { cooledDownAt, isUrgent } from './holds';
import { byId, type WaitingItem } from './item';
import {
	sectionOf,
	sectionsOfItems,
	sectionsOfProblem,
	RANK_OF_OTHERS,
	type Section,
} from './sections';
import { isQuiet, nextMinute } from './quietHours';
import type { Rules } from './rules';
import { problemKeyOf, problemOf, type Problem, type LastNotified } from './problem';

export type HoldReason = 'cooldown' | 'quiet hours';

export interface Due {
	/** What may be sent now, in order. */
	sections: Section[];
	/** Why the rest may not. */
	holds: Set<HoldReason>;
	/** Unless something new arrives. */
	holdsUntil: number;
}

export interface Moment {
	now: number;
	timeZone: string;
}

/** Each problem, and each item that has none, in the order of their first arrival. */
export function byProblem(waiting: WaitingItem[]): WaitingItem[][] {
	const groups = new Map<string, WaitingItem[]>();
	for (const item of waiting.toSorted((a, b) => byId(a.stored, b.stored))) {
		const name = problemKeyOf(item) ?? item.stored.id;
		const group = groups.get(name) ?? [];
		group.push(item);
		groups.set(name, group);
	}
	return [...groups.values()];
}

type NotifiedOf = (problemKey: string | undefined) => LastNotified | undefined;

const problemIn = (group: WaitingItem[], notifiedOf: NotifiedOf): Problem | undefined =>
	group[0].alert && problemOf(group, notifiedOf(problemKeyOf(group[0])));

/** By arrival, except that the items of one key take their places in the key's own order. */
function itemsInOrder(groups: WaitingItem[][], notifiedOf: NotifiedOf): Section[] {
	const placed = groups.flatMap((group) => {
		const problem = problemIn(group, notifiedOf);
		const sections = problem ? sectionsOfItems(problem) : [sectionOf(group, 0)];
		return sections.map((section, index) => ({ section, id: group[index].stored.id }));
	});
	return placed.sort(byId).map(({ section }) => section);
}

export function dueOf(
	waiting: WaitingItem[],
	notifiedOf: NotifiedOf,
	rules: Rules,
	{ now, timeZone }: Moment,
): Due {
	const groups = byProblem(waiting);
	const due: Due = { sections: [], holds: new Set(), holdsUntil: Infinity };
	if (rules.channel === 'items') return { ...due, sections: itemsInOrder(groups, notifiedOf) };

	const { quietHours, urgentSeverities } = rules;
	const isQuietNow = quietHours !== undefined && isQuiet(quietHours, now, timeZone);
	if (quietHours) due.holdsUntil = nextMinute(now);
	const sections = groups.flatMap((group): Section[] => {
		const [{ stored }] = group;
		// Only worse news comes between the parts of one message.
		if (stored.part) return [sectionOf(group, stored.part.rank - 0.5)];
		const problem = problemIn(group, notifiedOf);
		const mayWake = problem ? isUrgent(problem, rules) : urgentSeverities.includes(stored.severity);
		if (isQuietNow && !mayWake) {
			due.holds.add('quiet hours');
			return [];
		}
		if (!problem) return [sectionOf(group, RANK_OF_OTHERS)];
		const dueAt = cooledDownAt(problem, rules);
		if (dueAt <= now) return sectionsOfProblem(problem);
		due.holds.add('cooldown');
		due.holdsUntil = Math.min(due.holdsUntil, dueAt);
		return [];
	});
	return { ...due, sections: sections.sort((a, b) => a.rank - b.rank) };
}
