// Joins a drainer to n8n, from publishing until unpublishing.
import { setTimeout as sleep } from 'node:timers/promises';
import type { ITriggerFunctions, ITriggerResponse } from 'n8n-workflow';

import { fileStore, placeInStoreOf, storeOf, type StoreName } from '../shared/host/storeOf';
import { adopt } from './drain/adopt';
import { realClock } from './drain/clock';
import { Drainer } from './drain/drainer';
import { PRESENCE_MS, OutboxStore } from './drain/outboxStore';
import { hostOf, within } from './host';
import type { Settings } from './settings';

/** The drainers of this process, by their place in the store. A closed one stays for its tries. */
const drainers = new Map<string, { drainer: Drainer; store: StoreName; isClosed: boolean }>();

export function drainerOf({ place }: OutboxStore): Drainer | undefined {
	const found = drainers.get(place);
	return found?.isClosed ? undefined : found?.drainer;
}

/** n8n waits for this. A send that takes longer is still recorded afterwards. */
const LONGEST_CLOSE_MS = 5000;

/** The other way round cannot be done, as the node then has no credential for Redis. */
async function adoptFromFile(redis: OutboxStore, signal: AbortSignal): Promise<void> {
	const file = new OutboxStore(fileStore, redis.place);
	// With no file that can be read, nothing waits in one.
	if (!(await file.presence().catch(() => undefined))) return;
	while (!signal.aborted && !(await adopt(file, redis, Date.now()).catch(() => false))) {
		await sleep(PRESENCE_MS.atWork, undefined, { ref: false });
	}
}

/** A store that fails must not keep the workflow from being published, so this never waits. */
export function startDraining(context: ITriggerFunctions, settings: Settings): ITriggerResponse {
	const outbox = new OutboxStore(storeOf(context, settings.store), placeInStoreOf(context));
	const { store } = settings;
	const before = drainers.get(outbox.place);
	const inherited =
		before?.isClosed && before.store === store ? before.drainer.handOver() : undefined;
	const drainer = new Drainer(
		outbox,
		settings,
		hostOf(context, settings, outbox),
		realClock,
		inherited,
	);
	const own = { drainer, store, isClosed: false };
	const closing = new AbortController();
	drainers.set(outbox.place, own);
	if (store === 'redis') void adoptFromFile(outbox, closing.signal);
	return {
		async closeFunction() {
			closing.abort();
			own.isClosed = true;
			const closed = drainer.close().then(() => {
				if (drainers.get(outbox.place) === own) drainers.delete(outbox.place);
			});
			await within(LONGEST_CLOSE_MS, closed);
		},
	};
}
