// Keeps count of what cannot be read, so that a watch that has gone blind says so.
import type { Gap, Known } from './memory';
import type { Observation } from './rows/observation';
import type { Unread } from './rules';
import { unreadInWords } from './wording';

/** The ID of the input as a whole. No row's key begins with a space. */
export const EVERYTHING = ' everything';

export interface Patience {
	runs: number;
	ms: number;
}

export const NO_PATIENCE: Patience = { runs: 1, ms: 0 };

/** What an operation made of the rows. */
interface Judged {
	rows: Map<string, Known>;
	/** Those that came, or that need not. */
	read: Map<string, unknown>;
	/** Those of them that could not be read. */
	unread: Map<string, Unread>;
}

interface Timing {
	now: number;
	patience: Patience;
	isReminderDue?(toldAt?: number): boolean;
}

export interface Gaps {
	gaps: Map<string, Gap>;
	/** All that this run could not read. */
	unread: Map<string, Unread>;
	/** The IDs of those that have now lasted long enough to be told. */
	toTell: string[];
	/** If the reader is to be reminded of them: when the oldest began. */
	remindOf?: number;
	/** The IDs of those that were told, and can be read again. */
	ended: string[];
}

function allUnread({ rows, read, unread }: Judged, observed: Observation): Map<string, Unread> {
	const all = new Map(unread);
	const walletsKnown = new Set<string | undefined>();
	for (const [key, { names, walletId }] of rows) {
		walletsKnown.add(walletId);
		if (!observed.isPartial && !read.has(key)) all.set(key, { names, why: 'missing' });
	}
	for (const [id, wallet] of observed.walletsNotRead) {
		if (!walletsKnown.has(id)) all.set(id, { why: `${wallet}: not read` });
	}
	if (observed.failure && all.size === 0) all.set(EVERYTHING, { why: observed.failure });
	return all;
}

/** The cause, and then a line for each. */
export function gapLines(unread: Unread[], { failure, shown }: Observation): string[] {
	if (unread.length === 0) return [];
	const others = unread.filter(({ why }) => why !== failure);
	return unreadInWords(failure ? [{ why: failure }, ...others] : others, shown);
}

export function gapsAfter(
	earlier: Map<string, Gap>,
	judged: Judged,
	observed: Observation,
	{ now, patience, isReminderDue }: Timing,
): Gaps {
	const unread = allUnread(judged, observed);
	const gaps = new Map<string, Gap>();
	const toTell: string[] = [];
	// Two runs in a row that could read nothing are one gap, whatever was wrong with each.
	const isAllUnread = unread.size >= judged.read.size;
	const ofAll =
		isAllUnread && !earlier.get(EVERYTHING)?.isTold ? earlier.get(EVERYTHING) : undefined;
	for (const id of unread.keys()) {
		const { since = now, runs = 0, isTold = false, toldAt } = earlier.get(id) ?? ofAll ?? {};
		const isDue = runs + 1 >= patience.runs && now - since >= patience.ms;
		if (isDue && !isTold) toTell.push(id);
		// The count stops there, so that a lasting gap is not stored anew in every run.
		gaps.set(id, {
			since,
			runs: Math.min(runs + 1, patience.runs),
			isTold: isTold || isDue,
			toldAt,
		});
	}
	const told = [...gaps.values()].filter(({ isTold }) => isTold);
	const reminds = toTell.length === 0 && told.some(({ toldAt }) => isReminderDue?.(toldAt));
	if (reminds || toTell.length > 0) for (const gap of told) gap.toldAt = now;

	const ended: string[] = [];
	for (const [id, gap] of earlier) {
		if (unread.has(id)) continue;
		const isRead =
			id === EVERYTHING ? !observed.failure : judged.read.has(id) || observed.wallets.has(id);
		if (isRead && gap.isTold) ended.push(id);
		// A run that could not have shown it leaves its gap as it is.
		else if (!isRead && (observed.isPartial || observed.failure)) gaps.set(id, gap);
	}
	const remindOf = reminds
		? told.reduce((first, { since }) => Math.min(first, since), now)
		: undefined;
	return { gaps, unread, toTell, remindOf, ended };
}
