// The severities that each problem has had, in the store. It holds hashes, times and severities only.
// Each has a slot of its own, so that executions can write side by side without reading first.
import { SEVERITIES, type Severity } from '../../shared/alerts/severity';
import { KEEP_MS, type Slot, type Store } from '../../shared/store/store';
import type { ProblemNote } from './problemNote';

/** A severity's slot holds its latest time. This one holds a time, and the severities that ended. */
const ENDED = 'ended';

type Slots = Map<string, string>;

export interface Past {
	/** Whether anything is on record of the problem. */
	isKnown: boolean;
	severities: Severity[];
}

function pastOf(slots: Slots, { problem, isKeyKnown, time, end }: ProblemNote): Past {
	const [endedAt, ...ofLastEnd] = slots.get(`${problem}/${ENDED}`)?.split(' ') ?? [];
	// Under a guessed key, the last resolution may have been another problem's.
	const since = isKeyKnown ? Number(endedAt ?? 0) : 0;
	const severities = SEVERITIES.filter(
		(severity) =>
			Number(slots.get(`${problem}/${severity}`)) > since ||
			end?.severities.includes(severity) ||
			// This resolution is retried, or a later one has overtaken it.
			(since >= time && ofLastEnd.includes(severity)),
	);
	return { isKnown: endedAt !== undefined || severities.length > 0, severities };
}

export class SeverityHistory {
	/** The store removes a shelf that is no longer written to, and so prunes the earlier ones. */
	private readonly shelves: string[];

	constructor(
		private readonly store: Store,
		place: string,
		now: number,
	) {
		const period = Math.floor(now / KEEP_MS);
		this.shelves = [period - 1, period].map((each) => `severities:${place}:${each}`);
	}

	/** Records the alerts in their order, and gives the past of each that is a resolution. */
	async record(notes: ProblemNote[]): Promise<Map<ProblemNote, Past>> {
		const slots = await this.slotsOf(notes.flatMap(({ problem, end }) => (end && problem) ?? []));
		const pasts = new Map<ProblemNote, Past>();
		const changes = new Map<string, Slot>();
		for (const note of notes.filter(({ problem }) => problem !== null)) {
			const past = note.end && pastOf(slots, note);
			if (past) pasts.set(note, past);
			const key = `${note.problem}/${past ? ENDED : note.severity}`;
			const value = [note.time, ...(past?.severities ?? [])].join(' ');
			slots.set(key, value);
			changes.set(key, { shelf: this.shelves[1], key, value });
		}
		if (changes.size > 0) await this.store.write([...changes.values()]);
		return pasts;
	}

	private async slotsOf(problems: string[]): Promise<Slots> {
		const slots: Slots = new Map();
		const load = async (shelf: string, key: string) => {
			const value = await this.store.get(shelf, key);
			if (value !== undefined) slots.set(key, value);
		};
		for (const problem of new Set(problems)) {
			for (const shelf of this.shelves) {
				// One alone first, so that Redis's credential is read once.
				await load(shelf, `${problem}/${ENDED}`);
				await Promise.all(SEVERITIES.map((severity) => load(shelf, `${problem}/${severity}`)));
			}
		}
		return slots;
	}
}
