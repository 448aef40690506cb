// What n8n's Retry keeps of an execution, and where it goes on.
import type { IExecuteFunctions, IRun, IRunExecutionData } from 'n8n-workflow';

import { savesFailedExecutions } from '../savedExecutions';
import { expectToHoldSoon, noteThatItHolds, reportBroken } from './broken';
import { runsOnEngineV2 } from './engineV2';

/** A retry keeps both from the first execution, unless n8n 1 crashed before they were stored. */
export function startOf(context: IExecuteFunctions): { startedAt?: number; mode?: string } {
	const { establishedAt, source } = context.getExecutionContext?.() ?? {};
	if (typeof establishedAt === 'number' && source)
		return { startedAt: establishedAt, mode: source };
	if (!runsOnEngineV2(context)) reportBroken(context, 'execution start');
	return {};
}

const withOwnStart = new WeakSet<IExecuteFunctions>();

/**
 * Retry goes on at the node that failed, and so would send a message that the Outbox also sends.
 * n8n has no way to ask for another start, so the execution is stored as if it had stopped here.
 */
export function makeRetryStartHere(context: IExecuteFunctions): void {
	const { runExecutionData: run } = context as { runExecutionData?: IRunExecutionData };
	const state = run?.executionData;
	if (!run || !state || !Array.isArray(state.nodeExecutionStack))
		return void reportBroken(context, 'retry start');
	const start = { node: context.getNode(), data: { main: [context.getInputData()] }, source: null };
	const toJSON = () => {
		noteThatItHolds('retry start');
		// An execution that waits must go on where it was.
		return run.waitTill || state.nodeExecutionStack.length === 0
			? { ...state }
			: { ...state, nodeExecutionStack: [start], waitingExecution: {}, waitingExecutionSource: {} };
	};
	if (Reflect.defineProperty(state, 'toJSON', { value: toJSON, configurable: true }))
		withOwnStart.add(context);
	else reportBroken(context, 'retry start');
}

/** For the end of an execution. If n8n saves it, it must do so through `toJSON`. */
export function expectRetryStartToBeSaved(context: IExecuteFunctions, run: IRun): void {
	if (!withOwnStart.has(context) || !run.data.resultData.error) return;
	// A file may turn saving off, which a node cannot see.
	const { N8N_CONFIG_FILES, EXECUTIONS_DATA_SAVE_ON_ERROR_FILE } = process.env;
	if (N8N_CONFIG_FILES || EXECUTIONS_DATA_SAVE_ON_ERROR_FILE) return;
	if (savesFailedExecutions(context)) expectToHoldSoon(context, 'retry start');
}
