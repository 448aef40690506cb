// What waits for one recipient, and what to do next. It knows nothing of n8n, a store or a clock.
import { Blame, type Treatment } from './blame';
import { dueOf, type Due, type HoldReason, type Moment } from './due';
import { countOf, isAny, NONE, recipientOf, type Count, type WaitingItem } from './item';
import { NotifiedProblems } from './notifiedProblems';
import type { Draft, OutgoingMessage } from './outgoingMessage';
import { firstBatchOf, notPassedOnIn, type Failing, type Overdue } from './overdue';
import { byProblem, isAlert, mayBeOutdated, problemOf } from './problem';
import type { Refusal } from './refusal';
import type { Rules } from './rules';
import type { Journal, Progress, Saved } from './saved';
import type { Section } from './sections';
import { afterFailure, paceOf, type Outage } from './timing';

export type Step = { send: Draft } | { giveUp: Overdue } | { waitUntil: number };

export interface RecipientStatus {
	to: string | null;
	count: Count;
	outage?: Outage;
	/** Stored under this name. */
	calm: HoldReason[];
}

type SortedDue = Omit<Due, 'sections'> & Record<Treatment, Section[]> & Pick<Moment, 'timeZone'>;

const HANGS: Refusal = { cause: 'noResult' };

export class Queue {
	to: string | null = null;

	readonly notified: NotifiedProblems;

	private readonly waiting = new Map<string, WaitingItem>();

	/** Since n8n started. Only these can be given up. */
	private readonly tried = new Set<string>();

	private readonly blame = new Blame();

	private count = NONE;

	private progress: Progress;

	private parkedOutage?: Outage;

	/** Kept between messages, so that a long queue is sorted once. */
	private due?: SortedDue;

	private overdue?: Overdue;

	private pausedUntil = 0;

	constructor(
		private readonly rules: Rules,
		private readonly journal: Journal,
		saved: Saved = { items: [], notified: [] },
	) {
		this.notified = new NotifiedProblems(saved.notified, rules, journal.notified);
		this.progress = saved.progress ?? { givenUp: NONE };
		for (const item of saved.items) this.hold(item);
	}

	add(item: WaitingItem): void {
		this.hold(item);
		this.journal.item(item.id, item);
	}

	/** Since the last message that arrived. */
	get givenUp(): Count {
		return this.progress.givenUp;
	}

	itemOf(id: string): WaitingItem | undefined {
		return this.waiting.get(id);
	}

	withdraw(item: WaitingItem): void {
		this.release([item]);
		this.due = undefined;
	}

	/** The outcome of a try or of giving up must be reported before the next call. */
	next(moment: Moment): Step {
		const { now } = moment;
		if (now < this.pausedUntil) return { waitUntil: this.pausedUntil };
		if (this.overdue) return { giveUp: this.overdue };
		const { outage, givenUp } = this.progress;
		if (outage && now < outage.retryAt) return { waitUntil: outage.retryAt };

		const due = this.dueAt(moment);
		const treatment = this.treatmentAt(due, now);
		if (treatment !== 'ordinary' && treatment !== 'plainer' && outage) this.update({ givenUp });
		if (!treatment) {
			return { waitUntil: Math.min(due.holdsUntil, this.parkedOutage?.retryAt ?? Infinity) };
		}
		const draft: Draft = {
			...moment,
			due: treatment === 'ordinary' ? due.ordinary : due[treatment].slice(0, 1),
			rules: this.rules,
			to: this.to,
			givenUp,
			form: this.blame.formOf(due[treatment][0]),
			mostSections: this.blame.mostSections,
			mayBeOutdated: (alert) => mayBeOutdated(alert, this.notified.get),
		};
		return { send: draft };
	}

