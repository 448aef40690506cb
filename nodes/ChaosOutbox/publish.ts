// Joins a drainer to n8n, from publishing until unpublishing.
import { setTimeout as sleep } from 'node:timers/promises';
import type { IRun, ITriggerFunctions, ITriggerResponse } from 'n8n-workflow';

import { inOneLine } from '../shared/host/reportFailure';
import { fileStore, placeInStoreOf, storeOf, type StoreName } from '../shared/host/storeOf';
import { logWarning } from '../shared/host/warnings';
import type { JsonRecord } from '../shared/json';
import { adopt } from './drain/adopt';
import { realClock } from './drain/clock';
import { Drainer } from './drain/drainer';
import type { Host } from './drain/host';
import { PRESENCE_MS, OutboxStore } from './drain/outboxStore';
import { noticeOf } from './givenUp';
import { marked, type Marker } from './marker';
import { timeZoneOf, type Settings } from './settings';
import { outcomeByStatus } from './verdict/outcome';
import { reportIn } from './verdict/report';

/** The drainers of this process, by their place in the store. A closed one stays for its tries. */
const drainers = new Map<string, { drainer: Drainer; store: StoreName; isClosed: boolean }>();

export function drainerOf({ place }: OutboxStore): Drainer | undefined {
	const found = drainers.get(place);
	return found?.isClosed ? undefined : found?.drainer;
}

/** n8n may never say how an execution ended, as when no worker is left. */
const LONGEST_EXECUTION_MS = 15 * 60_000;

/** n8n waits for this. A send that takes longer is still recorded afterwards. */
const LONGEST_CLOSE_MS = 5000;

const REPEAT_WARNING_MS = 10 * 60_000;

async function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
	const timer = new AbortController();
	try {
		return await Promise.race([work, sleep(ms, undefined, { signal: timer.signal, ref: false })]);
	} finally {
		timer.abort();
	}
}

function hostOf(context: ITriggerFunctions): Host {
	const { id } = context.getNode();
	/** Gives nothing if n8n does not run it, or does not say how it ended. */
	async function execute(items: JsonRecord[], marker: Marker): Promise<IRun | undefined> {
		try {
			const done = context.helpers.createDeferredPromise<IRun>();
			context.emit([marked(items, id, marker)], undefined, done);
			return await within(LONGEST_EXECUTION_MS, done.promise);
		} catch {
			return undefined;
		}
	}
	let lastWarning = { text: '', at: 0 };
	return {
		timeZone: timeZoneOf(context),
		async send(items, attempt) {
			const run = await execute(items, { attempt });
			const outcome = reportIn(run)?.outcome ?? outcomeByStatus(run, Date.now());
			if (outcome.verdict === 'notTried') await execute([{}], { notTried: outcome.refusal });
			return outcome;
		},
		async giveUp(givenUp) {
			return (
				reportIn(await execute([noticeOf(givenUp)], { givenUp }))?.savesFailedExecutions === true
			);
		},
		askForTimeZone: async () => reportIn(await execute([{}], { asksForTimeZone: true }))?.timeZone,
		warn(problem) {
			const text = inOneLine(problem, []);
			if (text === lastWarning.text && Date.now() - lastWarning.at < REPEAT_WARNING_MS) return;
			lastWarning = { text, at: Date.now() };
			logWarning(context, text);
		},
	};
}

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
	const drainer = new Drainer(outbox, settings, hostOf(context), realClock, inherited);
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
