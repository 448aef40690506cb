// What waits for one recipient, and what to do next. It knows nothing of n8n, a store or a clock.
import { valuesIn, type ShowValue } from '../../shared/message/read/values';
import { agendaOf, byStory, type Agenda, type Calm } from './agenda';
import { countOf, NONE, readEntry, sortable, type Count, type Entry, type Held } from './entry';
import { letterOf, type Letter } from './letter';
import type { Cause, Refusal } from './refusal';
import type { Rules } from './rules';
import { storyKeyOf, storyOf, type Told } from './story';
import { Suspects, type Lanes } from './suspects';
import { afterFailure, paceOf, type Outage } from './timing';
import { ToldStories } from './toldStories';

export interface Progress {
	outage?: Outage;
	/** Since the last message that arrived. */
	givenUp: Count;
}

export interface Saved {
	entries: Entry[];
	told: Array<[string, Told]>;
	progress?: Progress;
}

/** Is told of every change that must outlive a restart. With no value, the thing is gone. */
export interface Journal {
	entry(id: string, entry?: Entry): void;
	told(storyKey: string, told?: Told): void;
	progress(progress?: Progress): void;
}

export interface Sending extends Letter {
	lane: keyof Lanes;
}

export interface GivingUp {
	overdue: Held[];
	cause: Cause;
}

export type Step = { send: Sending } | { giveUp: GivingUp } | { waitUntil: number };

export interface Waiting {
	to: string | null;
	count: Count;
	outage?: Outage;
	calm: Calm[];
}

/** An execution holds them all, and n8n's editor must still open it. */
const MOST_GIVEN_UP_AT_ONCE = 1000;

/** Before a failure of no known cause is blamed on a message. */
const UNCLEAR_FAILURES = 3;

export class Queue {
	private readonly waiting = new Map<string, Held>();

	private readonly told: ToldStories;

	private readonly suspects = new Suspects();

	private count = NONE;

	private progress: Progress;

	private parkedOutage?: Outage;

	/** Kept between messages, so that a long queue is sorted once. */
	private agenda?: Agenda & Lanes;

	private givingUp?: GivingUp;

	private pacedUntil = 0;

	private to: string | null = null;

	private show?: ShowValue;

	constructor(
		private readonly rules: Rules,
		private timeZone: string,
		private readonly journal: Journal,
		saved: Saved = { entries: [], told: [] },
	) {
		this.told = new ToldStories(saved.told, journal.told);
		this.progress = saved.progress ?? { givenUp: NONE };
		for (const entry of saved.entries) this.hold(entry);
	}

	add(entry: Entry): void {
		// n8n does not restart the Outbox when the workflow's time zone changes.
		if (entry.timeZone !== this.timeZone) this.show = undefined;
		this.timeZone = entry.timeZone;
		this.hold(entry);
		this.journal.entry(entry.id, entry);
	}

	/** The outcome of a send or of giving up must be reported before the next call. */
	next(now: number): Step {
		if (now < this.pacedUntil) return { waitUntil: this.pacedUntil };
		if (this.givingUp) return { giveUp: this.givingUp };
		const { outage, givenUp } = this.progress;
		if (outage && now < outage.retryAt) return { waitUntil: outage.retryAt };

		const agenda = this.agendaAt(now);
		const lane = this.laneAt(agenda, now);
		if (lane !== 'ordinary' && lane !== 'plainer' && outage) this.update({ givenUp });
		if (!lane) {
			return { waitUntil: Math.min(agenda.holdsUntil, this.parkedOutage?.retryAt ?? Infinity) };
		}
		const isAlone = lane !== 'ordinary';
		const letter = letterOf(isAlone ? agenda[lane].slice(0, 1) : agenda.ordinary, {
			channel: this.rules.channel,
			to: this.to,
			now,
			show: (this.show ??= valuesIn(this.timeZone)),
			givenUp,
			form: this.suspects.formOf(agenda[lane][0]),
			mostPieces: this.suspects.mostPieces,
		});
		return { send: { ...letter, lane } };
	}

	succeeded({ pieces, laterParts, givenUp, lane }: Sending, now: number): void {
		this.agenda?.[lane].splice(0, pieces.length);
		for (const { held } of pieces) this.release(held);
		for (const { telling } of pieces) {
			if (!telling) continue;
			const { story, shown, standing } = telling;
			const isIncomplete = [story.fresh, story.outdated].some((reports) =>
				reports.findLast(({ entry }) => this.waiting.has(entry.id)),
			);
			this.told.record(story, standing ? [] : shown, { sentAt: now, isIncomplete }, this.rules);
		}
		const [{ entry }] = pieces[0].held;
		for (const [index, part] of laterParts.entries()) {
			const id = `${entry.id}.${sortable(index)}`;
			this.add({ ...entry, id, timeZone: this.timeZone, title: null, items: [], part });
		}
		this.suspects.succeeded();
		if (lane === 'parked') {
			this.parkedOutage = undefined;
			if (this.rules.channel !== 'items') this.suspects.acquit();
			this.agenda = undefined;
		}
		this.update({ givenUp: givenUp === NONE ? this.progress.givenUp : NONE });
		this.pacedUntil = now + paceOf(this.rules.channel, this.to);
	}

