import { setTimeout as sleep } from 'node:timers/promises';

/** An argument, so that tests can make hours pass at once. */
export interface Clock {
	now(): number;
	/** Ends early, and never rejects, when the signal is aborted. */
	sleep(ms: number, signal?: AbortSignal): Promise<void>;
}

export const realClock: Clock = {
	now: () => Date.now(),
	sleep: (ms, signal) => sleep(ms, undefined, { signal }).catch(() => {}),
};
