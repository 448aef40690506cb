import { setTimeout as sleep } from 'node:timers/promises';
import type { DeduplicationHelperFunctions } from 'n8n-workflow';

/** An alert is a duplicate if any of these is known. With none, it never is. */
export type Keys = {
	keys: string[];
	/** Looked up, and never recorded. */
	formerKeys: string[];
	/** A duplicate by a former key is recorded in that key's place. */
	replacesFormerKeys?: boolean;
	/** What the alert ends. If one of these is known, the alert is new whatever its other keys say. */
	keysToForget?: string[];
};

const HISTORY_SIZE = 5000;

/** A turn rewrites the whole history, so in a burst a pause lets more alerts share each one. */
const PAUSE_MS = 50;

type Store = Pick<DeduplicationHelperFunctions, 'checkProcessedAndRecord' | 'removeProcessed'>;

interface Claim extends Keys {
	resolve(isNew: boolean): void;
	reject(error: unknown): void;
}

/** Says whether the alert is new, and makes the known keys what they are after it. */
function claimIn(known: Set<string>, alert: Keys): boolean {
	const { keys, formerKeys, replacesFormerKeys, keysToForget = [] } = alert;
	const knows = (some: string[]) => some.some((key) => known.has(key));
	const isNew = knows(keysToForget) || !knows([...keys, ...formerKeys]);
	if (isNew || replacesFormerKeys) {
		for (const key of keys) known.add(key);
		for (const key of keysToForget.concat(replacesFormerKeys ? formerKeys : [])) known.delete(key);
	}
	return isNew;
}

async function takeTurn(store: Store, claims: Claim[]): Promise<void> {
	const allKeys = [
		...new Set(
			claims.flatMap((each) => each.keys.concat(each.formerKeys, each.keysToForget ?? [])),
		),
	];
	// n8n records whatever is looked up, which must not push real keys out meanwhile.
	const onlyLookedUp = allKeys.length - new Set(claims.flatMap(({ keys }) => keys)).size;
	const options = { mode: 'entries', maxEntries: HISTORY_SIZE + onlyLookedUp } as const;
	const { processed } = await store.checkProcessedAndRecord(allKeys, 'node', options);
	const taken = new Set(processed.map(String));
	for (const claim of claims) claim.resolve(claimIn(taken, claim));
	// Former keys and a duplicate's other keys must not stay, or they could hide a later, real event.
	const strays = allKeys.filter((key) => !taken.has(key));
	if (strays.length > 0) await store.removeProcessed(strays, 'node', options);
}

/**
 * One trigger's history in n8n's database. n8n rewrites its row without a lock, so claims take
 * turns, and all that are waiting share the next turn.
 */
export class StoredHistory {
	private readonly waiting: Claim[] = [];

	private isTakingTurns = false;

	/** Records an alert, and says whether it is new. */
	async claim(store: Store, keys: Keys): Promise<boolean> {
		return await new Promise((resolve, reject) => {
			this.waiting.push({ ...keys, resolve, reject });
			if (!this.isTakingTurns) void this.takeTurns(store);
		});
	}

	private async takeTurns(store: Store): Promise<void> {
		this.isTakingTurns = true;
		// The other alerts of the same execution can still join the first turn.
		await Promise.resolve();
		while (this.waiting.length > 0) {
			const claims = this.waiting.splice(0);
			await takeTurn(store, claims).catch((error: unknown) => {
				for (const { reject } of claims) reject(error);
			});
			await sleep(PAUSE_MS);
		}
		this.isTakingTurns = false;
	}
}
