// Keeps count of what cannot be read, so that a watch that has gone blind says so, once.
import type { Gap, Known } from './memory';
import type { Observation, Unread } from './observation';
import { unreadInWords } from './wording';

/** The ID of the input as a whole. No row's key begins with a space. */
const EVERYTHING = ' everything';

export interface Patience {
	runs: number;
	ms: number;
}

/** What an operation made of the rows. */
interface Judged {
	rows: Map<string, Known>;
	/** Those that came, and could not be read. */
	unread: Map<string, Unread>;
}

export interface Gaps {
	gaps: Map<string, Gap>;
	/** All that this run could not read, in words. */
	lines: string[];
	/** Those of them that have now lasted long enough to be told. */
	linesToTell: string[];
	/** The IDs of those that were told, and can be read again. */
	ended: string[];
}

function allUnread({ rows, unread }: Judged, observed: Observation): Map<string, Unread> {
	const all = new Map(unread);
	const walletsKnown = new Set<string | undefined>();
	for (const [key, { names, walletId }] of rows) {
		walletsKnown.add(walletId);
		if (!observed.isPartial && !observed.rows.has(key)) all.set(key, { names, why: 'missing' });
	}
	for (const [id, wallet] of observed.walletsNotRead) {
		if (!walletsKnown.has(id)) all.set(id, { why: `${wallet}: not read` });
	}
	if (observed.failure && all.size === 0) all.set(EVERYTHING, { why: observed.failure });
	return all;
}

function inWords(unread: Unread[], { failure, shown }: Observation): string[] {
	if (unread.length === 0) return [];
	const others = unread.filter(({ why }) => why !== failure);
	return unreadInWords(failure ? [{ why: failure }, ...others] : others, shown);
}

export function gapsAfter(
	earlier: Map<string, Gap>,
	judged: Judged,
	observed: Observation,
	patience: Patience,
	now: number,
): Gaps {
	const unread = allUnread(judged, observed);
	const gaps = new Map<string, Gap>();
	const toTell: Unread[] = [];
	for (const [id, what] of unread) {
		const { since = now, runs = 0, isTold = false } = earlier.get(id) ?? {};
		const isDue = runs + 1 >= patience.runs && now - since >= patience.ms;
		if (isDue && !isTold) toTell.push(what);
		// The count stops there, so that a lasting gap is not stored anew in every run.
		gaps.set(id, { since, runs: Math.min(runs + 1, patience.runs), isTold: isTold || isDue });
	}
	const ended: string[] = [];
	for (const [id, gap] of earlier) {
		if (unread.has(id)) continue;
		const isRead =
			id === EVERYTHING ? !observed.failure : observed.rows.has(id) || observed.wallets.has(id);
		if (isRead && gap.isTold) ended.push(id);
		// A run that could not have shown it leaves its gap as it is.
		else if (!isRead && (observed.isPartial || observed.failure)) gaps.set(id, gap);
	}
	return {
		gaps,
		ended,
		lines: inWords([...unread.values()], observed),
		linesToTell: inWords(toTell, observed),
	};
}
