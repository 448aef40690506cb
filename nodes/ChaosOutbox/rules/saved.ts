// What a queue keeps across a restart.
import type { Count, WaitingItem } from './item';
import type { LastNotified } from './problem';
import type { Outage } from './timing';

export interface Progress {
	outage?: Outage;
	/** Since the last message that arrived. */
	givenUp: Count;
}

export interface Saved {
	items: WaitingItem[];
	notified: Array<[string, LastNotified]>;
	progress?: Progress;
}

/** Hears of every change that must outlive a restart. With no value, the thing is gone. */
export interface Journal {
	item(id: string, item?: WaitingItem): void;
	notified(problemKey: string, notified?: LastNotified): void;
	progress(progress?: Progress): void;
}
