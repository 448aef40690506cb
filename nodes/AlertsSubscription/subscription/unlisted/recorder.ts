// Follows one run of Create, and records what it makes. A store that fails never stops a create.
import type { ChaosClient } from '../../../shared/api/client';
import { asFailure, type Failure } from '../../../shared/failure';
import { firstText, type JsonRecord } from '../../../shared/json';
import type { Delivery } from '../delivery';
import { deliverySignsOf, warningOf } from '../existing/differences';
import type { Outcome } from '../existing/knownSubscriptions';
import { loginOf } from './login';
import { keyOf, type Created, type NodeRecord, type Remembered } from './record';
import type { Lines } from './remove';

export class Recorder {
	readonly lines: Lines = { ids: [], alerts: [] };

	remembered?: Remembered;

	storeFailure?: Failure;

	/** How many subscriptions the account had before the run. */
	existingCount = 0;

	private readonly own = new Map<string, Created>();

	private readonly listedKeys = new Set<string>();

	constructor(private readonly record: NodeRecord) {}

	/** Of the node's subscriptions, those that no line gave. */
	get unlisted(): Created[] {
		return [...(this.remembered?.created ?? [])]
			.filter(([key]) => !this.listedKeys.has(key))
			.map(([, created]) => created);
	}

	get ownListed(): Created[] {
		return [...this.own.values()];
	}

	/** Undefined once the store has failed, since each further try might wait for a timeout. */
	async withStore<T>(work: () => Promise<T>): Promise<T | undefined> {
		try {
			return this.storeFailure ? undefined : await work();
		} catch (error) {
			this.storeFailure = asFailure(error);
			return undefined;
		}
	}

	/** Gives whether this node made the line's subscription. */
	async note(
		client: ChaosClient,
		alert: JsonRecord,
		delivery: Delivery,
		{ subscription, alreadyExisted }: Outcome,
	): Promise<boolean> {
		const id = firstText(subscription.id);
		this.lines.ids.push(id);
		this.lines.alerts.push(alert);
		if (id === null) return false;
		const sent = { channels: delivery.channels ?? null, webhook: delivery.webhook ?? null };
		const signs = deliverySignsOf({ ...sent, ...subscription });
		const created = { id, alert, delivery: signs, ...loginOf(client) };
		const key = keyOf(created);
		this.listedKeys.add(key);
		if (!alreadyExisted) {
			this.own.set(key, created);
			// At once, so that a crash loses at most this one.
			await this.withStore(() => this.record.add(created));
		}
		const before = this.remembered?.created.get(key);
		if (before) {
			// An edit that the list has taken over is no longer someone else's.
			const isAsAsked = warningOf(subscription, delivery) === '';
			this.own.set(key, isAsAsked ? created : { ...created, delivery: before.delivery });
		}
		return this.own.has(key);
	}
}
