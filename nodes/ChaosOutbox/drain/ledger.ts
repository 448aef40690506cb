// A drainer's side of the store: it owns the Outbox, and saves what the queues change.
import { randomUUID } from 'node:crypto';

import type { Slot } from '../../shared/store/store';
import { byId, type StoredItem } from '../rules/item';
import type { Journal, Progress, Saved } from '../rules/queue';
import type { LastNotified } from '../rules/problem';
import { isAlive, KEYS, type Heartbeat, type OutboxStore } from './outboxStore';

export class Ledger {
	private readonly owner = randomUUID();

	/** By shelf and key. They stay here for as long as the store fails. */
	private readonly unsaved = new Map<string, Slot>();

	constructor(
		private readonly outbox: OutboxStore,
		private readonly recipientOf: (stored: StoredItem) => string,
		private readonly warn: (problem: string) => void,
	) {}

	get hasUnsaved(): boolean {
		return this.unsaved.size > 0;
	}

	/** Gives what is stored, by recipient. Undefined while another drainer is at work. */
	async takeOver(heartbeat: Heartbeat): Promise<Map<string, Saved> | undefined> {
		const { store, queue } = this.outbox;
		const value = await store.get(queue, KEYS.heartbeat);
		const last = value === undefined ? undefined : this.parse<Heartbeat>(value);
		if (last && isAlive(last, heartbeat.at)) return undefined;
		const slots = await store.read(queue);
		// Every save changes the heartbeat, so an unchanged one shows that all was read.
		const unchanged = { shelf: queue, key: KEYS.heartbeat, value };
		if (!(await store.write(this.presence(heartbeat), unchanged))) return undefined;
		this.unsaved.clear();
		return this.byRecipient(slots);
	}

	/** Each item is given once, and leaves `incoming` with the next save. */
	async collect(): Promise<StoredItem[]> {
		const { store, incoming } = this.outbox;
		const items: StoredItem[] = [];
		for (const [key, text] of await store.read(incoming)) {
			const stored = this.unsaved.has(incoming + key) ? undefined : this.parse<StoredItem>(text);
			if (!stored) continue;
			this.unsaved.set(incoming + key, { shelf: incoming, key });
			items.push(stored);
		}
		return items.sort(byId);
	}

	journalOf(recipient: string): Journal {
		return {
			item: (id, stored) => this.note(`${KEYS.item}/${id}`, stored && JSON.stringify(stored)),
			notified: (problem, notified) =>
				this.note(`${KEYS.notified}/${recipient}/${problem}`, notified && JSON.stringify(notified)),
			progress: (progress) =>
				this.note(`${KEYS.progress}/${recipient}`, progress && JSON.stringify(progress)),
		};
	}

	noteTry(recipient: string, id?: string): void {
		this.note(`${KEYS.latestTry}/${recipient}`, id);
	}

	/**
	 * Gives false if another drainer has taken over.
	 * @param noteAll called if the store turns out to have been emptied
	 */
	async save(heartbeat: Heartbeat, noteAll: () => void): Promise<boolean> {
		if (await this.write(heartbeat, this.owner)) return true;
		noteAll();
		return await this.write(heartbeat, undefined);
	}

	private async write(heartbeat: Heartbeat, owner: string | undefined): Promise<boolean> {
		const { store, queue } = this.outbox;
		const changes = [...this.unsaved.values()];
		const expected = { shelf: queue, key: KEYS.owner, value: owner };
		if (!(await store.write([...this.presence(heartbeat), ...changes], expected))) return false;
		for (const slot of changes) {
			// A send may have ended meanwhile, and changed it again.
			if (this.unsaved.get(slot.shelf + slot.key) === slot)
				this.unsaved.delete(slot.shelf + slot.key);
		}
		return true;
	}

	private presence(heartbeat: Heartbeat): Slot[] {
		const shelf = this.outbox.queue;
		return [
			{ shelf, key: KEYS.owner, value: this.owner },
			{ shelf, key: KEYS.heartbeat, value: JSON.stringify(heartbeat) },
		];
	}

	private note(key: string, value?: string): void {
		const shelf = this.outbox.queue;
		this.unsaved.set(shelf + key, { shelf, key, value });
	}

	private parse<T>(text: string): T | undefined {
		try {
			return JSON.parse(text) as T;
		} catch {
			this.warn('The store holds a value that cannot be read. It was left there.');
			return undefined;
		}
	}

	private byRecipient(slots: Map<string, string>): Map<string, Saved> {
		const recipients = new Map<string, Saved>();
		const savedFor = (recipient: string) => {
			const saved = recipients.get(recipient) ?? { items: [], notified: [] };
			recipients.set(recipient, saved);
			return saved;
		};
		for (const [key, text] of slots) {
			const [kind, recipient, problem] = key.split('/');
			if (kind === KEYS.item) {
				const stored = this.parse<StoredItem>(text);
				if (stored) savedFor(this.recipientOf(stored)).items.push(stored);
			} else if (kind === KEYS.notified) {
				const notified = this.parse<LastNotified>(text);
				if (notified) savedFor(recipient).notified.push([problem, notified]);
			} else if (kind === KEYS.progress) savedFor(recipient).progress = this.parse<Progress>(text);
			else if (kind === KEYS.latestTry) savedFor(recipient);
		}
		return recipients;
	}
}
