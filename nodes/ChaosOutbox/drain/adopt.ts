import { pagesOf, type Slot } from '../../shared/store/store';
import { keyOfBody } from './bodies';
import { isAtWork, KEYS, type OutboxStore } from './outboxStore';

/**
 * Moves what waits in one store to another, after the option 'Store' was changed.
 * Gives false while a drainer is still at work on the first.
 */
export async function adopt(from: OutboxStore, to: OutboxStore, now: number): Promise<boolean> {
	const presence = await from.presence();
	if (!presence) return true;
	if (isAtWork(presence, now)) return false;

	/** @param placeOf where in the other store a key's value goes */
	async function move(shelf: string, prefix: string, placeOf: (rest: string) => Slot) {
		const keys = (await from.store.keys(shelf)).filter((key) => key.startsWith(prefix));
		for await (const page of pagesOf(from.store, shelf, keys.sort())) {
			await to.store.write(
				page.map(([key, value]) => ({ ...placeOf(key.slice(prefix.length)), value })),
			);
			await from.store.write(page.map(([key]) => ({ shelf, key })));
		}
	}
	// The bodies go first, as an item may be sent as soon as it is there.
	await move(from.queue, keyOfBody(''), (id) => ({ shelf: to.queue, key: keyOfBody(id) }));
	await move(from.queue, `${KEYS.item}/`, (key) => ({ shelf: to.incoming, key }));
	await move(from.incoming, '', (key) => ({ shelf: to.incoming, key }));
	const rest = await from.store.keys(from.queue);
	await from.store.write(rest.map((key) => ({ shelf: from.queue, key })));
	return true;
}
