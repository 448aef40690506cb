import { isAlive, KEYS, type OutboxStore } from './outboxStore';

/**
 * Moves what waits in one store to another, after the option 'Store' was changed.
 * Gives false while a drainer is still at work on the first.
 */
export async function adopt(from: OutboxStore, to: OutboxStore, now: number): Promise<boolean> {
	const heartbeat = await from.heartbeat();
	if (!heartbeat) return true;
	if (isAlive(heartbeat, now)) return false;
	const incoming = [...(await from.store.read(from.incoming))];
	const queue = [...(await from.store.read(from.queue))];
	const prefix = `${KEYS.item}/`;
	const entries = queue.flatMap(([key, value]) =>
		key.startsWith(prefix) ? [[key.slice(prefix.length), value]] : [],
	);
	await to.store.write(
		[...incoming, ...entries].map(([key, value]) => ({ shelf: to.incoming, key, value })),
	);
	await from.store.write([
		...incoming.map(([key]) => ({ shelf: from.incoming, key })),
		...queue.map(([key]) => ({ shelf: from.queue, key })),
	]);
	return true;
}
