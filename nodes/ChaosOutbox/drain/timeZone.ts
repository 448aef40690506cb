import type { Host } from './host';

/** Each question is an execution, so they get rarer as the night goes on. */
const PAUSE_MS = { first: 30_000, longest: 30 * 60_000 };

/** n8n tells a published Outbox nothing when the workflow's time zone changes. Only executions know. */
export class WorkflowTimeZone {
	name: string;

	private question?: { at: number; pauseMs: number };

	constructor(private readonly host: Host) {
		this.name = host.timeZone;
	}

	/** While quiet hours hold something, no try finds out, so it is asked for. */
	check(isAnyHeld: boolean, now: number): void {
		if (!isAnyHeld) this.question = undefined;
		else if (!this.question) this.question = { at: now + PAUSE_MS.first, pauseMs: PAUSE_MS.first };
		else if (now >= this.question.at) {
			const pauseMs = Math.min(2 * this.question.pauseMs, PAUSE_MS.longest);
			this.question = { at: now + pauseMs, pauseMs };
			void this.host.askForTimeZone().then((name) => (this.name = name ?? this.name));
		}
	}
}
