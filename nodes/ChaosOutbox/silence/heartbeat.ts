import type { Host } from '../drain/host';

/** A little under a minute, as it is looked at only every few seconds. */
const EVERY_MS = 57_500;

/** Calls the Heartbeat URL, and never waits for it. */
export class Heartbeat {
	/** Of the last call, in our own words. */
	problem?: string;

	private calledAt = -Infinity;

	constructor(private readonly host: Pick<Host, 'callHeartbeat' | 'warn'>) {}

	beat(now: number): void {
		if (Math.abs(now - this.calledAt) < EVERY_MS) return;
		this.calledAt = now;
		void this.host.callHeartbeat().then((problem) => {
			this.problem = problem;
			if (problem) this.host.warn(problem);
		});
	}
}
