import { cooledDownAt, isUrgent } from './calm';
import { byId, type Held } from './entry';
import { piecesOfItems, piecesOfStory, RANK_OF_REPORTS, type Piece } from './pieces';
import { isQuiet, nextMinute } from './quietHours';
import type { Rules } from './rules';
import { storyKeyOf, storyOf, type Story, type Told } from './story';

export type Calm = 'cooldown' | 'quiet hours';

export interface Agenda {
	/** What may be sent now, in order. */
	due: Piece[];
	/** Why the rest may not. */
	calm: Set<Calm>;
	/** Unless something new arrives. */
	holdsUntil: number;
}

export interface Moment {
	now: number;
	timeZone: string;
}

/** Each story, and each entry that has none, in the order of their first arrival. */
export function byStory(waiting: Held[]): Held[][] {
	const groups = new Map<string, Held[]>();
	for (const held of waiting.toSorted((a, b) => byId(a.entry, b.entry))) {
		const name = storyKeyOf(held) ?? held.entry.id;
		const group = groups.get(name) ?? [];
		group.push(held);
		groups.set(name, group);
	}
	return [...groups.values()];
}

type ToldOf = (storyKey: string | undefined) => Told | undefined;

const storyIn = (group: Held[], toldOf: ToldOf): Story | undefined =>
	group[0].alert && storyOf(group, toldOf(storyKeyOf(group[0])));

/** By arrival, except that the items of one key take their places in the key's own order. */
function itemsInOrder(groups: Held[][], toldOf: ToldOf): Piece[] {
	const placed = groups.flatMap((group) => {
		const story = storyIn(group, toldOf);
		const pieces = story ? piecesOfItems(story) : [{ held: group, rank: 0 }];
		return pieces.map((piece, index) => ({ piece, id: group[index].entry.id }));
	});
	return placed.sort(byId).map(({ piece }) => piece);
}

export function agendaOf(
	waiting: Held[],
	toldOf: ToldOf,
	rules: Rules,
	{ now, timeZone }: Moment,
): Agenda {
	const groups = byStory(waiting);
	const agenda: Agenda = { due: [], calm: new Set(), holdsUntil: Infinity };
	if (rules.channel === 'items') return { ...agenda, due: itemsInOrder(groups, toldOf) };

	const { quietHours, urgentSeverities } = rules;
	const isQuietNow = quietHours !== undefined && isQuiet(quietHours, now, timeZone);
	if (quietHours) agenda.holdsUntil = nextMinute(now);
	const pieces = groups.flatMap((group): Piece[] => {
		const [{ entry }] = group;
		// Only worse news comes between the parts of one message.
		if (entry.part) return [{ held: group, rank: entry.part.rank - 0.5 }];
		const story = storyIn(group, toldOf);
		const mayWake = story ? isUrgent(story, rules) : urgentSeverities.includes(entry.severity);
		if (isQuietNow && !mayWake) {
			agenda.calm.add('quiet hours');
			return [];
		}
		if (!story) return [{ held: group, rank: RANK_OF_REPORTS }];
		const dueAt = cooledDownAt(story, rules);
		if (dueAt <= now) return piecesOfStory(story);
		agenda.calm.add('cooldown');
		agenda.holdsUntil = Math.min(agenda.holdsUntil, dueAt);
		return [];
	});
	return { ...agenda, due: pieces.sort((a, b) => a.rank - b.rank) };
}
