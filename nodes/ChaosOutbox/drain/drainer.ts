// Runs for as long as an Outbox is published: collects what came in, starts an execution for each
// message that is due, and records how that ended.
import type { Moment } from '../rules/due';
import { NONE, type WaitingItem } from '../rules/item';
import type { Draft } from '../rules/outgoingMessage';
import type { Rules } from '../rules/rules';
import { Watchdog } from '../silence/watchdog';
import type { Clock } from './clock';
import type { Host } from './host';
import { Ledger } from './ledger';
import { NotDelivered } from './notDelivered';
import { PRESENCE_MS, newId, type Presence, type OutboxStore, type Status } from './outboxStore';
import { nameOf, Recipients, type Turn } from './recipients';
import { giveUp, send, type Ending, type Owned } from './tries';
import { WorkflowView } from './workflowView';

/** For what other processes hand in. This one's executions wake the drainer. */
const POLL_MS = 500;

/** Between rounds, so that a burst is saved in batches and many recipients are not called at once. */
const REST_MS = 35;

/** After a message could not be written, as its body is in a store that is down. */
const STORE_PAUSE_MS = 5000;

/** Between looks for silence, and for what keeps failing. */
const REVIEW_MS = 5000;

/** While a try has taken longer, messages are not getting out. */
const HANGING_MS = 2 * 60_000;

/** By hashed recipient. */
export type TriesUnderWay = Map<string, { since: number; ending?: Ending }>;

export class Drainer {
	private readonly ledger: Ledger;

	private readonly view: WorkflowView;

	/** Undefined until this drainer owns the Outbox. */
	private owned?: Owned;

	private underWay: TriesUnderWay = new Map();

	private state: 'open' | 'closing' | 'closed' = 'open';

	private readonly warnings: { ofStore?: string; ofLastTry?: string } = {};

	private saved = { at: 0, text: '' };

	private tidiedAt = 0;

