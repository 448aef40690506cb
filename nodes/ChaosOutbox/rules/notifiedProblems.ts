import { kindOf } from '../../shared/message/read/alerts';
import type { Rules } from './rules';
import {
	inProblemOrder,
	isResolved,
	type WaitingAlert,
	type Problem,
	type LastNotified,
} from './problem';

const KEEP = { problems: 10_000, ms: 30 * 24 * 60 * 60 * 1000 };

/** What one recipient last heard of each problem. */
export class NotifiedProblems {
	/** The one that was told longest ago comes first. */
	private readonly problems: Map<string, LastNotified>;

	constructor(
		saved: Array<[string, LastNotified]>,
		private readonly save: (problemKey: string, notified?: LastNotified) => void,
	) {
		this.problems = new Map(saved.toSorted(([, a], [, b]) => a.sentAt - b.sentAt));
	}

	get size(): number {
		return this.problems.size;
	}

	get(problemKey: string | undefined): LastNotified | undefined {
		return problemKey === undefined ? undefined : this.problems.get(problemKey);
	}

	/** @param alerts of the problem, in its order, that have left the queue */
	record(
		{ key }: Problem,
		alerts: WaitingAlert[],
		when: Pick<LastNotified, 'sentAt' | 'isIncomplete'>,
		{ urgentSeverities }: Rules,
	): void {
		if (key === undefined) return;
		let notified = this.problems.get(key);
		for (const each of alerts) {
			if (notified && inProblemOrder(each.position, notified) < 0) continue;
			const wasUrgent =
				!isResolved(each) &&
				(notified?.wasUrgent === true || urgentSeverities.includes(each.alert.severity));
			notified = { ...each.position, kind: kindOf(each.alert), wasUrgent, ...when };
		}
		if (!notified) return;
		notified = { ...notified, ...when };
		this.problems.delete(key);
		this.problems.set(key, notified);
		this.save(key, notified);
	}

	forgetOld(now: number): void {
		for (const [key, { sentAt }] of this.problems) {
			if (this.problems.size <= KEEP.problems && now - sentAt < KEEP.ms) return;
			this.problems.delete(key);
			this.save(key);
		}
	}

	saveAll(): void {
		for (const [key, notified] of this.problems) this.save(key, notified);
	}
}
