// Gathers alerts that arrive together. One of their requests starts the execution for all, and the
// others are answered once n8n has answered that one, which it does after storing the execution.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { INodeExecutionData } from 'n8n-workflow';

import type { IsAnyUnchecked } from './uncheckedRequests';

/** With the 3 s that a duplicate may wait before it, still inside the 10 s that senders allow. */
const MAX_GROUP_MS = 4000;
const MAX_GROUP_SIZE = 500;
const MAX_GROUP_BYTES = 8 * 1024 * 1024;

/** Requests that begin this soon after a group was answered are taken for the same senders' next. */
const RETURN_MS = 250;

/** How often a group looks whether the requests that it waits for were refused meanwhile. */
const RECHECK_MS = 10;

export interface BurstRules {
	/** How long to wait for a further alert. */
	quietMs: number;
	/** Whether a group ends without that wait once all the senders of the last one are back. */
	endsEarly: boolean;
}

export interface Arrival {
	items: INodeExecutionData[];
	bytes: number;
	isConnected(): boolean;
	/** If set, a request that reached n8n in time is waited for, up to the group's deadline. */
	isAnyUnchecked?: IsAnyUnchecked;
	/** Settles when its request has ended, with whether n8n accepted it. */
	outcome: Promise<boolean>;
}

export interface Share {
	/** Only for the request that starts the execution. */
	items?: INodeExecutionData[];
	isStored: Promise<boolean>;
}

class Burst {
	readonly arrivals: Arrival[] = [];

	/** Settles with the arrival whose request is to start the execution. */
	readonly carrier: Promise<Arrival>;

	isOpen = true;

	private bytes = 0;

	private itemCount = 0;

	private lastArrival = performance.now();

	private readonly complete = new AbortController();

	constructor(
		quietMs: number,
		private readonly expectedArrivals: number,
	) {
		this.carrier = this.gather(quietMs);
	}

	add(arrival: Arrival): void {
		this.lastArrival = performance.now();
		this.bytes += arrival.bytes;
		this.itemCount += arrival.items.length;
		this.arrivals.push(arrival);
		if (this.itemCount >= MAX_GROUP_SIZE || this.bytes >= MAX_GROUP_BYTES) this.isOpen = false;
		if (!this.isOpen || this.arrivals.length >= this.expectedArrivals) this.complete.abort();
	}

	private async gather(quietMs: number): Promise<Arrival> {
		const deadline = performance.now() + MAX_GROUP_MS;
		const remaining = () => {
			const [now, quietAt] = [performance.now(), this.lastArrival + quietMs];
			const isMoreComing = now >= quietAt && this.arrivals.at(-1)?.isAnyUnchecked?.(quietAt);
			return Math.min(isMoreComing ? now + RECHECK_MS : quietAt, deadline) - now;
		};
		do {
			await sleep(Math.max(0, remaining()), undefined, { signal: this.complete.signal }).catch(
				() => undefined,
			);
			// A busy process fires its timers before it reads the requests that came meanwhile.
			await nextTurn();
		} while (!this.complete.signal.aborted && remaining() > 0);
		this.isOpen = false;
		// The newest has the most time left before its sender gives up.
		return this.arrivals.findLast((arrival) => arrival.isConnected()) ?? this.arrivals[0];
	}
}

/**
 * One trigger's groups. Senders with a fixed number of connections send nothing more until they are
 * answered, so once all of them are back, waiting for a further alert would be time lost.
 */
export class Bursts {
	private latest?: Burst;

	/** The last group, if it was answered before any further alert came. */
	private answered?: { size: number; at: number };

	async join(rules: BurstRules, arrival: Arrival): Promise<Share> {
		const burst = this.latest?.isOpen ? this.latest : this.open(rules);
		burst.add(arrival);
		const carrier = await burst.carrier;
		return {
			items: carrier === arrival ? burst.arrivals.flatMap(({ items }) => items) : undefined,
			isStored: carrier.outcome,
		};
	}

	private open({ quietMs, endsEarly }: BurstRules): Burst {
		const { size, at } = this.answered ?? { size: 0, at: 0 };
		// One lone alert says nothing about the next, which may be the first of a storm.
		const areReturning = endsEarly && size > 1 && performance.now() - at < RETURN_MS;
		const burst = new Burst(quietMs, areReturning ? size : Infinity);
		this.latest = burst;
		this.answered = undefined;
		void burst.carrier
			.then(({ outcome }) => outcome)
			.then(() => {
				if (this.latest !== burst) return;
				this.latest = undefined;
				this.answered = { size: burst.arrivals.length, at: performance.now() };
			});
		return burst;
	}
}
