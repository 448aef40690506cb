// How one Outbox lies in the store. Any execution may add to `incoming`. Only the one drainer that
// owns the Outbox writes to `queue`.
import { randomBytes } from 'node:crypto';

import type { Slot, Store } from '../../shared/store/store';
import { sortable, type Count, type StoredItem } from '../rules/item';
import type { RecipientStatus } from '../rules/queue';

/** The first part of each key on the shelf `queue`. */
export const KEYS = {
	owner: 'owner',
	heartbeat: 'heartbeat',
	/** Then the entry's ID. */
	item: 'entry',
	/** Then the recipient and the problem, both hashed. */
	notified: 'told',
	/** Then the hashed recipient. */
	progress: 'progress',
	/** Then the hashed recipient. It names the latest try. */
	latestTry: 'try',
};

export interface Status {
	count: Count;
	/** The first few. */
	recipients: RecipientStatus[];
}

export interface Heartbeat extends Status {
	at: number;
	state: 'running' | 'closing' | 'closed';
}

export const HEARTBEAT_MS = 10_000;

export const isAlive = ({ at, state }: Heartbeat, now: number): boolean =>
	state !== 'closed' && Math.abs(now - at) < 2.5 * HEARTBEAT_MS;

export class OutboxStore {
	readonly incoming: string;

	readonly queue: string;

	constructor(
		readonly store: Store,
		readonly place: string,
	) {
		this.incoming = `outbox:${place}:incoming`;
		this.queue = `outbox:${place}:queue`;
	}

	async heartbeat(): Promise<Heartbeat | undefined> {
		const text = await this.store.get(this.queue, KEYS.heartbeat);
		return text === undefined ? undefined : (JSON.parse(text) as Heartbeat);
	}

	async latestTry(recipient: string): Promise<string | undefined> {
		return await this.store.get(this.queue, `${KEYS.latestTry}/${recipient}`);
	}

	async handIn(entries: StoredItem[]): Promise<void> {
		await this.store.write(
			entries.map((stored): Slot => ({
				shelf: this.incoming,
				key: stored.id,
				value: JSON.stringify(stored),
			})),
		);
	}
}

const THIS_PROCESS = randomBytes(4).toString('hex');
let idsMade = 0;

/** Unique, and later ones sort higher. */
export const newId = (now: number): string =>
	now.toString(36).padStart(9, '0') + sortable(idsMade++ % 36 ** 5) + THIS_PROCESS;