	/** The view is the one that the review went by. */
	private reviewed = { at: 0, view: '' };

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
		this.view = new WorkflowView(host, () => clock.now());
		this.running = this.run(inherited);
	}

	wake(): void {
		this.alarm.abort();
	}

	/** For alerts that went straight on, ahead of what waits. */
	recordAlertsThatSkippedQueue(items: WaitingItem[]): void {
		for (const item of items) {
			const queue = this.owned?.recipients.queueOf(nameOf(item, this.rules));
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
		const hasTries = () => this.owned !== undefined && this.underWay.size > 0;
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
		const isStoreUp = this.state === 'open' && (await this.carefully(() => this.collect()));
		const { owned } = this;
		if (!owned) return Infinity;
		const { recipients } = owned;
		for (const [name, { ending }] of this.underWay) {
			if (!ending) continue;
			this.underWay.delete(name);
			ending(owned, this.moment);
			// At once, so that a notice which was outdated is not tried again as it was.
			if (this.reviewed.view !== this.view.digest + this.view.timeZone) this.reviewed.at = 0;
		}
		if (this.state === 'open' && Math.abs(this.clock.now() - this.reviewed.at) >= REVIEW_MS) {
			await this.carefully(() => this.review(owned, isStoreUp === true));
		}
		const { moment } = this;
		const isTidyingDue = Math.abs(moment.now - this.tidiedAt) >= PRESENCE_MS.atWork;
		if (isTidyingDue) this.tidy(owned, moment.now);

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
		if (this.owned && this.state === 'open') this.start(next, id);
		return moment.now;
	}

	private get moment(): Moment {
		return { now: this.clock.now(), timeZone: this.view.timeZone };
	}

	/** Gives true, or throws if the store fails. */
	private async collect(): Promise<true> {
		if (!this.owned && !(await this.takeOver())) return true;
		for await (const page of this.ledger.collect()) {
			for (const item of page) this.owned?.recipients.add(item);
			this.view.timeZone = page[page.length - 1].timeZone;
			// The last page is saved with the try that it leads to.
			if (this.ledger.hasMoreToCollect) await this.save(false);
			if (!this.owned) break;
		}
		return true;
	}

	private async takeOver(): Promise<boolean> {
		const { rules, ledger, view, host } = this;
		const stored = await ledger.takeOver(this.presence(false));
		if (!stored) return false;
		const recipients = new Recipients(rules, ledger, stored);
		const watchdog = new Watchdog(rules, recipients, ledger, view, host, this.clock.now());
		const notDelivered = new NotDelivered(rules, recipients, ledger, view, host);
		this.owned = { recipients, watchdog, notDelivered, view };
		this.saved.text = '';
		this.warnings.ofStore = await this.outbox.store.warning?.();
		if (this.warnings.ofStore) host.warn(this.warnings.ofStore);
		return true;
	}

	private async review({ watchdog, notDelivered }: Owned, isStoreUp: boolean): Promise<void> {
		this.reviewed.at = this.clock.now();
		const records = await watchdog.readRecords(isStoreUp);
		const { moment, underWay, view } = this;
		const hangs = [...underWay.values()].some(({ since }) => moment.now - since >= HANGING_MS);
		watchdog.review(records, moment, hangs || !isStoreUp);
		this.reviewed.view = view.digest + view.timeZone;
		const passing = notDelivered.review(moment, (name) => underWay.get(name)?.since);
		void this.carefully(() => passing).then((hasPassedOn) => hasPassedOn && (this.reviewed.at = 0));
	}

	private start({ name, queue, step }: Turn, id: string): void {
		const work =
			'send' in step
				? this.send(name, step.send, id)
				: giveUp(this.host, this.ledger.bodies, step.giveUp, { name, to: queue.to });
		const pause: Ending = ({ recipients }, { now }) =>
			recipients.queueOf(name).pauseUntil(now + STORE_PAUSE_MS);
		const attempt: { since: number; ending?: Ending } = { since: this.clock.now() };
		this.underWay.set(name, attempt);
		void this.carefully(() => work).then((ending = pause) => {
			attempt.ending = ending;
			this.wake();
		});
	}

	private async send(recipient: string, draft: Draft, id: string): Promise<Ending> {
		const { host, ledger, view } = this;
		const plan = { timeZone: draft.timeZone, layout: view.digest };
		const attempt = { id, recipient, status: this.status(), ...plan };
		const { ending, outcome } = await send(host, ledger.bodies, draft, attempt);
		if (outcome.verdict === 'sent') this.warnings.ofLastTry = outcome.warning;
		if (outcome.verdict === 'sent' && outcome.warning) host.warn(outcome.warning);
		return ending;
	}

	private tidy({ recipients, watchdog }: Owned, now: number): void {
		this.tidiedAt = now;
		recipients.tidy(now);
		const isHeld = recipients.hasQuietHeld || watchdog.withholdsHeartbeat;
		this.view.askIf(this.state === 'open' && isHeld, now);
	}

	private isSaveDue(isStarting: boolean): boolean {
		const { at, ...rest } = this.presence(isStarting);
		const everyMs = rest.state === 'resting' ? PRESENCE_MS.resting : PRESENCE_MS.atWork;
		const hasChanged = this.ledger.hasUnsaved || JSON.stringify(rest) !== this.saved.text;
		return hasChanged || Math.abs(at - this.saved.at) >= everyMs;
	}

	private async save(isStarting: boolean): Promise<void> {
		if (!this.owned) return;
		const { recipients, watchdog } = this.owned;
		const presence = this.presence(isStarting);
		const { at, ...rest } = presence;
		watchdog.noteState(at);
		if (await this.ledger.save(presence, () => recipients.saveAll())) {
			this.saved = { at, text: JSON.stringify(rest) };
		} else this.owned = undefined;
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
		return { ...(this.owned?.recipients.status() ?? { count: NONE, recipients: [] }), warnings };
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
