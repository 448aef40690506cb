// Keeps count of what cannot be read, so that a watch that has gone blind says so, once.
import type { Gap, Known } from './memory';
import type { Sight, Unseen } from './sight';
import { unseenInWords } from './wording';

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
	unseen: Map<string, Unseen>;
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

function allUnseen({ rows, unseen }: Judged, sight: Sight): Map<string, Unseen> {
	const all = new Map(unseen);
	const walletsKnown = new Set<string | undefined>();
	for (const [key, { names, walletId }] of rows) {
		walletsKnown.add(walletId);
		if (!sight.isPartial && !sight.rows.has(key)) all.set(key, { names, why: 'missing' });
	}
	for (const [id, wallet] of sight.walletsNotRead) {
		if (!walletsKnown.has(id)) all.set(id, { why: `${wallet}: not read` });
	}
	if (sight.failure && all.size === 0) all.set(EVERYTHING, { why: sight.failure });
	return all;
}

function inWords(unseen: Unseen[], { failure, shown }: Sight): string[] {
	if (unseen.length === 0) return [];
	const others = unseen.filter(({ why }) => why !== failure);
	return unseenInWords(failure ? [{ why: failure }, ...others] : others, shown);
}

export function gapsAfter(
	earlier: Map<string, Gap>,
	judged: Judged,
	sight: Sight,
	patience: Patience,
	now: number,
): Gaps {
	const unseen = allUnseen(judged, sight);
	const gaps = new Map<string, Gap>();
	const toTell: Unseen[] = [];
	for (const [id, what] of unseen) {
		const { since = now, runs = 0, isTold = false } = earlier.get(id) ?? {};
		const isDue = runs + 1 >= patience.runs && now - since >= patience.ms;
		if (isDue && !isTold) toTell.push(what);
		// The count stops there, so that a lasting gap is not stored anew in every run.
		gaps.set(id, { since, runs: Math.min(runs + 1, patience.runs), isTold: isTold || isDue });
	}
	const ended: string[] = [];
	for (const [id, gap] of earlier) {
		if (unseen.has(id)) continue;
		const isRead = id === EVERYTHING ? !sight.failure : sight.rows.has(id) || sight.wallets.has(id);
		if (isRead && gap.isTold) ended.push(id);
		// A run that could not have shown it leaves its gap as it is.
		else if (!isRead && (sight.isPartial || sight.failure)) gaps.set(id, gap);
	}
	return {
		gaps,
		ended,
		lines: inWords([...unseen.values()], sight),
		linesToTell: inWords(toTell, sight),
	};
}
