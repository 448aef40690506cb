// What waits for one recipient, and what to do next. It knows nothing of n8n, a store or a clock.
import { valuesIn, type ShowValue } from '../../shared/message/read/values';
import { dueOf, byProblem, type Due, type HoldReason } from './due';
import {
	countOf,
	NONE,
	readItem,
	sortable,
	type Count,
	type StoredItem,
	type WaitingItem,
} from './item';
import { nextMessage, type OutgoingMessage } from './outgoingMessage';
import type { Cause, Refusal } from './refusal';
import type { Rules } from './rules';
import { problemKeyOf, problemOf, type LastNotified } from './problem';
import type { Section } from './sections';
import { Suspects, type Treatment } from './suspects';
import { afterFailure, paceOf, type Outage } from './timing';
import { NotifiedProblems } from './notifiedProblems';

export interface Progress {
	outage?: Outage;
	/** Since the last message that arrived. */
	givenUp: Count;
}

export interface Saved {
	items: StoredItem[];
	notified: Array<[string, LastNotified]>;
	progress?: Progress;
}

/** Is told of every change that must outlive a restart. With no value, the thing is gone. */
export interface Journal {
	item(id: string, stored?: StoredItem): void;
	notified(problemKey: string, notified?: LastNotified): void;
	progress(progress?: Progress): void;
}

export interface GivingUp {
	overdue: WaitingItem[];
	cause: Cause;
}

export type Step = { send: OutgoingMessage } | { giveUp: GivingUp } | { waitUntil: number };

type SortedDue = Due & Record<Treatment, Section[]>;

export interface RecipientStatus {
	to: string | null;
	count: Count;
	outage?: Outage;
	calm: HoldReason[];
}

/** An execution holds them all, and n8n's editor must still open it. */
const MOST_GIVEN_UP_AT_ONCE = 1000;

/** Before a failure of no known cause is blamed on a message. */
const UNCLEAR_FAILURES = 3;

export class Queue {
	private readonly waiting = new Map<string, WaitingItem>();

	private readonly notified: NotifiedProblems;

	private readonly suspects = new Suspects();

	private count = NONE;

	private progress: Progress;

	private parkedOutage?: Outage;

	/** Kept between messages, so that a long queue is sorted once. */
	private due?: SortedDue;

	private givingUp?: GivingUp;

	private pacedUntil = 0;

	private to: string | null = null;

	private show?: ShowValue;

	constructor(
		private readonly rules: Rules,
		private timeZone: string,
		private readonly journal: Journal,
		saved: Saved = { items: [], notified: [] },
	) {
		this.notified = new NotifiedProblems(saved.notified, journal.notified);
		this.progress = saved.progress ?? { givenUp: NONE };
		for (const stored of saved.items) this.hold(stored);
	}

	add(stored: StoredItem): void {
		// n8n does not restart the Outbox when the workflow's time zone changes.
		if (stored.timeZone !== this.timeZone) this.show = undefined;
		this.timeZone = stored.timeZone;
		this.hold(stored);
		this.journal.item(stored.id, stored);
	}

	/** The outcome of a send or of giving up must be reported before the next call. */
	next(now: number): Step {
		if (now < this.pacedUntil) return { waitUntil: this.pacedUntil };
		if (this.givingUp) return { giveUp: this.givingUp };
		const { outage, givenUp } = this.progress;
		if (outage && now < outage.retryAt) return { waitUntil: outage.retryAt };

		const due = this.dueAt(now);
		const treatment = this.treatmentAt(due, now);
		if (treatment !== 'ordinary' && treatment !== 'plainer' && outage) this.update({ givenUp });
		if (!treatment) {
			return { waitUntil: Math.min(due.holdsUntil, this.parkedOutage?.retryAt ?? Infinity) };
		}
		const isAlone = treatment !== 'ordinary';
		const message = nextMessage(isAlone ? due[treatment].slice(0, 1) : due.ordinary, {
			channel: this.rules.channel,
			to: this.to,
			now,
			show: (this.show ??= valuesIn(this.timeZone)),
			givenUp,
			form: this.suspects.formOf(due[treatment][0]),
			mostSections: this.suspects.mostSections,
		});
		return { send: message };
	}

	succeeded({ sections, laterParts, givenUp }: OutgoingMessage, now: number): void {
		const treatment = this.suspects.treatmentOf(sections[0]);
		this.due?.[treatment].splice(0, sections.length);
		for (const { items } of sections) this.release(items);
		for (const { problem, shown, standing } of sections) {
			if (!problem) continue;
			const isIncomplete = [problem.fresh, problem.outdated].some((alerts) =>
				alerts.findLast(({ stored }) => this.waiting.has(stored.id)),
			);
			this.notified.record(
				problem,
				standing ? [] : shown,
				{ sentAt: now, isIncomplete },
				this.rules,
			);
		}
		const [{ stored }] = sections[0].items;
		for (const [index, part] of laterParts.entries()) {
			const id = `${stored.id}.${sortable(index)}`;
			this.add({ ...stored, id, timeZone: this.timeZone, title: null, items: [], part });
		}
		this.suspects.succeeded();
		if (treatment === 'parked') {
			this.parkedOutage = undefined;
			if (this.rules.channel !== 'items') this.suspects.clearBlame();
			this.due = undefined;
		}
		this.update({ givenUp: givenUp === NONE ? this.progress.givenUp : NONE });
		this.pacedUntil = now + paceOf(this.rules.channel, this.to);
	}

