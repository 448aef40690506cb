// Runs for as long as an Outbox is published: collects what came in, starts an execution for each
// message that is due, and records how that ended.
import type { Moment } from '../rules/due';
import { NONE, type WaitingItem } from '../rules/item';
import { bodiesNeededFor, messageOf, type Draft } from '../rules/outgoingMessage';
import type { Overdue } from '../rules/queue';
import type { Rules } from '../rules/rules';
import type { Clock } from './clock';
import type { Host, Outcome } from './host';
import { Ledger } from './ledger';
import { PRESENCE_MS, newId, type Presence, type OutboxStore, type Status } from './outboxStore';
import { nameOf, Recipients, type Turn } from './recipients';
import { WorkflowTimeZone } from './timeZone';

/** For what other processes hand in. This one's executions wake the drainer. */
const POLL_MS = 500;

/** Between rounds, so that a burst is saved in batches and many recipients are not called at once. */
const REST_MS = 35;

/** After a message could not be written, as its body is in a store that is down. */
const STORE_PAUSE_MS = 5000;

/** Writes the end of a try down, in the queues of whichever drainer has the Outbox by then. */
type Ending = (recipients: Recipients, moment: Moment) => void;

/** By hashed recipient. */
export type TriesUnderWay = Map<string, { ending?: Ending }>;

export class Drainer {
	private readonly ledger: Ledger;

	private readonly timeZone: WorkflowTimeZone;

	/** Undefined until this drainer owns the Outbox. */
	private recipients?: Recipients;

	private underWay: TriesUnderWay = new Map();

	private state: 'open' | 'closing' | 'closed' = 'open';

	private readonly warnings: { ofStore?: string; ofLastTry?: string } = {};

	private saved = { at: 0, text: '' };

	private tidiedAt = 0;

	private alarm = new AbortController();

	private readonly running: Promise<void>;

	/** @param inherited from the drainer that this one replaces, after publishing again */
	constructor(
		private readonly outbox: OutboxStore,
		private readonly rules: Rules,
		private readonly host: Host,
		private readonly clock: Clock,
		inherited?: Promise<TriesUnderWay>,
	) {
		this.ledger = new Ledger(outbox, (item) => nameOf(item, rules), host.warn);
		this.timeZone = new WorkflowTimeZone(host);
		this.running = this.run(inherited);
	}

	wake(): void {
		this.alarm.abort();
	}

	/** For alerts that went straight on, ahead of what waits. */
	recordAlertsThatSkippedQueue(items: WaitingItem[]): void {
		for (const item of items) {
			const queue = this.recipients?.queueOf(nameOf(item, this.rules));
			queue?.recordAlertsThatSkippedQueue([item], this.clock.now());
		}
	}

	/** Starts nothing more, and ends once what is under way has been recorded. */
	async close(): Promise<void> {
		if (this.state === 'open') this.state = 'closing';
		this.wake();
		await this.running;
	}

	/** Ends at once, so that a send that hangs does not keep the next drainer from the others. */
	async handOver(): Promise<TriesUnderWay> {
		this.state = 'closed';
		await this.close();
		return this.underWay;
	}

	private async run(inherited?: Promise<TriesUnderWay>): Promise<void> {
		this.underWay = (await inherited) ?? this.underWay;
		const hasTries = () => this.recipients !== undefined && this.underWay.size > 0;
		while (this.state === 'open' || (this.state === 'closing' && hasTries())) {
			this.alarm = new AbortController();
			const nextAt = (await this.carefully(() => this.round())) ?? Infinity;
			await this.clock.sleep(REST_MS);
			const pause = Math.max(0, Math.min(POLL_MS, nextAt - this.clock.now()));
			await this.clock.sleep(pause, this.alarm.signal);
		}
		this.state = 'closed';
		await this.carefully(() => this.save(false));
	}

	/** Gives the time at which there is more to do. While the store fails, it works from memory. */
	private async round(): Promise<number> {
		if (this.state === 'open') await this.carefully(() => this.collect());
		const { recipients } = this;
		if (!recipients) return Infinity;
		const moment = { now: this.clock.now(), timeZone: this.timeZone.name };
		for (const [name, { ending }] of this.underWay) {
			if (!ending) continue;
			this.underWay.delete(name);
			ending(recipients, moment);
		}
		const isTidyingDue = Math.abs(moment.now - this.tidiedAt) >= PRESENCE_MS.atWork;
		if (isTidyingDue) this.tidy(recipients, moment.now);

		const next =
			this.state === 'open' ? recipients.next(moment, (name) => this.underWay.has(name)) : Infinity;
		const isStarting = typeof next !== 'number';
		const id = newId(moment.now);
		if (isStarting) this.ledger.noteTry(next.name, id);
		await this.carefully(async () => {
			const isSaveDue =
				this.isSaveDue(isStarting) || (isTidyingDue && !(await this.ledger.isOwner()));
			if (isSaveDue) await this.save(isStarting);
		});
		if (!isStarting) return next;
		if (this.recipients && this.state === 'open') this.start(next, id);
		return moment.now;
	}

