// Does for a drainer what it needs of n8n.
import { setTimeout as sleep } from 'node:timers/promises';
import type { IRun, ITriggerFunctions } from 'n8n-workflow';

import { startExecution } from '../shared/host/internals/ownExecutions';
import { isQueueMode } from '../shared/host/queueMode';
import { inOneLine } from '../shared/host/reportFailure';
import { fileStore } from '../shared/host/storeOf';
import { logWarning } from '../shared/host/warnings';
import type { JsonRecord } from '../shared/json';
import { recordsInProcess } from '../shared/store/sourceRecords';
import type { Host } from './drain/host';
import type { OutboxStore } from './drain/outboxStore';
import { noticeOf } from './givenUp';
import { layoutOf } from './layout';
import { marked, type Marker } from './marker';
import { askForRegistration, callHeartbeat } from './outsideCalls';
import { timeZoneOf, type Settings } from './settings';
import { readRecords, UNREADABLE } from './silence/sources';
import { outcomeByStatus } from './verdict/outcome';
import { reportIn } from './verdict/report';

/** n8n may never say how an execution ended, as when no worker is left. */
const LONGEST_EXECUTION_MS = 15 * 60_000;

const LONGEST_QUESTION_MS = 30_000;

const REPEAT_WARNING_MS = 10 * 60_000;

export async function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
	const timer = new AbortController();
	try {
		return await Promise.race([work, sleep(ms, undefined, { signal: timer.signal, ref: false })]);
	} finally {
		timer.abort();
	}
}

export function hostOf(context: ITriggerFunctions, settings: Settings, outbox: OutboxStore): Host {
	const { id } = context.getNode();
	/** Gives nothing if n8n does not run it, or does not say how it ended. */
	const execute = (items: JsonRecord[], marker: Marker): Promise<IRun | undefined> =>
		within(LONGEST_EXECUTION_MS, startExecution(context, marked(items, id, marker)));
	let lastWarning = { text: '', at: 0 };
	return {
		timeZone: timeZoneOf(context),
		layout: layoutOf(context),
		async send(items, attempt) {
			const run = await execute(items, { attempt });
			const { outcome = outcomeByStatus(run, Date.now()), layout } = reportIn(context, run);
			if (outcome.verdict === 'notTried') await execute([{}], { notTried: outcome.refusal });
			return { ...outcome, layout };
		},
		async giveUp(givenUp) {
			const run = await execute([noticeOf(givenUp)], { givenUp });
			return reportIn(context, run).savesFailedExecutions === true;
		},
		async passOn(items, passedOn) {
			const run = await execute(items, { passedOn });
			const { layout } = reportIn(context, run);
			const hasRun = outcomeByStatus(run, Date.now()).verdict === 'sent';
			return { isDone: hasRun && layout?.hasFallback !== false, layout };
		},
		askForWorkflow: async () => reportIn(context, await execute([{}], { asksForTimeZone: true })),
		askForRegistration: async (registration) =>
			(await within(LONGEST_QUESTION_MS, askForRegistration(context, registration))) ?? { why: '' },
		async readRecords(wanted) {
			const all = { file: fileStore, [settings.store]: outbox.store };
			const stores = { none: {}, others: { ...all, [settings.store]: UNREADABLE }, all }[wanted];
			const inProcess = recordsInProcess(context.getWorkflow().id);
			const mayMissFile = isQueueMode();
			return { ...(await readRecords(outbox.place, inProcess, stores)), mayMissFile };
		},
		callHeartbeat: () => callHeartbeat(context, settings.heartbeatUrl ?? ''),
		warn(problem) {
			const text = inOneLine(problem, []);
			if (text === lastWarning.text && Date.now() - lastWarning.at < REPEAT_WARNING_MS) return;
			lastWarning = { text, at: Date.now() };
			logWarning(context, text);
		},
	};
}
