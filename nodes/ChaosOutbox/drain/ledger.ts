// A drainer's side of the store: it owns the Outbox, and saves what the queues change.
import { randomUUID } from 'node:crypto';

import { PAGE, pagesOf, type Slot } from '../../shared/store/store';
import { fromFormat1, type ItemOfFormat1 } from '../rules/body';
import type { WaitingItem, WholeItem } from '../rules/item';
import type { LastNotified } from '../rules/problem';
import type { Journal, Progress, Saved } from '../rules/saved';
import { Bodies, keyOfBody } from './bodies';
import { isAlive, isAtWork, KEYS, type Presence, type OutboxStore } from './outboxStore';

/** More than a page of arrivals changes, which must be saved together. */
const MOST_CHANGES_AT_ONCE = 6 * PAGE.keys;

export class Ledger {
	bodies: Bodies;

	hasMoreToCollect = false;

	private readonly owner = randomUUID();

	private wasReplaced = false;

	/** By shelf and key. They stay here for as long as the store fails. */
	private readonly unsaved = new Map<string, Slot>();

	/** By key, as last read or noted. */
	private readonly states = new Map<string, string | undefined>();

	constructor(
		private readonly outbox: OutboxStore,
		private readonly recipientOf: (item: WaitingItem) => string,
		private readonly warn: (problem: string) => void,
	) {
		this.bodies = this.newBodies();
	}

	get hasUnsaved(): boolean {
		return this.unsaved.size > 0;
	}

	/** Gives what is stored, by recipient. Undefined while another drainer has the Outbox. */
	async takeOver(presence: Presence): Promise<Map<string, Saved> | undefined> {
		const { store, queue } = this.outbox;
		const value = await store.get(queue, KEYS.presence);
		const last = value === undefined ? undefined : this.parse<Presence>(value);
		// Two drainers that both live must not take it from each other in turn.
		if (last && (this.wasReplaced ? isAlive : isAtWork)(last, presence.at)) return undefined;
		const unchanged = { shelf: queue, key: KEYS.presence, value };
		if (!(await store.write(this.presenceSlots(presence), unchanged))) return undefined;
		this.wasReplaced = false;
		this.unsaved.clear();
		this.states.clear();
		this.bodies = this.newBodies();

		const recipients = new Map<string, Saved>();
		const keys = (await store.keys(queue)).filter((key) => !key.startsWith(`${KEYS.body}/`));
		for await (const page of pagesOf(store, queue, keys.sort())) {
			await this.bodies.prefetch(
				page.flatMap(([key, text]) => this.sortInto(recipients, key, text)),
			);
			if (this.hasUnsaved && !(await this.write(presence, this.owner))) return undefined;
		}
		return recipients;
	}

	/** Gives each item once. The caller saves after each page, which takes it out of `incoming`. */
	async *collect(): AsyncGenerator<WaitingItem[]> {
		const { store, incoming } = this.outbox;
		const keys = (await store.keys(incoming)).filter((key) => !this.unsaved.has(incoming + key));
		for await (const page of pagesOf(store, incoming, keys.sort())) {
			const read = page.flatMap(([, text]) => this.readItem(text) ?? []);
			await this.bodies.prefetch(read);
			for (const { id } of read) this.unsaved.set(incoming + id, { shelf: incoming, key: id });
			this.hasMoreToCollect = page.at(-1)?.[0] !== keys.at(-1);
			if (read.length > 0) yield read;
		}
	}

	journalOf(recipient: string): Journal {
		return {
			item: (id, item) => {
				this.note(`${KEYS.item}/${id}`, item);
				if (item) return;
				this.note(keyOfBody(id));
				this.bodies.forget(keyOfBody(id));
			},
			notified: (problem, notified) =>
				this.note(`${KEYS.notified}/${recipient}/${problem}`, notified),
			progress: (progress) => this.note(`${KEYS.progress}/${recipient}`, progress),
		};
	}

	noteBody({ item, body }: WholeItem): void {
		const [key, text] = [keyOfBody(item.id), JSON.stringify(body)];
		this.note(key, text);
		this.bodies.forget(key);
		this.bodies.remember(key, text);
	}