	/** @param isGroup whether the sending node's own Chat ID is that of a Telegram group */
	sent({ items, sections, givenUp }: OutgoingMessage, now: number, isGroup = false): void {
		const treatment = this.blame.treatmentOf(sections[0]);
		if (this.due?.[treatment][0] === sections[0]) this.due[treatment].splice(0, sections.length);
		else this.due = undefined;
		for (const section of sections) this.release(section.items);
		for (const { problem, shown, standing } of sections) {
			if (!problem) continue;
			const isIncomplete = [problem.fresh, problem.outdated].some((alerts) =>
				alerts.findLast(({ id }) => this.waiting.has(id)),
			);
			this.notified.record(problem, standing ? [] : shown, { sentAt: now, isIncomplete });
		}
		// With nothing to say, nothing was tried.
		if (items.length === 0) return;
		const endsFailures = treatment === 'parked' || this.progress.outage !== undefined;
		this.blame.sent();
		if (treatment === 'parked') this.parkedOutage = undefined;
		if (this.rules.channel === 'items' && endsFailures) this.blame.giveParkedAnotherTurn();
		else if (treatment === 'parked') this.blame.clearBlame();
		// What is tried alone may have become outdated by this message.
		const isAloneNext = this.due?.ordinary.length === 0 || this.due?.plainer.length !== 0;
		if (endsFailures || isAloneNext) this.due = undefined;
		this.update({ givenUp: givenUp === NONE ? this.progress.givenUp : NONE });
		this.pausedUntil = now + paceOf(this.rules.channel, this.to, isGroup);
	}

	failed({ sections }: OutgoingMessage, refusal: Refusal, moment: Moment): void {
		const { now } = moment;
		const treatment = this.blame.treatmentOf(sections[0]);
		const { ordinary, plainer, parked } = this.dueAt(moment);
		for (const { id } of sections.flatMap(({ items }) => items)) this.tried.add(id);
		this.due = undefined;
		this.pausedUntil = now + paceOf(this.rules.channel, this.to, false);
		const isItems = this.rules.channel === 'items';
		let { cause } = refusal;
		if (cause === 'text' && !isItems) {
			if (this.blame.blameText(sections, refusal, now)) return;
			cause = 'everyText';
		}
		const failuresAllowed = this.blame.failuresBeforeParking(
			sections[0],
			{ ...refusal, cause },
			isItems,
		);
		if (failuresAllowed < Infinity && treatment === 'parked') {
			this.blame.park(sections, now);
			this.parkedOutage = afterFailure(this.parkedOutage, refusal, now);
			return this.findOverdue(parked, this.parkedOutage, now);
		}
		const outage = afterFailure(this.progress.outage, { ...refusal, cause }, now);
		const holdsUpOthers = ordinary.length + parked.length > 1;
		if (outage.failures >= failuresAllowed && (holdsUpOthers || failuresAllowed === 1)) {
			this.blame.park(sections, now);
			this.parkedOutage ??= outage;
			if (isItems && !this.blame.mayRefuseAllTexts) return;
		}
		this.update({ ...this.progress, outage });
		this.findOverdue([...ordinary, ...plainer, ...parked], outage, now);
	}

	/** For a try that could not begin. */
	pauseUntil(time: number): void {
		this.pausedUntil = time;
	}

	gaveUp({ items }: Overdue, now: number): void {
		this.overdue = undefined;
		this.recordAlertsThatSkippedQueue(items, now);
		this.release(items);
		this.update({ ...this.progress, givenUp: countOf(items, this.progress.givenUp) });
	}

	/** For overdue items that no execution would hold. They are tried for as long again. */
	keep({ items }: Overdue, now: number): void {
		this.overdue = undefined;
		for (const item of items) if (this.waiting.has(item.id)) this.add({ ...item, requeuedAt: now });
	}

	/** They leave unsent or never came in, and an older one must not become the last word. */
	recordAlertsThatSkippedQueue(items: WaitingItem[], now: number): void {
		for (const group of byProblem(items.filter(isAlert))) {
			const problem = problemOf(group.filter(isAlert), this.notified.get);
			this.notified.record(problem, problem.fresh, { sentAt: now, isIncomplete: true });
		}
		this.due = undefined;
	}

