import { setTimeout as sleep } from 'node:timers/promises';
import type { DeduplicationHelperFunctions } from 'n8n-workflow';

/** An alert is a duplicate if any of these is known. With none, it never is. */
export type Keys = {
	keys: string[];
	/** Looked up, and never recorded. */
	formerKeys: string[];
	/** Removed if the alert is new, because it ends what they stood for. */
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

const STORE_OPTIONS = { mode: 'entries', maxEntries: HISTORY_SIZE } as const;

async function takeTurn(store: Store, claims: Claim[]): Promise<void> {
	const allKeys = [
		...new Set(
			claims.flatMap((each) => each.keys.concat(each.formerKeys, each.keysToForget ?? [])),
		),
	];
	const { processed } = await store.checkProcessedAndRecord(allKeys, 'node', STORE_OPTIONS);
	const taken = new Set(processed);
	for (const { keys, formerKeys, keysToForget = [], resolve } of claims) {
		const isNew = ![...keys, ...formerKeys].some((key) => taken.has(key));
		if (isNew) {
			for (const key of keys) taken.add(key);
			for (const key of keysToForget) taken.delete(key);
		}
		resolve(isNew);
	}
	// Former keys and a duplicate's other keys must not stay, or they could hide a later, real event.
	const strays = allKeys.filter((key) => !taken.has(key));
	if (strays.length > 0) await store.removeProcessed(strays, 'node', STORE_OPTIONS);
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
