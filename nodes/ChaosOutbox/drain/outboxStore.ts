// How one Outbox lies in the store. Any execution may add an item to `incoming`, with its body.
// All else on `queue` is written by the one drainer that owns the Outbox.
import { randomBytes } from 'node:crypto';

import { KEEP_MS, pagesOf, type Slot, type Store } from '../../shared/store/store';
import { sortable, type Count, type WholeItem } from '../rules/item';
import type { RecipientStatus } from '../rules/queue';

/** The first part of each key on the shelf `queue`. */
export const KEYS = {
	owner: 'owner',
	presence: 'heartbeat',
	/** Then the item's ID. In format 1, the body is in the same value. */
	item: 'entry',
	/** Then the item's ID. */
	body: 'body',
	/** Then the recipient and the problem, both hashed. */
	notified: 'told',
	/** Then the hashed recipient. */
	progress: 'progress',
	/** Then the hashed recipient. It names the latest try. */
	latestTry: 'try',
	/** Then the name of a part of the drainer, such as the watchdog. */
	state: 'state',
};

export interface Status {
	count: Count;
	/** The first few. */
	recipients: RecipientStatus[];
	/** What the user should change, although nothing waits for it. */
	warnings?: string[];
}

/** The sign that a drainer is there. */
export interface Presence extends Status {
	at: number;
	/** While it is resting, no try is under way, so another drainer may take over at once. */
	state: 'running' | 'resting' | 'closing' | 'closed';
}

/** Each write costs the file about 50 KB, so a drainer at rest writes seldom. */
export const PRESENCE_MS = { atWork: 10_000, resting: 5 * 60_000 };

/** How long ago the next presence was due. */
export const overdueBy = ({ at, state }: Presence, now: number): number =>
	Math.abs(now - at) - (state === 'resting' ? PRESENCE_MS.resting : PRESENCE_MS.atWork);

export const isAlive = (presence: Presence, now: number): boolean =>
	presence.state !== 'closed' && overdueBy(presence, now) < 1.5 * PRESENCE_MS.atWork;

export const isAtWork = (presence: Presence, now: number): boolean =>
	presence.state !== 'resting' && isAlive(presence, now);

/** By key: the execution that took it in. */
export type Receipts = Map<string, string>;

/** Receipts have a shelf for each such period, so that the store's own expiry removes them. */
const RECEIPT_PERIOD_MS = KEEP_MS / 2;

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

	async presence(): Promise<Presence | undefined> {
		const text = await this.store.get(this.queue, KEYS.presence);
		return text === undefined ? undefined : (JSON.parse(text) as Presence);
	}

	async latestTry(recipient: string): Promise<string | undefined> {
		return await this.store.get(this.queue, `${KEYS.latestTry}/${recipient}`);
	}

	/** With their receipts in one write, so that a crash leaves both or neither. */
	async handIn(wholeItems: WholeItem[], receipts: Receipts, now: number): Promise<void> {
		const [shelf] = this.receiptShelves(now);
		await this.store.write([
			...wholeItems.flatMap(({ item, body }): Slot[] => [
				{ shelf: this.incoming, key: item.id, value: JSON.stringify(item) },
				{ shelf: this.queue, key: `${KEYS.body}/${item.id}`, value: JSON.stringify(body) },
			]),
			...[...receipts].map(([key, value]) => ({ shelf, key, value })),
		]);
	}

	/** Those of the receipts that were handed in, within the last 15 days at least. */
	async knownAmong(keys: string[], now: number): Promise<Receipts> {
		const known: Receipts = new Map();
		for (const shelf of this.receiptShelves(now)) {
			for await (const page of pagesOf(this.store, shelf, keys)) {
				for (const [key, execution] of page) known.set(key, execution);
			}
		}
		return known;
	}

	private receiptShelves(now: number): string[] {
		const period = Math.floor(now / RECEIPT_PERIOD_MS);
		return [period, period - 1].map((each) => `outbox:${this.place}:receipts:${each}`);
	}
}

const THIS_PROCESS = randomBytes(4).toString('hex');
let idsMade = 0;

/** Unique, and later ones sort higher. */
export const newId = (now: number): string =>
	now.toString(36).padStart(9, '0') + sortable(idsMade++ % 36 ** 5) + THIS_PROCESS;