	failed({ pieces, lane }: Sending, refusal: Refusal, now: number): void {
		const { ordinary, plainer, parked } = this.agendaAt(now);
		this.agenda = undefined;
		this.pacedUntil = now + paceOf(this.rules.channel, this.to);
		const isItems = this.rules.channel === 'items';
		let { cause } = refusal;
		if (cause === 'text' && !isItems) {
			if (this.suspects.blameText(pieces, refusal, now)) return;
			cause = 'everyText';
		}
		const mayBeThisOne = cause === 'text' || cause === 'unclear';
		if (mayBeThisOne && lane === 'parked') {
			this.suspects.park(pieces, now);
			this.parkedOutage = afterFailure(this.parkedOutage, refusal, now);
			return this.findOverdue(parked, this.parkedOutage, now);
		}
		const outage = afterFailure(this.progress.outage, { ...refusal, cause }, now);
		const blocksOthers = outage.failures >= UNCLEAR_FAILURES && ordinary.length > 1;
		if (mayBeThisOne && (isItems || blocksOthers)) {
			this.suspects.park(pieces, now);
			this.parkedOutage ??= afterFailure(undefined, refusal, now);
			if (isItems && !this.suspects.isInDoubt) return;
		}
		this.update({ ...this.progress, outage });
		this.findOverdue([...ordinary, ...plainer, ...parked], outage, now);
	}

	/** @param wasHeard whether n8n ran the execution that says so. If not, they stay. */
	gaveUp({ overdue }: GivingUp, wasHeard: boolean, now: number): void {
		this.givingUp = undefined;
		if (!wasHeard) return;
		this.passedBy(overdue, now);
		this.release(overdue);
		this.update({ ...this.progress, givenUp: countOf(overdue, this.progress.givenUp) });
	}

	/** For alerts that leave unsent or never came in: an older one must not be the last word. */
	passedBy(held: Held[], now: number): void {
		for (const group of byStory(held).filter(([{ alert }]) => alert)) {
			const story = storyOf(group, this.told.get(storyKeyOf(group[0])));
			this.told.record(story, story.fresh, { sentAt: now, isIncomplete: true }, this.rules);
		}
		this.agenda = undefined;
	}

	whatWaits(): Waiting {
		return {
			to: this.to,
			count: this.count,
			outage: this.progress.outage ?? this.parkedOutage,
			calm: [...(this.agenda?.calm ?? [])],
		};
	}

	/** Gives whether anything is left to remember. */
	tidy(now: number): boolean {
		this.told.forgetOld(now);
		const { outage, givenUp } = this.progress;
		const isInUse = this.waiting.size + this.told.size + givenUp.alerts + givenUp.others > 0;
		return isInUse || outage !== undefined || now < this.pacedUntil;
	}

	/** For a store that has lost it all. */
	saveAll(): void {
		for (const { entry } of this.waiting.values()) this.journal.entry(entry.id, entry);
		this.told.saveAll();
		this.journal.progress(this.progress);
	}

	private hold(entry: Entry): void {
		this.to = recipientOf(entry, this.rules);
		const held = readEntry(entry);
		if (!this.waiting.has(entry.id)) this.count = countOf([held], this.count);
		this.waiting.set(entry.id, held);
		this.agenda = undefined;
	}

	private release(held: Held[]): void {
		const { alerts, others } = countOf(held);
		this.count = { alerts: this.count.alerts - alerts, others: this.count.others - others };
		for (const { entry } of held) {
			this.waiting.delete(entry.id);
			this.suspects.forget(entry.id);
			this.journal.entry(entry.id);
		}
	}

	private update(progress: Progress): void {
		this.progress = progress;
		const { outage, givenUp } = progress;
		this.journal.progress(outage || givenUp.alerts + givenUp.others > 0 ? progress : undefined);
	}

	private agendaAt(now: number): Agenda & Lanes {
		if (this.agenda && now < this.agenda.holdsUntil) return this.agenda;
		const moment = { now, timeZone: this.timeZone };
		const toldOf = (key?: string) => this.told.get(key);
		const agenda = agendaOf([...this.waiting.values()], toldOf, this.rules, moment);
		return (this.agenda = { ...agenda, ...this.suspects.sort(agenda.due), due: [] });
	}

	private laneAt({ ordinary, plainer, parked }: Lanes, now: number): keyof Lanes | undefined {
		if (parked.length === 0) this.parkedOutage = undefined;
		if (plainer.length > 0 && (ordinary.length === 0 || this.suspects.isInDoubt)) return 'plainer';
		if (ordinary.length > 0) return 'ordinary';
		return parked.length > 0 && now >= (this.parkedOutage?.retryAt ?? 0) ? 'parked' : undefined;
	}

	/** Only after a failed try, so that time spent in quiet hours or switched off loses nothing. */
	private findOverdue(pieces: Lanes['ordinary'], { since, cause }: Outage, now: number): void {
		const isOverdue = ({ entry }: Held) =>
			now - Math.max(entry.requeuedAt ?? entry.receivedAt, since) >= this.rules.giveUpMs;
		const overdue = pieces
			.flatMap(({ held }) => held.filter(isOverdue))
			.slice(0, MOST_GIVEN_UP_AT_ONCE);
		if (overdue.length > 0) this.givingUp = { overdue, cause };
	}
}

export const recipientOf = ({ to, isToFixed }: Entry, { fixedTo }: Rules): string | null =>
	isToFixed || to === null ? (fixedTo ?? to) : to;
