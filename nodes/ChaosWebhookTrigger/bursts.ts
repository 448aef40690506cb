// Gathers alerts that arrive together. One of their requests starts the execution for all, and the
// others are answered once n8n has answered that one, which it does after storing the execution.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { INodeExecutionData } from 'n8n-workflow';

/** With the 3 s that a duplicate may wait before it, still inside the 10 s that senders allow. */
const MAX_GROUP_MS = 4000;
const MAX_GROUP_SIZE = 500;
const MAX_GROUP_BYTES = 8 * 1024 * 1024;

export interface Arrival {
	items: INodeExecutionData[];
	bytes: number;
	isConnected(): boolean;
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

	private readonly full = new AbortController();

	constructor(quietMs: number) {
		this.carrier = this.gather(quietMs);
	}

	add(arrival: Arrival): void {
		this.lastArrival = performance.now();
		this.bytes += arrival.bytes;
		this.itemCount += arrival.items.length;
		this.arrivals.push(arrival);
		if (this.itemCount < MAX_GROUP_SIZE && this.bytes < MAX_GROUP_BYTES) return;
		this.isOpen = false;
		this.full.abort();
	}

	private async gather(quietMs: number): Promise<Arrival> {
		const deadline = performance.now() + MAX_GROUP_MS;
		const remaining = () => Math.min(this.lastArrival + quietMs, deadline) - performance.now();
		do {
			await sleep(Math.max(0, remaining()), undefined, { signal: this.full.signal }).catch(
				() => undefined,
			);
			// A busy process fires its timers before it reads the requests that came meanwhile.
			await nextTurn();
		} while (this.isOpen && remaining() > 0);
		this.isOpen = false;
		// The newest has the most time left before its sender gives up.
		return this.arrivals.findLast((arrival) => arrival.isConnected()) ?? this.arrivals[0];
	}
}

const bursts = new Map<string, Burst>();

export async function joinBurst(
	trigger: string,
	quietMs: number,
	arrival: Arrival,
): Promise<Share> {
	let burst = bursts.get(trigger);
	if (!burst?.isOpen) bursts.set(trigger, (burst = new Burst(quietMs)));
	burst.add(arrival);
	const carrier = await burst.carrier;
	if (bursts.get(trigger) === burst) bursts.delete(trigger);
	return {
		items: carrier === arrival ? burst.arrivals.flatMap(({ items }) => items) : undefined,
		isStored: carrier.outcome,
	};
}
