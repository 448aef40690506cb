// The workflow as a drainer last saw it. n8n tells a published Outbox nothing when the time zone or
// another node changes. Only executions know.
import { hashOf } from '../rules/item';
import type { Layout, Records } from '../silence/sources';
import type { Host, Seen } from './host';

/** Each question is an execution, so they get rarer as the night goes on. */
const PAUSE_MS = { first: 30_000, longest: 30 * 60_000 };

export const digestOfLayout = (layout: Layout): string => hashOf(JSON.stringify(layout));

export class WorkflowView {
	timeZone: string;

	layout: Layout;

	digest: string;

	private layoutSeenAt: number;

	/** By source: the last record that it showed itself by. Another process's clock may be ahead. */
	private readonly shownAt = new Map<string, number>();

	private question?: { at: number; pauseMs: number };

	constructor(
		private readonly host: Host,
		private readonly now: () => number,
	) {
		this.timeZone = host.timeZone;
		this.layout = host.layout;
		this.digest = digestOfLayout(host.layout);
		this.layoutSeenAt = now();
	}

	learn({ timeZone, layout }: Seen): void {
		this.timeZone = timeZone ?? this.timeZone;
		if (!layout) return;
		this.setLayout(layout);
		this.layoutSeenAt = this.now();
	}

	/** A node that has been added since shows itself by its record. */
	addSourcesIn({ all }: Records): void {
		for (const [id, record] of all) {
			if (record.kind === 'refusals' || record.at <= this.layoutSeenAt) continue;
			const { sources } = this.layout;
			if (sources.some((source) => source.id === id) || this.shownAt.get(id) === record.at)
				continue;
			this.shownAt.set(id, record.at);
			const { name, kind } = record;
			this.setLayout({ ...this.layout, sources: [...sources, { id, name, kind }] });
		}
	}

	/** @param mayBeWaitingInVain whether something is held back that no try would find out about */
	askIf(mayBeWaitingInVain: boolean, now: number): void {
		if (!mayBeWaitingInVain) this.question = undefined;
		else if (!this.question) this.question = { at: now + PAUSE_MS.first, pauseMs: PAUSE_MS.first };
		else if (now >= this.question.at) {
			const pauseMs = Math.min(2 * this.question.pauseMs, PAUSE_MS.longest);
			this.question = { at: now + pauseMs, pauseMs };
			void this.host.askForWorkflow().then((seen) => this.learn(seen));
		}
	}

	private setLayout(layout: Layout): void {
		this.layout = layout;
		this.digest = digestOfLayout(layout);
	}
}