	stateOf<T>(name: string): T | undefined {
		const text = this.states.get(`${KEYS.state}/${name}`);
		return text === undefined ? undefined : this.parse<T>(text);
	}

	noteState(name: string, state?: object): void {
		const [key, text] = [`${KEYS.state}/${name}`, state && JSON.stringify(state)];
		if (text === this.states.get(key)) return;
		this.states.set(key, text);
		this.note(key, text);
	}

	noteTry(recipient: string, id?: string): void {
		this.note(`${KEYS.latestTry}/${recipient}`, id);
	}

	/** False if the store was emptied, or another drainer has taken over. It only reads. */
	async isOwner(): Promise<boolean> {
		return (await this.outbox.store.get(this.outbox.queue, KEYS.owner)) === this.owner;
	}

	/**
	 * Gives false if another drainer has taken over.
	 * @param noteAll called if the store turns out to have been emptied
	 */
	async save(presence: Presence, noteAll: () => void): Promise<boolean> {
		if (await this.write(presence, this.owner)) return true;
		for (const [key, text] of [...this.bodies.inMemory, ...this.states]) this.note(key, text);
		noteAll();
		this.wasReplaced = !(await this.write(presence, undefined));
		return !this.wasReplaced;
	}

	private async write(presence: Presence, expectedOwner: string | undefined): Promise<boolean> {
		const { store, queue } = this.outbox;
		const changes = [...this.unsaved.values()];
		for (let owner = expectedOwner; ; owner = this.owner) {
			const some = changes.splice(0, MOST_CHANGES_AT_ONCE);
			const expected = { shelf: queue, key: KEYS.owner, value: owner };
			if (!(await store.write([...this.presenceSlots(presence), ...some], expected))) return false;
			for (const slot of some) {
				if (this.unsaved.get(slot.shelf + slot.key) === slot)
					this.unsaved.delete(slot.shelf + slot.key);
			}
			if (changes.length === 0) return true;
		}
	}

	private presenceSlots(presence: Presence): Slot[] {
		const shelf = this.outbox.queue;
		return [
			{ shelf, key: KEYS.owner, value: this.owner },
			{ shelf, key: KEYS.presence, value: JSON.stringify(presence) },
		];
	}

	private note(key: string, value?: string | object): void {
		const shelf = this.outbox.queue;
		const text = typeof value === 'object' ? JSON.stringify(value) : value;
		this.unsaved.set(shelf + key, { shelf, key, value: text });
	}

	private newBodies(): Bodies {
		return new Bodies(this.outbox, (key) => this.unsaved.get(this.outbox.queue + key)?.value);
	}

	private parse<T>(text: string): T | undefined {
		try {
			return JSON.parse(text) as T;
		} catch {
			this.warn('The store holds a value that cannot be read. It was left there.');
			return undefined;
		}
	}

	/** An item of format 1 is split from its body here, and saved that way. */
	private readItem(text: string): WaitingItem | undefined {
		const stored = this.parse<WaitingItem | ItemOfFormat1>(text);
		if (!stored || !('items' in stored)) return stored;
		const whole = fromFormat1(stored);
		const item = JSON.stringify(whole.item);
		this.noteBody(whole);
		this.note(`${KEYS.item}/${stored.id}`, item);
		// A copy, since a headline that was cut from a long text keeps all of that in memory.
		return JSON.parse(item) as WaitingItem;
	}

	/** Gives the value if it is an item. */
	private sortInto(recipients: Map<string, Saved>, key: string, text: string): WaitingItem[] {
		const savedFor = (recipient: string) => {
			const saved = recipients.get(recipient) ?? { items: [], notified: [] };
			recipients.set(recipient, saved);
			return saved;
		};
		const [kind, recipient, problem] = key.split('/');
		const item = kind === KEYS.item ? this.readItem(text) : undefined;
		if (item) savedFor(this.recipientOf(item)).items.push(item);
		else if (kind === KEYS.notified) {
			const notified = this.parse<LastNotified>(text);
			if (notified) savedFor(recipient).notified.push([problem, notified]);
		} else if (kind === KEYS.progress) savedFor(recipient).progress = this.parse<Progress>(text);
		else if (kind === KEYS.latestTry) savedFor(recipient);
		else if (kind === KEYS.state) this.states.set(key, text);
		return item ? [item] : [];
	}
}