	failed({ sections }: OutgoingMessage, refusal: Refusal, now: number): void {
		const treatment = this.suspects.treatmentOf(sections[0]);
		const { ordinary, plainer, parked } = this.dueAt(now);
		this.due = undefined;
		this.pacedUntil = now + paceOf(this.rules.channel, this.to);
		const isItems = this.rules.channel === 'items';
		let { cause } = refusal;
		if (cause === 'text' && !isItems) {
			if (this.suspects.blameText(sections, refusal, now)) return;
			cause = 'everyText';
		}
		const mayBeThisOne = cause === 'text' || cause === 'unclear';
		if (mayBeThisOne && treatment === 'parked') {
			this.suspects.park(sections, now);
			this.parkedOutage = afterFailure(this.parkedOutage, refusal, now);
			return this.findOverdue(parked, this.parkedOutage, now);
		}
		const outage = afterFailure(this.progress.outage, { ...refusal, cause }, now);
		const blocksOthers = outage.failures >= UNCLEAR_FAILURES && ordinary.length > 1;
		if (mayBeThisOne && (isItems || blocksOthers)) {
			this.suspects.park(sections, now);
			this.parkedOutage ??= afterFailure(undefined, refusal, now);
			if (isItems && !this.suspects.mayRefuseAllTexts) return;
		}
		this.update({ ...this.progress, outage });
		this.findOverdue([...ordinary, ...plainer, ...parked], outage, now);
	}

	/** @param wasHeard whether n8n ran the execution that says so. If not, they stay. */
	gaveUp({ overdue }: GivingUp, wasHeard: boolean, now: number): void {
		this.givingUp = undefined;
		if (!wasHeard) return;
		this.recordAlertsThatSkippedQueue(overdue, now);
		this.release(overdue);
		this.update({ ...this.progress, givenUp: countOf(overdue, this.progress.givenUp) });
	}

	/** For alerts that leave unsent or never came in: an older one must not be the last word. */
	recordAlertsThatSkippedQueue(waiting: WaitingItem[], now: number): void {
		for (const group of byProblem(waiting).filter(([{ alert }]) => alert)) {
			const problem = problemOf(group, this.notified.get(problemKeyOf(group[0])));
			this.notified.record(problem, problem.fresh, { sentAt: now, isIncomplete: true }, this.rules);
		}
		this.due = undefined;
	}

	whatWaits(): RecipientStatus {
		return {
			to: this.to,
			count: this.count,
			outage: this.progress.outage ?? this.parkedOutage,
			calm: [...(this.due?.holds ?? [])],
		};
	}

	/** Gives whether anything is left to remember. */
	tidy(now: number): boolean {
		this.notified.forgetOld(now);
		const { outage, givenUp } = this.progress;
		const isInUse = this.waiting.size + this.notified.size + givenUp.alerts + givenUp.others > 0;
		return isInUse || outage !== undefined || now < this.pacedUntil;
	}

	/** For a store that has lost it all. */
	saveAll(): void {
		for (const { stored } of this.waiting.values()) this.journal.item(stored.id, stored);
		this.notified.saveAll();
		this.journal.progress(this.progress);
	}

	private hold(stored: StoredItem): void {
		this.to = recipientOf(stored, this.rules);
		const waiting = readItem(stored);
		if (!this.waiting.has(stored.id)) this.count = countOf([waiting], this.count);
		this.waiting.set(stored.id, waiting);
		this.due = undefined;
	}

	private release(waiting: WaitingItem[]): void {
		const { alerts, others } = countOf(waiting);
		this.count = { alerts: this.count.alerts - alerts, others: this.count.others - others };
		for (const { stored } of waiting) {
			this.waiting.delete(stored.id);
			this.suspects.forget(stored.id);
			this.journal.item(stored.id);
		}
	}

	private update(progress: Progress): void {
		this.progress = progress;
		const { outage, givenUp } = progress;
		this.journal.progress(outage || givenUp.alerts + givenUp.others > 0 ? progress : undefined);
	}

	private dueAt(now: number): SortedDue {
		if (this.due && now < this.due.holdsUntil) return this.due;
		const moment = { now, timeZone: this.timeZone };
		const notifiedOf = (key?: string) => this.notified.get(key);
		const due = dueOf([...this.waiting.values()], notifiedOf, this.rules, moment);
		return (this.due = { ...due, ...this.suspects.sort(due.sections), sections: [] });
	}

	private treatmentAt(
		{ ordinary, plainer, parked }: SortedDue,
		now: number,
	): Treatment | undefined {
		if (parked.length === 0) this.parkedOutage = undefined;
		if (plainer.length > 0 && (ordinary.length === 0 || this.suspects.mayRefuseAllTexts))
			return 'plainer';
		if (ordinary.length > 0) return 'ordinary';
		return parked.length > 0 && now >= (this.parkedOutage?.retryAt ?? 0) ? 'parked' : undefined;
	}

	/** Only after a failed try, so that time spent in quiet hours or switched off loses nothing. */
	private findOverdue(sections: Section[], { since, cause }: Outage, now: number): void {
		const isOverdue = ({ stored }: WaitingItem) =>
			now - Math.max(stored.requeuedAt ?? stored.receivedAt, since) >= this.rules.giveUpMs;
		const overdue = sections
			.flatMap(({ items }) => items.filter(isOverdue))
			.slice(0, MOST_GIVEN_UP_AT_ONCE);
		if (overdue.length > 0) this.givingUp = { overdue, cause };
	}
}

export const recipientOf = ({ to, isToFixed }: StoredItem, { fixedTo }: Rules): string | null =>
	isToFixed || to === null ? (fixedTo ?? to) : to;
