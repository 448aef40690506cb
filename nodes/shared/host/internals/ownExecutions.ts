// An action node that starts executions at itself, and hears how they ended.
import type { IExecuteFunctions, INodeExecutionData, IRun, ITriggerFunctions } from 'n8n-workflow';

import { isQueueMode } from '../queueMode';
import { expectToHoldSoon, noteThatItHolds, reportBroken } from './broken';
import { noticeEngineV2 } from './engineV2';
import { startOf } from './retry';

/** To be called first in the node's `trigger`. */
export function noteTriggerCall(context: ITriggerFunctions): void {
	noteThatItHolds('action trigger');
	noticeEngineV2(context);
}

/** In an execution that a published trigger began since n8n started, ours must have been called too. */
export function expectTriggerCall(context: IExecuteFunctions): void {
	if (isQueueMode() || !['webhook', 'trigger'].includes(context.getMode())) return;
	const { startedAt = 0 } = startOf(context);
	if (startedAt >= performance.timeOrigin) expectToHoldSoon(context, 'action trigger');
}

/** Whether n8n began this execution at the node, as it does for `startExecution`. */
export const beganHere = (context: IExecuteFunctions): boolean =>
	context.getMode() === 'trigger' && context.getExecuteData().source === null;

/** Gives nothing if n8n does not run it. May never settle, as when no worker is left. */
export async function startExecution(
	context: ITriggerFunctions,
	items: INodeExecutionData[],
): Promise<IRun | undefined> {
	let done;
	try {
		done = context.helpers.createDeferredPromise<Partial<IRun> | undefined>();
		context.emit([items], undefined, done as Parameters<ITriggerFunctions['emit']>[2]);
	} catch {
		reportBroken(context, 'action trigger');
		return undefined;
	}
	const run = await done.promise.catch(() => undefined);
	if (run === undefined) return undefined;
	const isReadable = run?.data?.resultData !== undefined && run.status !== undefined;
	if (isReadable) noteThatItHolds('execution result');
	else reportBroken(context, 'execution result');
	return isReadable ? (run as IRun) : undefined;
}
