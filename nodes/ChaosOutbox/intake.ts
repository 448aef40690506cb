// The Outbox's step in an execution that brings it items. It stores them, and ends the branch.
import { setTimeout as sleep } from 'node:timers/promises';
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { Failure } from '../shared/failure';
import { addHint, isTestInEditor, runsOnEngineV2 } from '../shared/host/releases';
import { inOneLine } from '../shared/host/reportFailure';
import { warnAndLog } from '../shared/host/warnings';
import { addressedInput, type Addressed } from './addresses';
import { isAlive, newId, type Heartbeat, type OutboxStore } from './drain/outboxStore';
import { pitfallsAfter } from './pitfalls';
import { drainerOf } from './publish';
import { itemsToStore, type StoredItem } from './rules/item';
import { quietHoursInWords } from './rules/quietInWords';
import { messagesOf } from './rules/straightOn';
import { timeZoneOf, type Settings } from './settings';
import { statusInWords } from './status';

/** How long a published workflow's drainer may be away, as while n8n restarts. */
const LONGEST_ABSENCE_MS = 10 * 60_000;

/** A drainer that has only just been started gets this long to show itself. */
const WAIT_FOR_DRAINER = { tries: 10, pauseMs: 200 };

async function heartbeatOfDrainer(context: IExecuteFunctions, outbox: OutboxStore) {
	// Only a published workflow runs in these modes. One that another calls may not be published.
	const isPublished = ['webhook', 'trigger'].includes(context.getMode());
	const willDrain = (heartbeat: Heartbeat) =>
		isPublished
			? Date.now() - heartbeat.at < LONGEST_ABSENCE_MS
			: heartbeat.state === 'running' && isAlive(heartbeat, Date.now());
	for (let tries = isPublished || drainerOf(outbox) ? WAIT_FOR_DRAINER.tries : 0; ; tries--) {
		const heartbeat = await outbox.heartbeat();
		if (heartbeat && willDrain(heartbeat)) return heartbeat;
		if (tries === 0) break;
		await sleep(WAIT_FOR_DRAINER.pauseMs);
	}
	throw new Failure('Nothing would send them later', {
		advice: isPublished
			? "This process finds no sign of the Outbox in the store. In queue mode, set the option 'Store' to Redis."
			: "Publish this workflow. In queue mode, also set the option 'Store' to Redis.",
	});
}

/** Gives false, with a warning, if the entries must go straight on. */
async function keep(context: IExecuteFunctions, outbox: OutboxStore, entries: StoredItem[]) {
	try {
		if (runsOnEngineV2(context)) {
			throw new Failure("n8n's v2 engine does not tell the Outbox whether a message was sent");
		}
		const heartbeat = await heartbeatOfDrainer(context, outbox);
		await outbox.handIn(entries);
		drainerOf(outbox)?.wake();
		addHint(context, 'Kept, to be sent in an execution of its own.', 'info');
		if (heartbeat.recipients.length > 0) {
			addHint(
				context,
				`Before this came: ${statusInWords(heartbeat, timeZoneOf(context))}`,
				'info',
			);
		}
		return true;
	} catch (error) {
		warnStraightOn(context, inOneLine(error, []));
		drainerOf(outbox)?.recordAlertsThatSkippedQueue(entries);
		return false;
	}
}

const warnStraightOn = (context: IExecuteFunctions, reason: string) =>
	warnAndLog(context, `The items went straight on, and a failed send is not repeated. ${reason}`);

async function explainTest(
	context: IExecuteFunctions,
	settings: Settings,
	outbox: OutboxStore,
	entries: StoredItem[],
): Promise<void> {
	addHint(context, 'This is a test, so the message goes straight on and is not kept.', 'info');
	const timeZone = timeZoneOf(context);
	const quietHours = quietHoursInWords(entries, settings, { now: Date.now(), timeZone });
	if (quietHours) addHint(context, quietHours, 'info');
	for (const pitfall of pitfallsAfter(context)) addHint(context, pitfall, 'warning');
	try {
		const heartbeat = await outbox.heartbeat();
		if (!heartbeat) return;
		const state = isAlive(heartbeat, Date.now()) ? 'published' : 'unpublished';
		const status = statusInWords(heartbeat, timeZone);
		addHint(context, `In the ${state} workflow: ${status}`, 'info');
	} catch (error) {
		addHint(context, `Once published, nothing could be kept. ${inOneLine(error, [])}`, 'warning');
	}
}

function straightOn(
	context: IExecuteFunctions,
	settings: Settings,
	addressed: Addressed[],
	entries: StoredItem[],
): INodeExecutionData[] {
	if (settings.channel === 'items') {
		return addressed.map(({ item, json, address: { to } }) => {
			const { binary } = context.getInputData()[item];
			return { json: { ...json, ...(to !== null && { to }) }, binary, pairedItem: { item } };
		});
	}
	return messagesOf(entries, settings, Date.now(), timeZoneOf(context)).map(({ to, json }) => ({
		json,
		pairedItem: addressed.flatMap(({ item, address }) => (address.to === to ? { item } : [])),
	}));
}

export async function takeIn(
	context: IExecuteFunctions,
	settings: Settings,
	outbox: OutboxStore,
): Promise<INodeExecutionData[]> {
	const addressed = addressedInput(context, settings);
	const receivedAt = Date.now();
	const arrival = {
		run: newId(receivedAt),
		execution: Number(context.getExecutionId()) || 0,
		receivedAt,
		timeZone: timeZoneOf(context),
	};
	if (arrival.timeZone !== context.getTimezone()) {
		warnAndLog(
			context,
			"The time zone is not known, so UTC is used. Choose one in the workflow's Settings.",
		);
	}
	const isItems = settings.channel === 'items';
	const entries = itemsToStore(addressed, arrival, isItems);
	const hasFiles = context.getInputData().some(({ binary }) => Object.keys(binary ?? {}).length);
	if (isTestInEditor(context)) await explainTest(context, settings, outbox, entries);
	else if (isItems && hasFiles) warnStraightOn(context, 'The Outbox cannot keep their files.');
	else if (entries.length === 0 || (await keep(context, outbox, entries))) return [];
	return straightOn(context, settings, addressed, entries);
}

/** For Retry on the execution that gave them up. */
export async function takeInAgain(
	context: IExecuteFunctions,
	settings: Settings,
	outbox: OutboxStore,
	givenUp: StoredItem[],
): Promise<INodeExecutionData[]> {
	const now = Date.now();
	const entries = givenUp.map((stored) => ({ ...stored, requeuedAt: now }));
	if (await keep(context, outbox, entries)) return [];
	const messages = messagesOf(entries, settings, now, timeZoneOf(context));
	return messages.map(({ json }) => ({ json, pairedItem: { item: 0 } }));
}
