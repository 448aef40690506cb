// One poll. `poll` lists its steps, and the functions above it are those steps.
import type { INodeExecutionData, IPollFunctions } from 'n8n-workflow';

import type { ChaosClient } from '../shared/api/client';
import { clientOf } from '../shared/host/clientOf';
import {
	budgetMsOf,
	emitError,
	isRoutine,
	saveAfterFirstPoll,
	type Occasion,
} from '../shared/host/internals/polling';
import { triggerParametersOf } from '../shared/host/parametersOf';
import { toOneLineError } from '../shared/host/reportFailure';
import { recordAfter, recordsInProcess, type CheckRecord } from '../shared/store/sourceRecords';
import { loginOf } from './account';
import type { Cursor } from './cursor';
import {
	catchUp,
	goOn,
	recoverLostPlace,
	startFromNow,
	type DueItem,
	type Found,
	type Search,
} from './find';
import { markedItem, noteMarker } from './marker';
import { notePublished, wasPublishedBefore } from './published';
import { catchesUp, readSettings } from './settings';
import { memoryOf, type Place, type TriggerMemory } from './triggerMemory';

interface Poll {
	context: IPollFunctions;
	memory: TriggerMemory;
	occasion: Occasion;
	startedAt: number;
}

function recallPlace({ context, memory, occasion }: Poll): Place {
	const stored = context.getWorkflowStaticData('node').cursor as Cursor | undefined;
	if (occasion !== 'publish') return memory.recall(stored);
	if (!catchesUp(triggerParametersOf(context))) return { unconfirmed: [] };
	const { id } = context.getWorkflow();
	const isOfCopy = (stored?.workflowId ?? id) !== id;
	return memory.recall(isOfCopy ? undefined : stored);
}

/** A republish that finds no place has added the trigger. On a later occasion, the place is lost. */
const isStart = ({ occasion }: Poll, { cursor }: Place): boolean =>
	occasion === 'publish' || (occasion === 'republish' && !cursor);

function prepareSearch({ context, memory, startedAt }: Poll, client: ChaosClient): Search {
	const settings = readSettings(triggerParametersOf(context));
	const login = loginOf(client.credential);
	return { client, settings, login, startedAt, ...memory.noteLogin(login, startedAt) };
}

async function start({ context }: Poll, { cursor }: Place, search: Search): Promise<Found> {
	if (cursor) return await catchUp(search, cursor);
	const isLost = catchesUp(triggerParametersOf(context)) && (await wasPublishedBefore(context));
	return isLost ? await recoverLostPlace(search) : await startFromNow(search);
}

async function findAlerts(thisPoll: Poll, place: Place, search: Search): Promise<Found> {
	const { cursor, unconfirmed, wasTooSlow } = place;
	if (isStart(thisPoll, place)) return await start(thisPoll, place, search);
	if (!cursor) return await recoverLostPlace(search);
	// Reading again could be as slow, and n8n would drop the same alerts every time.
	if (wasTooSlow && unconfirmed.length > 0) return { cursor, due: [] };
	return await goOn(search, cursor);
}

/** Gives the items that go with the place. */
async function savePlace(thisPoll: Poll, before: Place, found: Found): Promise<DueItem[]> {
	const { context, memory, occasion, startedAt } = thisPoll;
	const { due, accountNote } = found;
	const cursor = { ...found.cursor, workflowId: context.getWorkflow().id };
	const items = [...before.unconfirmed, ...due];
	// After a routine poll, n8n saves static data only if there are items. A new login must be saved.
	if (accountNote && items.length === 0 && isRoutine(occasion)) {
		items.push({ marker: noteMarker(accountNote) });
	}
	const wasTooSlow = occasion === 'scheduler' && Date.now() - startedAt > budgetMsOf(context);
	memory.remember({ cursor, unconfirmed: items, wasTooSlow }, before);
	context.getWorkflowStaticData('node').cursor = cursor;
	if (items.length === 0 && !isRoutine(occasion)) await saveAfterFirstPoll(context);
	return items;
}

/** For an Outbox in the workflow, which tells a person if the checks keep failing. */
function leaveRecord({ context }: Poll, cause?: string): void {
	const [records, { id, name }] = [recordsInProcess(context.getWorkflow().id), context.getNode()];
	const before = records.get(id) as CheckRecord | undefined;
	records.set(id, recordAfter(before, { kind: 'inbox', name, at: Date.now(), cause }));
}

function toOutput(
	{ memory }: Poll,
	due: DueItem[],
	{ settings }: Search,
): INodeExecutionData[][] | null {
	const items = due.map(({ alert, marker }) =>
		markedItem(alert ? settings.itemOf(alert) : {}, marker),
	);
	return items.length > 0 ? [memory.engine.handOver(items, Date.now())] : null;
}

/**
 * An error is thrown only to refuse a start, or to n8n's timer. Thrown from another first poll, it
 * would keep n8n from ever polling again. The scheduler would hide it if the poll was slow, and may
 * stop polling for half an hour.
 */
function reportError(thisPoll: Poll, place: Place, error: Error): null {
	if (isStart(thisPoll, place) || thisPoll.occasion === 'timer') throw error;
	emitError(thisPoll.context, error);
	return null;
}

export async function poll(context: IPollFunctions): Promise<INodeExecutionData[][] | null> {
	const memory = memoryOf(context);
	const startedAt = Date.now();
	const thisPoll = {
		context,
		memory,
		occasion: memory.occasions.of(context, startedAt),
		startedAt,
	};
	const place = recallPlace(thisPoll);
	const turn = memory.takeTurn(thisPoll.occasion);
	if (!turn) return null;
	let client: ChaosClient | undefined;
	const asError = (cause: unknown) =>
		toOneLineError(context.getNode(), cause, client?.secrets ?? []);
	try {
		memory.engine.beforePoll(context, thisPoll.occasion, startedAt);
		client = await clientOf(context);
		const search = prepareSearch(thisPoll, client);
		const found = await findAlerts(thisPoll, place, search);
		if (!isRoutine(thisPoll.occasion)) await notePublished(context);
		if (!memory.hasTurn(turn)) return null;
		const due = await savePlace(thisPoll, place, found);
		leaveRecord(thisPoll);
		if (found.problem) emitError(context, asError(found.problem));
		return toOutput(thisPoll, due, search);
	} catch (error) {
		if (memory.hasTurn(turn)) leaveRecord(thisPoll, asError(error).message);
		return reportError(thisPoll, place, asError(error));
	} finally {
		memory.endTurn(turn);
	}
}
