// The Outbox's step in an execution that brings it items. It stores them, and ends the branch.
import { setTimeout as sleep } from 'node:timers/promises';
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { Failure } from '../shared/failure';
import { reportBroken } from '../shared/host/internals/broken';
import { runsOnEngineV2 } from '../shared/host/internals/engineV2';
import { checkTriggerStep } from '../shared/host/internals/itemFields';
import { expectTriggerCall } from '../shared/host/internals/ownExecutions';
import { addHint, isTestInEditor } from '../shared/host/releases';
import { inOneLine } from '../shared/host/reportFailure';
import { warnAndLog } from '../shared/host/warnings';
import { addressedInput, type Addressed } from './addresses';
import { arrivalOf } from './arrival';
import { isAlive, overdueBy, type Presence, type OutboxStore } from './drain/outboxStore';
import { storeWhatIsNew } from './drain/storeWhatIsNew';
import { explainTest } from './explainTest';
import { drainerOf } from './publish';
import { itemsToStore } from './rules/input';
import { countInWords, countOf, type WholeItem } from './rules/item';
import { messagesOf } from './rules/straightOn';
import { timeZoneOf, type Settings } from './settings';
import { statusInWords } from './status';

/** How long a published workflow's drainer may be away, as while n8n restarts. */
const LONGEST_ABSENCE_MS = 10 * 60_000;

/** A drainer that has only just been started gets this long to show itself. */
const WAIT_FOR_DRAINER = { tries: 10, pauseMs: 200 };

async function presenceOfDrainer(context: IExecuteFunctions, outbox: OutboxStore) {
	// Only a published workflow runs in these modes. One that another calls may not be published.
	const isPublished = ['webhook', 'trigger'].includes(context.getMode());
	const willDrain = (presence: Presence) =>
		isPublished
			? overdueBy(presence, Date.now()) < LONGEST_ABSENCE_MS
			: presence.state !== 'closing' && isAlive(presence, Date.now());
	for (let tries = isPublished || drainerOf(outbox) ? WAIT_FOR_DRAINER.tries : 0; ; tries--) {
		const presence = await outbox.presence();
		if (presence && willDrain(presence)) return presence;
		if (tries === 0) break;
		await sleep(WAIT_FOR_DRAINER.pauseMs);
	}
	throw new Failure('Nothing would send them later', {
		advice: isPublished
			? "This process finds no sign of the Outbox in the store. In queue mode, set the option 'Store' to Redis."
			: "Publish this workflow. In queue mode, also set the option 'Store' to Redis.",
	});
}

const warnStraightOn = (context: IExecuteFunctions, reason: string) =>
	warnAndLog(context, `The items went straight on, and a failed send is not repeated. ${reason}`);

/**
 * Gives false, with a warning, if the items must go straight on.
 * @param store gives those that it stored
 */
async function keep(
	context: IExecuteFunctions,
	outbox: OutboxStore,
	wholeItems: WholeItem[],
	store: () => Promise<WholeItem[]>,
): Promise<boolean> {
	try {
		if (runsOnEngineV2(context)) {
			reportBroken(context, 'v2 engine');
			throw new Failure("n8n's v2 engine does not tell the Outbox whether a message was sent");
		}
		checkTriggerStep(context);
		expectTriggerCall(context);
		const presence = await presenceOfDrainer(context, outbox);
		const stored = new Set(await store());
		drainerOf(outbox)?.wake();
		const known = countInWords(
			countOf(wholeItems.flatMap((each) => (stored.has(each) ? [] : each.item))),
		);
		const notes = [
			stored.size > 0 && 'Kept, to be sent in an execution of its own.',
			known && `Left out, as the Outbox has taken the same in before: ${known}.`,
			presence.recipients.length > 0 &&
				`Before this came: ${statusInWords(presence, timeZoneOf(context))}`,
		];
		for (const note of notes) if (note) addHint(context, note, 'info');
		for (const warning of presence.warnings ?? []) addHint(context, warning, 'warning');
		return true;
	} catch (error) {
		warnStraightOn(context, inOneLine(error, []));
		drainerOf(outbox)?.recordAlertsThatSkippedQueue(wholeItems.map(({ item }) => item));
		return false;
	}
}

const momentOf = (context: IExecuteFunctions) => ({
	now: Date.now(),
	timeZone: timeZoneOf(context),
});

function straightOn(
	context: IExecuteFunctions,
	settings: Settings,
	addressed: Addressed[],
	wholeItems: WholeItem[],
): INodeExecutionData[] {
	if (settings.channel === 'items') {
		return addressed.map(({ item, json, address: { to } }) => {
			const { binary } = context.getInputData()[item];
			return { json: { ...json, ...(to !== null && { to }) }, binary, pairedItem: { item } };
		});
	}
	return messagesOf(wholeItems, settings, momentOf(context)).map(({ to, json }) => ({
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
	const arrival = arrivalOf(context);
	if (arrival.timeZone !== context.getTimezone()) {
		warnAndLog(
			context,
			"The time zone is not known, so UTC is used. Choose one in the workflow's Settings.",
		);
	}
	const isItems = settings.channel === 'items';
	const wholeItems = itemsToStore(addressed, arrival, isItems);
	const hasFiles = context.getInputData().some(({ binary }) => Object.keys(binary ?? {}).length);
	const store = () => storeWhatIsNew(outbox, wholeItems, { ...settings, now: Date.now() });
	if (isTestInEditor(context)) {
		await explainTest(
			context,
			settings,
			outbox,
			wholeItems.map(({ item }) => item),
		);
	} else if (isItems && hasFiles) warnStraightOn(context, 'The Outbox cannot keep their files.');
	else if (wholeItems.length === 0 || (await keep(context, outbox, wholeItems, store))) return [];
	return straightOn(context, settings, addressed, wholeItems);
}

/** For Retry on the execution that gave them up. */
export async function takeInAgain(
	context: IExecuteFunctions,
	settings: Settings,
	outbox: OutboxStore,
	givenUp: WholeItem[],
): Promise<INodeExecutionData[]> {
	const { now, timeZone } = momentOf(context);
	const wholeItems = givenUp.map(({ item, body }) => ({
		item: { ...item, timeZone, requeuedAt: now },
		body,
	}));
	// So that Retry, pressed twice, queues them once.
	const receipts = new Map(
		givenUp.map(({ item }) => [`${item.id}/${item.requeuedAt ?? ''}`, context.getExecutionId()]),
	);
	async function store() {
		if ((await outbox.knownAmong([...receipts.keys()], now)).size > 0) return [];
		await outbox.handIn(wholeItems, receipts, now);
		return wholeItems;
	}
	if (await keep(context, outbox, wholeItems, store)) return [];
	return messagesOf(wholeItems, settings, { now, timeZone }).map(({ json }) => ({
		json,
		pairedItem: { item: 0 },
	}));
}
