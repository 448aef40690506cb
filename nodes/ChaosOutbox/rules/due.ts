// Decides what may be sent now, and in which order.
import { OUTBOX } from '../../shared/alerts/senders/outbox';
import { AT_ONCE, cooledDownAt, isUrgent, repeatCooledDownAt } from './holds';
import type { WaitingItem } from './item';
import {
	byProblem,
	inArrivalOrder,
	isAlert,
	keyOfGuesses,
	problemOf,
	type NotifiedOf,
} from './problem';
import { isQuiet, nextMinute } from './quietHours';
import type { Rules } from './rules';
import {
	RANK_OF_OTHERS,
	sectionOf,
	sectionsOfItems,
	sectionsOfProblem,
	type Section,
} from './sections';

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

/** By arrival, except that the items of one problem take their places in its own order. */
function itemsInOrder(groups: WaitingItem[][], notifiedOf: NotifiedOf): Section[] {
	const placed = groups.flatMap((group) => {
		const sections = group.every(isAlert)
			? sectionsOfItems(problemOf(group, notifiedOf))
			: [sectionOf(group, 0)];
		return sections.map((section, index) => ({ section, place: group[index] }));
	});
	return placed.sort((a, b) => inArrivalOrder(a.place, b.place)).map(({ section }) => section);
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

	function isHeld(mayWake: () => boolean, until: number): boolean {
		const isAsleep = isQuietNow && !mayWake();
		if (!isAsleep && until <= now) return false;
		due.holds.add(isAsleep ? 'quiet hours' : 'cooldown');
		if (!isAsleep) due.holdsUntil = Math.min(due.holdsUntil, until);
		return true;
	}

	const firstGuesses = new Map<string, WaitingItem>();
	for (const [item] of groups.toReversed()) {
		if (item.alert?.isGuessed) firstGuesses.set(item.alert.sender, item);
	}
	/** By sender: the best rank among its later alerts that are due. */
	const laterRanks = new Map<string, number>();

	function sectionsOfGroup(group: WaitingItem[]): Section[] {
		const [{ partRank, severity }] = group;
		// Only worse news comes between the parts of one message.
		if (partRank !== undefined) return [sectionOf(group, partRank - 0.5)];
		if (!group.every(isAlert)) {
			const mayWake = () => urgentSeverities.includes(severity);
			return isHeld(mayWake, AT_ONCE) ? [] : [sectionOf(group, RANK_OF_OTHERS)];
		}
		const [{ alert }] = group;
		const problem = problemOf(group, notifiedOf);
		// An Outbox's notices come seldom, and say whether silence can be trusted.
		if (alert.sender === OUTBOX) return sectionsOfProblem(problem);
		const mayWake = () => isUrgent(problem, notifiedOf(alert.key), rules);
		if (!alert.isGuessed) {
			return isHeld(mayWake, cooledDownAt(problem, rules)) ? [] : sectionsOfProblem(problem);
		}
		// A later alert may be about the same problem, so it takes this one along, and never passes it.
		const laterRank = laterRanks.get(alert.sender);
		const isNext = firstGuesses.get(alert.sender) === group[0];
		const last = isNext ? notifiedOf(keyOfGuesses(alert)) : undefined;
		if (laterRank === undefined && isHeld(mayWake, repeatCooledDownAt(problem, last, rules))) {
			return [];
		}
		const sections = sectionsOfProblem(problem, last);
		for (const section of sections) section.rank = Math.min(section.rank, laterRank ?? Infinity);
		return sections;
	}

	const newestFirst = groups.toReversed().map((group) => {
		const sections = sectionsOfGroup(group);
		const sender = group[0].alert?.sender;
		if (sender !== undefined && sections.length > 0) {
			laterRanks.set(sender, Math.min(sections[0].rank, laterRanks.get(sender) ?? Infinity));
		}
		return sections;
	});
	const sections = newestFirst.reverse().flat();
	return { ...due, sections: sections.sort((a, b) => a.rank - b.rank) };
}
