import { setTimeout as sleep } from 'node:timers/promises';

import { RecentMap } from '../../shared/recentMap';

/** A duplicate that has waited this long goes ahead, and the stored history sorts it out. */
const MAX_WAIT_MS = 3000;

/** Says whether n8n stored an execution for the delivery. */
export type Settle = (accepted: boolean) => void;

/**
 * What this process has accepted lately, so that a duplicate costs no execution.
 * It is only a shortcut: whatever it forgets, the stored history still catches.
 */
export class AcceptedMemory {
	private readonly accepted: RecentMap<boolean>;

	private readonly inFlight = new Map<string, AbortSignal>();

	constructor(size = 25_000) {
		this.accepted = new RecentMap(size);
	}

	/** Undefined for a duplicate. Otherwise the caller delivers, and must settle. */
	async admit(keys: string[]): Promise<Settle | undefined> {
		const deadline = performance.now() + MAX_WAIT_MS;
		for (;;) {
			if (keys.some((key) => this.accepted.get(key))) return undefined;
			const firstSettled = keys.map((key) => this.inFlight.get(key)).find(Boolean);
			const remaining = deadline - performance.now();
			if (!firstSettled || remaining <= 0) return this.begin(keys);
			// Acknowledging now would lose the alert if the first delivery then failed.
			await sleep(remaining, undefined, { signal: firstSettled }).catch(() => undefined);
		}
	}

	/** For keys whose state has ended, even if their delivery is still under way. Says if any was known. */
	forget(keys: string[]): boolean {
		const known = keys.filter((key) => this.inFlight.delete(key) || this.accepted.get(key));
		for (const key of known) this.accepted.set(key, false);
		return known.length > 0;
	}

	begin(keys: string[]): Settle {
		const settled = new AbortController();
		for (const key of keys) this.inFlight.set(key, settled.signal);
		return (accepted) => {
			for (const key of keys.filter((each) => this.inFlight.get(each) === settled.signal)) {
				this.inFlight.delete(key);
				if (accepted) this.accepted.set(key, true);
			}
			settled.abort();
		};
	}
}
