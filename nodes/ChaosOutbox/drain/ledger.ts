// A drainer's side of the store: it owns the Outbox, and saves what the queues change.
import { randomUUID } from 'node:crypto';

import type { Slot } from '../../shared/store/store';
import { byId, type Entry } from '../rules/entry';
import type { Journal, Progress, Saved } from '../rules/queue';
import type { Told } from '../rules/story';
import { isAlive, KEYS, type Heartbeat, type Shelves } from './shelves';

export class Ledger {
	private readonly owner = randomUUID();

	/** By shelf and key. They stay here for as long as the store fails. */
	private readonly unsaved = new Map<string, Slot>();

	constructor(
		private readonly shelves: Shelves,
		private readonly recipientOf: (entry: Entry) => string,
		private readonly warn: (problem: string) => void,
	) {}

	get hasUnsaved(): boolean {
		return this.unsaved.size > 0;
	}

	/** Gives what is stored, by recipient. Undefined while another drainer is at work. */
	async takeOver(heartbeat: Heartbeat): Promise<Map<string, Saved> | undefined> {
		const { store, queue } = this.shelves;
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

	/** Each entry is given once, and leaves `incoming` with the next save. */
	async collect(): Promise<Entry[]> {
		const { store, incoming } = this.shelves;
		const entries: Entry[] = [];
		for (const [key, text] of await store.read(incoming)) {
			const entry = this.unsaved.has(incoming + key) ? undefined : this.parse<Entry>(text);
			if (!entry) continue;
			this.unsaved.set(incoming + key, { shelf: incoming, key });
			entries.push(entry);
		}
		return entries.sort(byId);
	}

	journalOf(recipient: string): Journal {
		return {
			entry: (id, entry) => this.note(`${KEYS.entry}/${id}`, entry && JSON.stringify(entry)),
			told: (story, told) =>
				this.note(`${KEYS.told}/${recipient}/${story}`, told && JSON.stringify(told)),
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
		const { store, queue } = this.shelves;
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
		const shelf = this.shelves.queue;
		return [
			{ shelf, key: KEYS.owner, value: this.owner },
			{ shelf, key: KEYS.heartbeat, value: JSON.stringify(heartbeat) },
		];
	}

	private note(key: string, value?: string): void {
		const shelf = this.shelves.queue;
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
			const saved = recipients.get(recipient) ?? { entries: [], told: [] };
			recipients.set(recipient, saved);
			return saved;
		};
		for (const [key, text] of slots) {
			const [kind, recipient, story] = key.split('/');
			if (kind === KEYS.entry) {
				const entry = this.parse<Entry>(text);
				if (entry) savedFor(this.recipientOf(entry)).entries.push(entry);
			} else if (kind === KEYS.told) {
				const told = this.parse<Told>(text);
				if (told) savedFor(recipient).told.push([story, told]);
			} else if (kind === KEYS.progress) savedFor(recipient).progress = this.parse<Progress>(text);
			else if (kind === KEYS.latestTry) savedFor(recipient);
		}
		return recipients;
	}
}
