// Runs for as long as an Outbox is published: collects what came in, starts an execution for each
// message that is due, and records how that ended.
import type { JsonRecord } from '../../shared/json';
import { NONE, readItem, type StoredItem } from '../rules/item';
import { Queue, recipientOf, type GivingUp, type Saved } from '../rules/queue';
import type { OutgoingMessage } from '../rules/outgoingMessage';
import type { Refusal } from '../rules/refusal';
import type { Rules } from '../rules/rules';
import { hashOf } from '../rules/problem';
import type { Clock } from './clock';
import { Ledger } from './ledger';
import { HEARTBEAT_MS, newId, type Heartbeat, type OutboxStore, type Status } from './outboxStore';

export interface Try {
	id: string;
	recipient: string;
	status: Status;
}

/** What a drainer needs of n8n. No method rejects. */
export interface Host {
	timeZone: string;
	/** Gives nothing once the message is sent. */
	send(items: JsonRecord[], attempt: Try): Promise<Refusal | undefined>;
	/** Gives whether the execution ran. */
	giveUp(givingUp: GivingUp, to: string | null): Promise<boolean>;
	warn(problem: unknown): void;
}

/** For what other processes hand in. This one's executions wake the drainer. */
const POLL_MS = 500;

/** Between rounds, so that a burst is saved in batches and many recipients are not called at once. */
const REST_MS = 35;

const RECIPIENTS_IN_STATUS = 5;

export class Drainer {
	private readonly ledger: Ledger;

	/** By hashed recipient. Undefined until this drainer owns the Outbox. */
	private queues?: Map<string, Queue>;

	private readonly busy = new Set<Queue>();

	private state: Heartbeat['state'] = 'running';

	private savedAt = 0;

	private tidiedAt = 0;

	private alarm = new AbortController();

	private readonly running: Promise<void>;

	constructor(
		outbox: OutboxStore,
		private readonly rules: Rules,
		private readonly host: Host,
		private readonly clock: Clock,
	) {
		this.ledger = new Ledger(outbox, (stored) => this.nameOf(stored), host.warn);
		this.running = this.run();
	}

	wake(): void {
		this.alarm.abort();
	}

	/** For alerts that went straight on, ahead of what waits. */
	recordAlertsThatSkippedQueue(entries: StoredItem[]): void {
		for (const stored of entries) {
			this.queues
				?.get(this.nameOf(stored))
				?.recordAlertsThatSkippedQueue([readItem(stored)], this.clock.now());
		}
	}

	/** Starts nothing more, and ends once what is under way has been recorded. */
	async close(): Promise<void> {
		this.state = 'closing';
		this.savedAt = 0;
		this.wake();
		await this.running;
	}

	private async run(): Promise<void> {
		while (this.state === 'running' || this.busy.size > 0) {
			this.alarm = new AbortController();
			const nextAt = (await this.carefully(() => this.round())) ?? Infinity;
			await this.clock.sleep(REST_MS);
			const pause = Math.max(0, Math.min(POLL_MS, nextAt - this.clock.now()));
			await this.clock.sleep(pause, this.alarm.signal);
		}
		this.state = 'closed';
		await this.carefully(() => this.save());
	}

	/** Gives the time at which there is more to do. While the store fails, it works from memory. */
	private async round(): Promise<number> {
		if (this.state === 'running') await this.carefully(() => this.collect());
		const { start, nextAt } =
			this.state === 'running' ? this.plan(this.clock.now()) : { nextAt: Infinity };
		if (this.ledger.hasUnsaved || Math.abs(this.clock.now() - this.savedAt) >= HEARTBEAT_MS) {
			await this.carefully(() => this.save());
		}
		if (this.queues && this.state === 'running') start?.();
		return nextAt;
	}

	private async collect(): Promise<void> {
		if (!this.queues) {
			const stored = await this.ledger.takeOver(this.heartbeat());
			if (!stored) return;
			this.queues = new Map([...stored].map(([name, saved]) => [name, this.newQueue(name, saved)]));
		}
		for (const stored of await this.ledger.collect()) {
			const name = this.nameOf(stored);
			const queue = this.queues.get(name) ?? this.newQueue(name);
			this.queues.set(name, queue);
			queue.add(stored);
		}
	}

	/** Picks one thing to start. Its recipient then goes to the back, so that all get their turn. */
	private plan(now: number): { start?: () => void; nextAt: number } {
		const queues = this.queues ?? new Map<string, Queue>();
		this.tidy(queues, now);
		let nextAt = Infinity;
		for (const [name, queue] of queues) {
			if (this.busy.has(queue)) continue;
			const step = queue.next(now);
			if ('waitUntil' in step) {
				nextAt = Math.min(nextAt, step.waitUntil);
				continue;
			}
			queues.delete(name);
			queues.set(name, queue);
			const id = newId(now);
			this.ledger.noteTry(name, id);
			const work = () =>
				'send' in step ? this.send(queue, step.send, id, name) : this.giveUp(queue, step.giveUp);
			return { start: () => void this.whileBusy(queue, work), nextAt: now };
		}
		return { nextAt };
	}

	private async whileBusy(queue: Queue, work: () => Promise<void>): Promise<void> {
		this.busy.add(queue);
		await this.carefully(work);
		this.busy.delete(queue);
		this.wake();
	}

	private async send(
		queue: Queue,
		message: OutgoingMessage,
		id: string,
		recipient: string,
	): Promise<void> {
		const attempt = { id, recipient, status: this.status() };
		const refusal = message.items.length > 0 && (await this.host.send(message.items, attempt));
		if (refusal) queue.failed(message, refusal, this.clock.now());
		else queue.succeeded(message, this.clock.now());
	}

	private async giveUp(queue: Queue, givingUp: GivingUp): Promise<void> {
		queue.gaveUp(
			givingUp,
			await this.host.giveUp(givingUp, queue.whatWaits().to),
			this.clock.now(),
		);
	}

	private tidy(queues: Map<string, Queue>, now: number): void {
		if (Math.abs(now - this.tidiedAt) < HEARTBEAT_MS) return;
		this.tidiedAt = now;
		for (const [name, queue] of queues) {
			if (queue.tidy(now)) continue;
			queues.delete(name);
			this.ledger.noteTry(name);
		}
	}

	private async save(): Promise<void> {
		const { queues } = this;
		if (!queues) return;
		const heartbeat = this.heartbeat();
		const noteAll = () => queues.forEach((queue) => queue.saveAll());
		if (await this.ledger.save(heartbeat, noteAll)) this.savedAt = heartbeat.at;
		else this.queues = undefined;
	}

	private heartbeat(): Heartbeat {
		return { at: this.clock.now(), state: this.state, ...this.status() };
	}

	private status(): Status {
		const all = [...(this.queues?.values() ?? [])]
			.map((queue) => queue.whatWaits())
			.filter(({ count }) => count.alerts + count.others > 0);
		const count = all.reduce(
			(sum, { count: own }) => ({
				alerts: sum.alerts + own.alerts,
				others: sum.others + own.others,
			}),
			NONE,
		);
		return { count, recipients: all.slice(0, RECIPIENTS_IN_STATUS) };
	}

	private nameOf(stored: StoredItem): string {
		return hashOf(recipientOf(stored, this.rules) ?? '');
	}

	private newQueue(name: string, saved?: Saved): Queue {
		return new Queue(this.rules, this.host.timeZone, this.ledger.journalOf(name), saved);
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
