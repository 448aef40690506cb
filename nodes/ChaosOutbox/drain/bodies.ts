// The bodies of what waits. They stay in the store, but for a few megabytes, which can still be
// sent while the store is down.
import { pagesOf } from '../../shared/store/store';
import { standInForBody } from '../rules/body';
import type { Body, WaitingItem } from '../rules/item';
import { KEYS, type OutboxStore } from './outboxStore';

const MOST_IN_MEMORY = 2_000_000;

export const keyOfBody = (id: string): string => `${KEYS.body}/${id}`;

function parsed(text: string | undefined): Body | undefined {
	try {
		return text === undefined ? undefined : (JSON.parse(text) as Body);
	} catch {
		return undefined;
	}
}

export class Bodies {
	/** By key in the store. */
	readonly inMemory = new Map<string, string>();

	private length = 0;

	/** @param unsaved gives a value that has not reached the store yet */
	constructor(
		private readonly outbox: OutboxStore,
		private readonly unsaved: (key: string) => string | undefined,
	) {}

	/** Throws only if the store fails and is needed. */
	async of(items: WaitingItem[]): Promise<(item: WaitingItem) => Body> {
		const texts = new Map<string, string | undefined>();
		for (const key of items.map(({ id }) => keyOfBody(id))) {
			texts.set(key, this.inMemory.get(key) ?? this.unsaved(key));
		}
		const { store, queue } = this.outbox;
		const missing = [...texts].flatMap(([key, text]) => (text === undefined ? key : []));
		for await (const page of pagesOf(store, queue, missing)) {
			for (const [key, text] of page) {
				texts.set(key, text);
				this.remember(key, text);
			}
		}
		return (item) => parsed(texts.get(keyOfBody(item.id))) ?? standInForBody(item);
	}

	/** Fetches as many as there is room for. */
	async prefetch(items: WaitingItem[]): Promise<void> {
		let room = MOST_IN_MEMORY - this.length;
		await this.of(items.filter(({ size }) => size <= room && (room -= size) >= 0));
	}

	remember(key: string, text: string): void {
		if (this.inMemory.has(key) || this.length + text.length > MOST_IN_MEMORY) return;
		this.inMemory.set(key, text);
		this.length += text.length;
	}

	forget(key: string): void {
		this.length -= this.inMemory.get(key)?.length ?? 0;
		this.inMemory.delete(key);
	}
}