	/** What is due, and has been failing since before `limit`. An old failure counts only while its pause lasts. */
	failingBefore(limit: number, moment: Moment, triedSince = Infinity): Failing | undefined {
		const hasLasted = (outage?: Outage) =>
			outage && outage.since <= limit && moment.now < outage.retryAt;
		const ofAll = hasLasted(this.progress.outage)
			? this.progress.outage
			: triedSince <= limit && HANGS;
		const refusal = ofAll || (hasLasted(this.parkedOutage) && this.parkedOutage);
		if (!refusal) return undefined;
		const { ordinary, plainer, parked } = this.dueAt(moment);
		const items = notPassedOnIn(ofAll ? [...ordinary, ...plainer, ...parked] : parked);
		return items.length > 0 ? { items, refusal } : undefined;
	}

	heldAt(moment: Moment): WaitingItem[] {
		const { ordinary, plainer, parked } = this.dueAt(moment);
		const due = new Set([...ordinary, ...plainer, ...parked].flatMap(({ items }) => items));
		return [...this.waiting.values()].filter((item) => !due.has(item));
	}

	status(): RecipientStatus {
		const outage = this.progress.outage ?? this.parkedOutage;
		return { to: this.to, count: this.count, outage, calm: [...(this.due?.holds ?? [])] };
	}

	/** Gives whether anything is left to remember. */
	tidy(now: number): boolean {
		this.notified.forgetOld(now);
		const { outage, givenUp } = this.progress;
		const isInUse = this.waiting.size + this.notified.size > 0 || isAny(givenUp);
		return isInUse || outage !== undefined || now < this.pausedUntil;
	}

	/** For a store that has lost it all. */
	saveAll(): void {
		for (const item of this.waiting.values()) this.journal.item(item.id, item);
		this.notified.saveAll();
		this.journal.progress(this.progress);
	}

	private hold(item: WaitingItem): void {
		this.to = item.onlyTo ?? recipientOf(item, this.rules);
		if (!this.waiting.has(item.id)) this.count = countOf([item], this.count);
		this.waiting.set(item.id, item);
		this.due = undefined;
	}

	private release(items: WaitingItem[]): void {
		// After a change of 'To', a try that was under way may name another queue's items.
		const own = items.filter(({ id }) => this.waiting.delete(id));
		const { alerts, others } = countOf(own);
		this.count = { alerts: this.count.alerts - alerts, others: this.count.others - others };
		for (const { id } of own) {
			this.blame.forget(id);
			this.tried.delete(id);
			this.journal.item(id);
		}
	}

	private update(progress: Progress): void {
		this.progress = progress;
		const { outage, givenUp } = progress;
		this.journal.progress(outage || isAny(givenUp) ? progress : undefined);
	}

	private dueAt(moment: Moment): SortedDue {
		const { now, timeZone } = moment;
		if (this.due?.timeZone === timeZone && now < this.due.holdsUntil) return this.due;
		const waiting = [...this.waiting.values()];
		const { sections, ...holds } = dueOf(waiting, this.notified.get, this.rules, moment);
		return (this.due = { ...holds, ...this.blame.sort(sections), timeZone });
	}

	private treatmentAt(
		{ ordinary, plainer, parked }: SortedDue,
		now: number,
	): Treatment | undefined {
		if (parked.length === 0) this.parkedOutage = undefined;
		const mustKeepItsPlace = plainer.some(({ items }) => items[0].alert?.isGuessed);
		const isPlainerNext = ordinary.length === 0 || mustKeepItsPlace || this.blame.mayRefuseAllTexts;
		if (plainer.length > 0 && isPlainerNext) return 'plainer';
		if (ordinary.length > 0) return 'ordinary';
		return parked.length > 0 && now >= (this.parkedOutage?.retryAt ?? 0) ? 'parked' : undefined;
	}

	/** Only after a failed try, so that time spent in quiet hours or switched off loses nothing. */
	private findOverdue(due: Section[], outage: Outage, now: number): void {
		const isOverdue = ({ id, requeuedAt, receivedAt }: WaitingItem) =>
			this.tried.has(id) &&
			now - Math.max(requeuedAt ?? receivedAt, outage.since) >= this.rules.giveUpMs;
		const items = firstBatchOf(due.flatMap((section) => section.items).filter(isOverdue));
		if (items.length > 0) this.overdue = { items, outage };
	}
}
