// Passes what keeps failing on to the output Not Delivered, once, and its resolution after it.
import { joined } from '../../shared/alerts/wording';
import { RecentMap } from '../../shared/recentMap';
import type { Moment } from '../rules/due';
import { hashOf, type WaitingItem, type WholeItem } from '../rules/item';
import { firstBatchOf, type Failing } from '../rules/overdue';
import { inArrivalOrder, keyOfGuesses } from '../rules/problem';
import { causeInWords } from '../rules/refusal';
import type { OutboxChannel, Rules } from '../rules/rules';
import { afterFailure, type Outage } from '../rules/timing';
import type { Host } from './host';
import type { Ledger } from './ledger';
import type { Recipients } from './recipients';
import type { WorkflowView } from './workflowView';

const STATE = 'notDelivered';

const KEEP = { problems: 10_000, ms: 30 * 24 * 60 * 60 * 1000 };

/** It is stored. */
interface State {
	/** By hashed key: how many resolutions the other channel is owed, and since when. */
	owed: Record<string, [count: number, at: number]>;
	/** Resolutions that the first channel has had, and the other not yet. */
	following: WholeItem[];
}

const WAYS: Record<OutboxChannel, string> = {
	telegram: 'by Telegram',
	slack: 'by Slack',
	discord: 'by Discord',
	email: 'by email',
	plain: 'the usual way',
	items: 'the usual way',
};

const problemKeyOf = ({ alert }: WaitingItem) =>
	alert?.key ?? (alert?.isGuessed ? keyOfGuesses(alert) : undefined);

/** The same for each recipient's copy of one input item. */
const inputOf = ({ item, body }: WholeItem) => hashOf(item.run + JSON.stringify(body.items));

export class NotDelivered {
	private readonly state: State;

	/** By input item: the recipient whose copy left. */
	private readonly passed = new RecentMap<string | null>(KEEP.problems);

	private isUnderWay = false;

	private outage?: Outage;

	constructor(
		private readonly rules: Rules,
		private readonly recipients: Recipients,
		private readonly ledger: Ledger,
		private readonly view: WorkflowView,
		private readonly host: Host,
	) {
		this.state = ledger.stateOf<State>(STATE) ?? { owed: {}, following: [] };
	}

	/**
	 * Gives whether something left, after which there may be more.
	 * @param triedSince when the try that is under way for a recipient began
	 */
	async review(moment: Moment, triedSince: (name: string) => number | undefined): Promise<boolean> {
		const { now } = moment;
		if (this.isUnderWay || now < (this.outage?.retryAt ?? 0)) return false;
		if (!this.view.layout.hasFallback) {
			this.forgetFollowing(this.state.following);
			return false;
		}
		const isFollowing = this.state.following.length > 0;
		const failing =
			!isFollowing && this.recipients.failingFor(this.rules.fallbackMs, moment, triedSince);
		if (!isFollowing && !failing) return false;
		this.isUnderWay = true;
		try {
			const isDone = await (failing ? this.passOnFailing(failing, now) : this.passOnFollowing());
			this.outage = isDone ? undefined : afterFailure(this.outage, { cause: 'unclear' }, now);
			return isDone;
		} finally {
			this.isUnderWay = false;
		}
	}

	noteSent(sent: WholeItem[]): void {
		for (const whole of sent) {
			if (whole.item.isPassedOn || !this.settle(whole.item)) continue;
			this.state.following.push(whole);
			this.noteState();
		}
	}

	noteState(): void {
		const { owed, following } = this.state;
		const isInUse = following.length > 0 || Object.keys(owed).length > 0;
		this.ledger.noteState(STATE, isInUse ? this.state : undefined);
	}

	private async passOnFollowing(): Promise<boolean> {
		const batch = await this.passOn(this.state.following);
		this.forgetFollowing(batch);
		return batch.length > 0;
	}

	private async passOnFailing({ items: failing, refusal }: Failing, now: number): Promise<boolean> {
		const items = firstBatchOf(failing.toSorted(inArrivalOrder));
		const bodyOf = await this.ledger.bodies.of(items);
		const all = items.map((item) => ({ item, body: bodyOf(item) }));
		// First, as the first channel may come back and send the resolution meanwhile.
		for (const item of items) this.owe(item, now);
		const note = `This could not be sent ${joined(' to ', WAYS[this.rules.channel], items[0].to)}: ${causeInWords(refusal)}.`;
		const batch = await this.passOn(all, note);
		for (const { item } of batch)
			if (!this.settle(item) && !item.alert?.isGuessed) this.owe(item, now);
		this.recipients.markAsPassedOn(batch.map(({ item }) => item));
		const recent = Object.entries(this.state.owed).filter(([, [, at]]) => now - at < KEEP.ms);
		this.state.owed = Object.fromEntries(recent.slice(-KEEP.problems));
		this.noteState();
		return batch.length > 0;
	}

	/** Gives those that have left: the first few that came from one trigger, or none. */
	private async passOn(all: WholeItem[], note?: string): Promise<WholeItem[]> {
		const origin = all.find(({ body }) => body.origin)?.body.origin;
		const isOther = ({ body }: WholeItem) =>
			body.origin !== undefined && JSON.stringify(body.origin) !== JSON.stringify(origin);
		const batch = all.some(isOther) ? all.slice(0, all.findIndex(isOther)) : all;
		const fresh = batch.filter((whole) => {
			const first = this.passed.get(inputOf(whole));
			return first === undefined || first === whole.item.to;
		});
		if (fresh.length === 0) return batch;
		const items = fresh.flatMap(({ body }) => body.items);
		const { isDone, ...seen } = await this.host.passOn(items, { origin, note });
		this.view.learn(seen);
		if (isDone) for (const whole of fresh) this.passed.set(inputOf(whole), whole.item.to);
		return isDone ? batch : [];
	}

	/** With a guessed key, each alert may be a problem of its own. */
	private owe(item: WaitingItem, now: number): void {
		const [key, { owed }] = [problemKeyOf(item), this.state];
		if (key === undefined || !item.alert?.problemState) return;
		owed[key] = [item.alert.isGuessed ? (owed[key]?.[0] ?? 0) + 1 : 1, now];
	}

	/** Gives whether it is a resolution that the other channel was owed. */
	private settle(item: WaitingItem): boolean {
		const [key, { owed }] = [problemKeyOf(item), this.state];
		if (item.alert?.kind !== 'resolved' || key === undefined || !(key in owed)) return false;
		if (--owed[key][0] === 0) Reflect.deleteProperty(owed, key);
		return true;
	}

	private forgetFollowing(done: WholeItem[]): void {
		if (done.length === 0) return;
		this.state.following = this.state.following.filter((whole) => !done.includes(whole));
		this.noteState();
	}
}