	private async collect(): Promise<void> {
		if (!this.recipients) {
			const stored = await this.ledger.takeOver(this.presence(false));
			if (!stored) return;
			this.recipients = new Recipients(this.rules, this.ledger, stored);
			this.saved.text = '';
			this.warnings.ofStore = await this.outbox.store.warning?.();
			if (this.warnings.ofStore) this.host.warn(this.warnings.ofStore);
		}
		for await (const page of this.ledger.collect()) {
			for (const item of page) this.recipients?.add(item);
			this.timeZone.name = page[page.length - 1].timeZone;
			// The last page is saved with the try that it leads to.
			if (this.ledger.hasMoreToCollect) await this.save(false);
			if (!this.recipients) return;
		}
	}

	private start({ name, queue, step }: Turn, id: string): void {
		const work =
			'send' in step ? this.send(name, step.send, id) : this.giveUp(name, step.giveUp, queue.to);
		const pause: Ending = (recipients, { now }) =>
			recipients.queueOf(name).pauseUntil(now + STORE_PAUSE_MS);
		const attempt: { ending?: Ending } = {};
		this.underWay.set(name, attempt);
		void this.carefully(() => work).then((ending = pause) => {
			attempt.ending = ending;
			this.wake();
		});
	}

	private async send(name: string, draft: Draft, id: string): Promise<Ending> {
		const message = messageOf(draft, await this.ledger.bodies.of(bodiesNeededFor(draft)));
		const { timeZone } = draft;
		const { onlyTo } = message.sections[0].items[0];
		const attempt = { id, recipient: name, status: this.status(), timeZone, onlyTo };
		const outcome: Outcome =
			message.items.length > 0 ? await this.host.send(message.items, attempt) : { verdict: 'sent' };
		if (outcome.verdict === 'sent') this.warnings.ofLastTry = outcome.warning;
		if (outcome.verdict === 'sent' && outcome.warning) this.host.warn(outcome.warning);
		if ((outcome.timeZone ?? timeZone) === timeZone) {
			return (recipients, moment) => recipients.record(name, message, outcome, moment);
		}
		// Nothing was sent, and the next round plans again.
		this.timeZone.name = outcome.timeZone ?? timeZone;
		return () => {};
	}

	private async giveUp(name: string, overdue: Overdue, to: string | null): Promise<Ending> {
		const bodyOf = await this.ledger.bodies.of(overdue.items);
		const wholeItems = overdue.items.map((item) => ({ item, body: bodyOf(item) }));
		const isSaved = await this.host.giveUp({ wholeItems, outage: overdue.outage, to });
		return (recipients, { now }) =>
			recipients.queueOf(name)[isSaved ? 'gaveUp' : 'keep'](overdue, now);
	}

	private tidy(recipients: Recipients, now: number): void {
		this.tidiedAt = now;
		recipients.tidy(now);
		this.timeZone.check(this.state === 'open' && recipients.hasQuietHeld, now);
	}

	private isSaveDue(isStarting: boolean): boolean {
		const { at, ...rest } = this.presence(isStarting);
		const everyMs = rest.state === 'resting' ? PRESENCE_MS.resting : PRESENCE_MS.atWork;
		const hasChanged = this.ledger.hasUnsaved || JSON.stringify(rest) !== this.saved.text;
		return hasChanged || Math.abs(at - this.saved.at) >= everyMs;
	}

	private async save(isStarting: boolean): Promise<void> {
		const { recipients } = this;
		if (!recipients) return;
		const presence = this.presence(isStarting);
		const { at, ...rest } = presence;
		if (await this.ledger.save(presence, () => recipients.saveAll())) {
			this.saved = { at, text: JSON.stringify(rest) };
		} else this.recipients = undefined;
	}

	private presence(isStarting: boolean): Presence {
		const whenOpen = isStarting || this.underWay.size > 0 ? 'running' : 'resting';
		return {
			at: this.clock.now(),
			state: this.state === 'open' ? whenOpen : this.state,
			...this.status(),
		};
	}

	private status(): Status {
		const warnings = Object.values(this.warnings).filter(Boolean);
		return { ...(this.recipients?.status() ?? { count: NONE, recipients: [] }), warnings };
	}

	private async carefully<T>(work: () => Promise<T>): Promise<T | undefined> {
		try {
			return await work();
		} catch (error) {
			this.host.warn(error);
			return undefined;
		}
	}
}
