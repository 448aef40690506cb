// The trigger's part in an execution, where n8n's database can be asked what has run before.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { sampleOf } from '../shared/alerts/samples';
import { chaos } from '../shared/alerts/senders/chaos';
import type { ChaosClient } from '../shared/api/client';
import { messageOf } from '../shared/failure';
import { clientOf } from '../shared/host/clientOf';
import { showWhatIsBroken } from '../shared/host/internals/broken';
import { noticeLostField } from '../shared/host/internals/itemFields';
import { missingFieldsIn } from '../shared/host/namedFields';
import { parametersOf } from '../shared/host/parametersOf';
import { addHint } from '../shared/host/releases';
import { inOneLine, toNodeError } from '../shared/host/reportFailure';
import { sayItIsASample, warnAndLog } from '../shared/host/warnings';
import { EVERYTHING, readInbox, type Entry } from './inbox';
import { markerOf } from './marker';
import { readSettings } from './settings';
import { memoryOf } from './triggerMemory';

async function fetchTestEvent(context: IExecuteFunctions): Promise<INodeExecutionData> {
	const client = await clientOf(context, context.getExecutionCancelSignal());
	try {
		const { passes, itemOf, named } = readSettings(parametersOf(context, 0));
		const isWanted = ({ alert }: Entry) => passes(alert);
		const { entries } = await readInbox(client, EVERYTHING, (_, all) => all.some(isWanted));
		const newest = entries.findLast(isWanted);
		if (!newest) {
			sayItIsASample(
				context,
				entries.length > 0 ? 'no alert in the inbox passes the filters' : 'the inbox is empty',
			);
		}
		for (const text of newest ? missingFieldsIn(newest.alert.payload, named) : [])
			addHint(context, text, 'warning');
		return { json: itemOf(newest?.alert ?? sampleOf(chaos)) };
	} catch (error) {
		throw toNodeError(context.getNode(), error, client.secrets, 0);
	}
}

/** n8n can roll the trigger's place back, or erase it. Its history of what ran stays. */
async function withoutAlreadyRun(
	context: IExecuteFunctions,
	items: INodeExecutionData[],
): Promise<INodeExecutionData[]> {
	const claimOne = (item: INodeExecutionData) =>
		memoryOf(context).history.claim(context.helpers, {
			keys: [markerOf(item)?.key ?? []].flat(),
			formerKeys: [],
		});
	const areNew = await Promise.all(items.map(claimOne)).catch((error: unknown) => {
		warnAndLog(context, `These alerts were not checked for duplicates: ${messageOf(error)}`);
		return items.map(() => true);
	});
	const lastKnown = areNew.lastIndexOf(false);
	return items.filter((item, index) => {
		const runsIfHistoryIsEmpty = markerOf(item)?.runsIfHistoryIsEmpty;
		if (runsIfHistoryIsEmpty === undefined) return areNew[index];
		return lastKnown === -1 ? runsIfHistoryIsEmpty : index > lastKnown;
	});
}

/** A failure only warns, so that the alerts still run. It stops at the first, as the rest would fail too. */
async function markRead(context: IExecuteFunctions, items: INodeExecutionData[]): Promise<void> {
	let client: ChaosClient | undefined;
	try {
		client = await clientOf(context, context.getExecutionCancelSignal());
		for (const id of items.flatMap((item) => markerOf(item)?.id ?? [])) {
			await client.change('inbox.markRead', { path: { id } });
		}
	} catch (error) {
		warnAndLog(
			context,
			`Not every alert was marked read. ${inOneLine(error, client?.secrets ?? [])}`,
		);
	}
}

/** With no markers, nothing can be checked, so every alert runs. A note's item is empty. */
function unchecked(context: IExecuteFunctions): INodeExecutionData[] {
	if (!memoryOf(context).engine.hasLeftFieldsOff) noticeLostField(context, 'inboxMarker');
	return context
		.getInputData()
		.flatMap(({ json }, item) =>
			Object.keys(json).length > 0 ? { json, pairedItem: { item } } : [],
		);
}

export async function run(context: IExecuteFunctions): Promise<INodeExecutionData[]> {
	const polled = context.getInputData();
	const isOfPoll = context.getMode() === 'trigger';
	showWhatIsBroken(context);
	if (isOfPoll) memoryOf(context).engine.noteStep();
	if (!polled.some(markerOf))
		return isOfPoll ? unchecked(context) : [await fetchTestEvent(context)];
	for (const note of polled.flatMap((item) => markerOf(item)?.note ?? []))
		addHint(context, note, 'info');
	// An execution that someone retries is wanted, although its alerts are known.
	const items = isOfPoll
		? await withoutAlreadyRun(context, polled)
		: polled.filter((item) => markerOf(item)?.runsIfHistoryIsEmpty !== false);
	if (readSettings(parametersOf(context, 0)).markRead) await markRead(context, items);
	return items.map(({ json }) => ({ json, pairedItem: { item: 0 } }));
}
