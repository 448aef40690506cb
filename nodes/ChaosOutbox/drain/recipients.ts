// An Outbox's queues, one for each recipient, and what a finished try changes in them.
import { wholeItemOf } from '../rules/body';
import type { Moment } from '../rules/due';
import {
	hashOf,
	isAny,
	NONE,
	recipientOf,
	type Address,
	type WaitingItem,
	type WholeItem,
} from '../rules/item';
import { laterPartsOf, waitingPart, type OutgoingMessage } from '../rules/outgoingMessage';
import type { Failing } from '../rules/overdue';
import { isBefore, type LastNotified } from '../rules/problem';
import { Queue, type Step } from '../rules/queue';
import type { Rules } from '../rules/rules';
import type { Saved } from '../rules/saved';
import type { Outcome, Sent } from './host';
import type { Ledger } from './ledger';
import type { Status } from './outboxStore';

const RECIPIENTS_IN_STATUS = 5;

export const nameOf = (item: Address, rules: Rules): string =>
	hashOf([recipientOf(item, rules) ?? '', ...(item.onlyTo ? [item.onlyTo] : [])].join('\n'));

export type Turn = { name: string; queue: Queue; step: Exclude<Step, { waitUntil: number }> };

export class Recipients {
	/** By hashed recipient. */
	private readonly queues = new Map<string, Queue>();

	constructor(
		private readonly rules: Rules,
		private readonly ledger: Ledger,
		stored: Map<string, Saved>,
	) {
		for (const [name, saved] of stored) this.queueOf(name, saved);
	}

	queueOf(name: string, saved?: Saved): Queue {
		const queue =
			this.queues.get(name) ?? new Queue(this.rules, this.ledger.journalOf(name), saved);
		this.queues.set(name, queue);
		return queue;
	}

	find(name: string): Queue | undefined {
		return this.queues.get(name);
	}

	all(): Queue[] {
		return [...this.queues.values()];
	}

	add(item: WaitingItem): void {
		this.queueOf(nameOf(item, this.rules)).add(item);
	}

	/** One thing to start, or when to ask again. Its recipient goes to the back, so all get a turn. */
	next(moment: Moment, isBusy: (name: string) => boolean): Turn | number {
		let nextAt = Infinity;
		for (const [name, queue] of this.queues) {
			if (isBusy(name)) continue;
			const step = queue.next(moment);
			if ('waitUntil' in step) {
				nextAt = Math.min(nextAt, step.waitUntil);
				continue;
			}
			this.queues.delete(name);
			this.queues.set(name, queue);
			return { name, queue, step };
		}
		return nextAt;
	}

	record(name: string, message: OutgoingMessage, outcome: Outcome, moment: Moment): void {
		const queue = this.queueOf(name);
		if (outcome.verdict !== 'sent') return queue.failed(message, outcome.refusal, moment);
		const { onlyTo } = message.sections[0].items[0];
		if (onlyTo && outcome.rejected?.includes(onlyTo)) {
			return queue.failed(message, { cause: 'access' }, moment);
		}
		queue.sent(message, moment.now, outcome.isGroup);
		const copies = onlyTo ? [] : this.copiesOf(message, outcome);
		for (const whole of [...laterPartsOf(message), ...copies]) {
			this.ledger.noteBody(whole);
			this.add(whole.item);
		}
	}

	/** Of the first recipient who has any. */
	failingFor(
		ms: number,
		moment: Moment,
		triedSince: (name: string) => number | undefined,
	): Failing | undefined {
		for (const [name, queue] of this.queues) {
			const failing = queue.failingBefore(moment.now - ms, moment, triedSince(name));
			if (failing) return failing;
		}
		return undefined;
	}

	markAsPassedOn(items: WaitingItem[]): void {
		for (const item of items) {
			const waiting = this.find(nameOf(item, this.rules))?.itemOf(item.id);
			if (waiting) this.add({ ...waiting, isPassedOn: true });
		}
	}

	/** Each once, by the last word that any recipient had of it. */
	openProblems(): LastNotified[] {
		const queues = this.all();
		const keys = new Set(queues.flatMap(({ notified }) => notified.open.map(([key]) => key)));
		return [...keys]
			.map((key) =>
				queues
					.flatMap(({ notified }) => notified.get(key) ?? [])
					.reduce((last, each) => (isBefore(each, each.at, last) ? last : each)),
			)
			.filter(({ open }) => open !== undefined);
	}

	tidy(now: number): void {
		for (const [name, queue] of this.queues) {
			if (queue.tidy(now)) continue;
			this.queues.delete(name);
			this.ledger.noteTry(name);
		}
	}

	saveAll(): void {
		for (const queue of this.queues.values()) queue.saveAll();
	}

	status(): Status {
		const all = this.all()
			.map((queue) => queue.status())
			.filter(({ count }) => isAny(count));
		const count = all.reduce(
			(sum, { count: own }) => ({
				alerts: sum.alerts + own.alerts,
				others: sum.others + own.others,
			}),
			NONE,
		);
		return { count, recipients: all.slice(0, RECIPIENTS_IN_STATUS) };
	}

	get hasQuietHeld(): boolean {
		return this.all().some((queue) => queue.status().calm.includes('quiet hours'));
	}

	/**
	 * One for each address that the mail server refused. An address that still waits for an older
	 * email gets this one again after that, so that the older is not its last word.
	 */
	private copiesOf(message: OutgoingMessage, { accepted = [], rejected = [] }: Sent): WholeItem[] {
		const [[first], [part]] = [message.sections[0].items, message.parts];
		const isBehind = (onlyTo: string) => {
			const count =
				this.queues.get(nameOf({ ...first, onlyTo }, this.rules))?.status().count ?? NONE;
			return isAny(count);
		};
		return [...new Set([...rejected, ...accepted.filter(isBehind)])].map((onlyTo) => {
			const changes = { id: `${first.id}.${hashOf(onlyTo)}`, onlyTo };
			return part
				? waitingPart(message, { ...part, rank: 0 }, changes)
				: wholeItemOf({ ...first, ...changes }, { items: message.items }, true);
		});
	}
}
