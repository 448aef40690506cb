// Joins a drainer to n8n, from publishing until unpublishing.
import { setTimeout as sleep } from 'node:timers/promises';
import type { IRun, ITriggerFunctions, ITriggerResponse } from 'n8n-workflow';

import { SENDER_TYPES } from '../shared/host/relatedNodes';
import { inOneLine } from '../shared/host/reportFailure';
import { fileStore, placeInStoreOf, storeOf } from '../shared/host/storeOf';
import { logWarning } from '../shared/host/warnings';
import { at, type JsonRecord } from '../shared/json';
import { adopt } from './drain/adopt';
import { realClock } from './drain/clock';
import { Drainer, type Host } from './drain/drainer';
import { HEARTBEAT_MS, OutboxStore } from './drain/outboxStore';
import { noticeOf } from './givenUp';
import { marked, type Marker } from './marker';
import { refusalOf } from './outcome';
import { timeZoneOf, type Settings } from './settings';

/** The drainers of this process, by their place in the store. */
const drainers = new Map<string, Drainer>();

export const drainerOf = ({ place }: OutboxStore): Drainer | undefined => drainers.get(place);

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

function hostOf(context: ITriggerFunctions, { channel }: Settings): Host {
	const node = context.getNode();
	const senders = context
		.getChildNodes(node.name)
		.filter(({ type, disabled }) => !disabled && type === at(SENDER_TYPES, channel))
		.map(({ name }) => name);
	const execute = async (items: JsonRecord[], marker: Marker) => {
		const done = context.helpers.createDeferredPromise<IRun>();
		context.emit([marked(items, node.id, marker)], undefined, done);
		return await within(LONGEST_EXECUTION_MS, done.promise);
	};
	let lastWarning = { text: '', at: 0 };
	return {
		timeZone: timeZoneOf(context),
		send: (items, attempt) =>
			execute(items, { attempt }).then(
				(run) => refusalOf(run, senders),
				() => ({ cause: 'noResult' }),
			),
		giveUp({ overdue, cause }, to) {
			const givenUp = { entries: overdue.map(({ stored }) => stored), cause, to };
			return execute([noticeOf(givenUp)], { givenUp }).then(
				(run) => run !== undefined,
				() => false,
			);
		},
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
	if (!(await file.heartbeat().catch(() => undefined))) return;
	while (!signal.aborted && !(await adopt(file, redis, Date.now()).catch(() => false))) {
		await sleep(HEARTBEAT_MS, undefined, { ref: false });
	}
}

/** A store that fails must not keep the workflow from being published, so this never waits. */
export function startDraining(context: ITriggerFunctions, settings: Settings): ITriggerResponse {
	const outbox = new OutboxStore(storeOf(context, settings.store), placeInStoreOf(context));
	const drainer = new Drainer(outbox, settings, hostOf(context, settings), realClock);
	const closing = new AbortController();
	drainers.set(outbox.place, drainer);
	if (settings.store === 'redis') void adoptFromFile(outbox, closing.signal);
	return {
		async closeFunction() {
			closing.abort();
			if (drainerOf(outbox) === drainer) drainers.delete(outbox.place);
			await within(LONGEST_CLOSE_MS, drainer.close());
		},
	};
}
