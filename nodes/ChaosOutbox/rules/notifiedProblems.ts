import { OUTBOX } from '../../shared/alerts/senders/outbox';
import { WATCH } from '../../shared/alerts/senders/watch';
import type { AlertSummary } from './item';
import {
	isBefore,
	isResolved,
	keyOfGuesses,
	type LastNotified,
	type NotifiedOf,
	type Problem,
	type WaitingAlert,
} from './problem';
import type { Rules } from './rules';

const KEEP = { problems: 10_000, ms: 30 * 24 * 60 * 60 * 1000 };

/** The check-in takes these problems from the sources' records, which have today's values. */
const IN_RECORDS = [WATCH, OUTBOX];

type When = Pick<LastNotified, 'sentAt' | 'isIncomplete'>;

/** What one recipient last heard of each problem. */
export class NotifiedProblems {
	/** The one that was sent longest ago comes first. */
	private readonly problems: Map<string, LastNotified>;

	constructor(
		saved: Array<[string, LastNotified]>,
		private readonly rules: Rules,
		private readonly save: (key: string, notified?: LastNotified) => void,
	) {
		this.problems = new Map(saved.toSorted(([, a], [, b]) => a.sentAt - b.sentAt));
		if (rules.checkInMinute !== undefined) return;
		for (const [key, notified] of saved)
			if (notified.open) save(key, Object.assign(notified, { open: '' }));
	}

	get size(): number {
		return this.problems.size;
	}

	get open(): Array<[string, LastNotified]> {
		return [...this.problems].filter(([, { open }]) => open !== undefined);
	}

	readonly get: NotifiedOf = (key) => (key === undefined ? undefined : this.problems.get(key));

	/** @param alerts of the problem, in its order, that have left the queue */
	record(problem: Problem, alerts: WaitingAlert[], when: When): void {
		const guess = alerts.at(0)?.alert;
		if (!guess?.isGuessed) return this.recordUnder(problem.key, problem, alerts, when);
		if (alerts[0].retry === 'ofUnknownAge') return;
		this.recordUnder(keyOfGuesses(guess), problem, alerts, when);
		// A guessed key serves only to let an urgent problem's resolution through quiet hours.
		if (this.rules.quietHours) {
			this.recordUnder(guess.key, problem, alerts, { ...when, isIncomplete: true });
		}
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

	private openAfter(alert: AlertSummary, before?: LastNotified): string | undefined {
		if (alert.isGuessed || alert.kind === 'resolved' || IN_RECORDS.includes(alert.sender))
			return undefined;
		if (alert.problemState !== 'open') return before?.open;
		return this.rules.checkInMinute === undefined ? '' : alert.headline;
	}

	private recordUnder(
		key: string | undefined,
		{ timeOf }: Problem,
		alerts: WaitingAlert[],
		when: When,
	): void {
		if (key === undefined) return;
		let notified = this.problems.get(key);
		for (const each of alerts) {
			const { id, execution, receivedAt, startedAt, retry, alert } = each;
			const at = (alert.isGuessed ? notified?.at : timeOf(each)) ?? 0;
			if (isBefore(each, at, notified)) continue;
			const wasUrgent =
				!isResolved(each) &&
				(notified?.wasUrgent === true || this.rules.urgentSeverities.includes(alert.severity));
			const { kind, digest } = alert;
			const arrival = { id, execution, receivedAt, startedAt, retry };
			notified = {
				...arrival,
				at,
				kind,
				digest,
				wasUrgent,
				...when,
				open: this.openAfter(alert, notified),
			};
		}
		if (!notified) return;
		notified = { ...notified, ...when };
		this.problems.delete(key);
		this.problems.set(key, notified);
		this.save(key, notified);
	}
}
