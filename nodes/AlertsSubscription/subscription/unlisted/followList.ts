// A run of Create that keeps a record: all input items first, and only then any delete.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { asFailure, Failure } from '../../../shared/failure';
import { clientOf } from '../../../shared/host/clientOf';
import { isCalledByTest } from '../../../shared/host/internals/callers';
import { runItems } from '../../../shared/host/itemLoop';
import { isQueueMode } from '../../../shared/host/queueMode';
import { addHint, isTestInEditor } from '../../../shared/host/releases';
import { errorItem, inOneLine, toNodeError } from '../../../shared/host/reportFailure';
import { placeInStoreOf, storeOf } from '../../../shared/host/storeOf';
import { warnAndLog } from '../../../shared/host/warnings';
import { at, isRecord, type Json, type JsonRecord } from '../../../shared/json';
import { rulesOfVersion } from '../../versions';
import { create, createAll } from '../create';
import { IS_CHOSEN, source } from '../list/fields';
import * as fields from './fields';
import { isRepeat, reasonToKeepAll } from './occasion';
import { NodeRecord } from './record';
import { Recorder } from './recorder';
import { nameOf, OTHER_RUN, removeUnlisted, type Removal } from './remove';

const NO_RECORD =
	'this node has no record of an earlier run. It is new or a copy, or its store was changed or lost. What was there before stays until you use Delete.';
const BAD_LINE = 'a line could not be read or created.';

const optionOf = (context: IExecuteFunctions, { name }: { name: string }) =>
	at(context.getNode().parameters.options as Json, name);

const removes = (context: IExecuteFunctions) => optionOf(context, fields.removeUnlisted) === true;

/** A list is recorded with the option off too, so that turning it on later works. */
export function keepsRecord(context: IExecuteFunctions): boolean {
	const { typeVersion, parameters } = context.getNode();
	const isList = IS_CHOSEN.alertSource.includes(String(parameters[source.name]));
	const creates = parameters.operation === create.value;
	return rulesOfVersion(typeVersion).keepsRecord && creates && (isList || removes(context));
}

const isError = ({ json }: INodeExecutionData) => !('alreadyExisted' in json);

const nothingRemoved = (reason: string) => `Nothing was removed, because ${reason}`;

function addWords(holder: object, key: string, words: string): void {
	const before = (holder as JsonRecord)[key] ?? '';
	Object.assign(holder, { [key]: `${before} ${words}`.trim() });
}

function sayInEach(context: IExecuteFunctions, items: INodeExecutionData[], words: string): void {
	warnAndLog(context, words);
	for (const item of items) {
		const { details } = item.json;
		if (!isError(item)) addWords(item.json, 'warning', words);
		else if (isRecord(details)) addWords(details, 'description', words);
	}
}

function itemsOfRemoval(
	context: IExecuteFunctions,
	{ results, failures, elsewhereCount }: Removal,
	secrets: string[],
): INodeExecutionData[] {
	const names = results.filter(({ removed }) => removed).map(nameOf);
	const summary = `Removed: ${names.join(', ') || 'nothing'}.`;
	if (failures.length > 0 && !context.continueOnFail()) {
		const [{ message, parts }] = failures;
		const failure = new Failure(message, { ...parts, advice: `${parts.advice} ${summary}` });
		throw toNodeError(context.getNode(), failure, secrets, 0);
	}
	if (names.length > 0) addHint(context, summary, 'info');
	const keptCount = results.length - names.length;
	if (keptCount > 0) {
		warnAndLog(context, `Unlisted, but not removed: ${keptCount}. The 'warning' of each says why.`);
	}
	if (elsewhereCount > 0) {
		warnAndLog(
			context,
			`Unlisted, but not removed: ${elsewhereCount} that this node created with another credential, and that this account does not have.`,
		);
	}
	const pairedItem = context.getInputData().map((_, item) => ({ item }));
	return [...results, ...failures.map((failure) => errorItem(failure, secrets))].map((json) => ({
		json,
		pairedItem,
	}));
}

/** Creates, and records what was listed even if a line fails. */
async function createAndRecord(context: IExecuteFunctions, record: NodeRecord, recorder: Recorder) {
	let isWhole = false;
	try {
		const [items] = await runItems(context, (item) => createAll(item, recorder), { source });
		const reason = items.some(isError)
			? BAD_LINE
			: reasonToKeepAll(context, recorder.remembered?.ranInParts ?? false);
		isWhole = reason === undefined;
		return { items, reason };
	} catch (error) {
		if (removes(context) && error instanceof Error)
			addWords(error, 'description', 'Nothing was removed.');
		// eslint-disable-next-line @n8n/community-nodes/require-node-api-error -- runItems has made it one of n8n's
		throw error;
	} finally {
		const listed = {
			nodeName: context.getNode().name,
			workflowName: context.getWorkflow().name ?? '',
			ids: recorder.lines.ids.filter((id) => id !== null),
		};
		// Tried even after a failure, as the store may be back.
		await record
			.endRun(recorder.ownListed, listed, { isWhole, isRepeat: isRepeat(context) })
			.catch((error: unknown) => (recorder.storeFailure ??= asFailure(error)));
	}
}

function reasonInRecord(recorder: Recorder, hasTurn: boolean | undefined): string | undefined {
	const { storeFailure, remembered, existingCount } = recorder;
	if (storeFailure) {
		return `the store cannot be used, so what this run created may have to be deleted by hand one day. ${inOneLine(storeFailure, [])}`;
	}
	if (!hasTurn) return OTHER_RUN;
	return remembered?.isEmpty && existingCount > 0 ? NO_RECORD : undefined;
}

export async function followList(context: IExecuteFunctions): Promise<INodeExecutionData[][]> {
	const storeName = optionOf(context, fields.store) === 'redis' ? 'redis' : 'file';
	const isTest = isTestInEditor(context) || isCalledByTest(context);
	const record = new NodeRecord(storeOf(context, storeName), placeInStoreOf(context), isTest);
	const recorder = new Recorder(record);
	const stop = context.getExecutionCancelSignal();
	const hasTurn = removes(context) && (await recorder.withStore(() => record.takeTurn(stop)));
	try {
		recorder.remembered = await recorder.withStore(() => record.read());
		const { items, reason } = await createAndRecord(context, record, recorder);
		if (!removes(context) || items.length === 0) return [items];
		if (storeName === 'file' && isQueueMode()) {
			warnAndLog(
				context,
				"In queue mode, set the option 'Store' to Redis. Workers that do not share a folder each remove only what they created.",
			);
		}
		const reasonToKeep = reason ?? reasonInRecord(recorder, hasTurn);
		if (reasonToKeep) {
			sayInEach(context, items, nothingRemoved(reasonToKeep));
			return [items];
		}
		const client = await clientOf(context, stop, 0);
		const removal = await removeUnlisted(client, record, recorder.unlisted, recorder.lines);
		if (removal.reasonToKeepAll) sayInEach(context, items, nothingRemoved(removal.reasonToKeepAll));
		return [[...items, ...itemsOfRemoval(context, removal, client.secrets)]];
	} finally {
		// A turn that cannot be ended runs out.
		await record.endTurn().catch(() => undefined);
	}
}
