// Acts at the end of an execution, and reports to the trigger that started it. In queue mode, only
// the worker sees which nodes ran, and n8n passes on little more than metadata and the error.
import type { IExecuteFunctions, IRun, ITriggerFunctions, IWorkflowBase } from 'n8n-workflow';

import { OWN_TRY } from '../../alerts/senders/n8nError';
import { isQueueMode } from '../queueMode';
import { expectToHoldSoon, reportBroken } from './broken';
import { beganHere } from './ownExecutions';
import { expectRetryStartToBeSaved } from './retry';

const FIELD = 'chaosOutbox';

type Workflow = Pick<IWorkflowBase, 'nodes' | 'connections'>;

export interface EndReport {
	/** If the execution fails, it is tried again. An error workflow is told so. */
	isRepeated?: boolean;
}

interface Hooks {
	workflowData?: Workflow;
	handlers?: { workflowExecuteAfter?: Array<(run: IRun) => void> };
}

const hooksOf = (context: object) =>
	(context as { additionalData?: { hooks?: Hooks } }).additionalData?.hooks;

function handlersOf(context: object) {
	const handlers = hooksOf(context)?.handlers?.workflowExecuteAfter;
	return Array.isArray(handlers) ? handlers : undefined;
}

function markAsRepeated(context: IExecuteFunctions, { data }: IRun): void {
	const { error } = data.resultData;
	if (error && !Reflect.set(error, 'context', { ...error.context, [OWN_TRY]: true }))
		reportBroken(context, 'error context');
}

/** Gives false if n8n does not allow it. */
export function sendReportAtEnd(
	context: IExecuteFunctions,
	reportOf: (run: IRun, workflow: Workflow) => EndReport,
): boolean {
	const [handlers, workflow] = [handlersOf(context), hooksOf(context)?.workflowData];
	if (!handlers || !workflow) {
		reportBroken(context, 'execution end');
		return false;
	}
	// Before n8n's own, which save the execution and pass it on.
	handlers.unshift((run) => {
		try {
			const { resultData } = run.data;
			const report = reportOf(run, workflow);
			resultData.metadata = { ...resultData.metadata, [FIELD]: JSON.stringify(report) };
			if (report.isRepeated) markAsRepeated(context, run);
			expectRetryStartToBeSaved(context, run);
		} catch {
			// An error here would keep n8n from saving the execution. With no report, its status decides.
			reportBroken(context, 'execution end');
		}
	});
	return true;
}

/** Not in queue mode, where a result that never comes may also mean that no worker is left. */
export function expectResultAtEnd(context: IExecuteFunctions): void {
	if (isQueueMode() || !beganHere(context)) return;
	handlersOf(context)?.push(() => expectToHoldSoon(context, 'execution result'));
}

/** What `sendReportAtEnd` sent. */
export function receiveReport(
	context: ITriggerFunctions,
	run: IRun | undefined,
): EndReport | undefined {
	const { metadata, error } = run?.data.resultData ?? {};
	const text = metadata?.[FIELD];
	if (text === undefined) {
		// With these settings, the execution succeeds although the node failed before it could report.
		const { onError = 'stopWorkflow', continueOnFail } = context.getNode();
		const mayHaveFailed = onError !== 'stopWorkflow' || continueOnFail;
		if (run?.status === 'success' && !mayHaveFailed) reportBroken(context, 'execution end');
		return undefined;
	}
	const report = JSON.parse(text) as EndReport;
	if (report.isRepeated && run?.status === 'error' && error && !error.context?.[OWN_TRY])
		reportBroken(context, 'error context');
	return report;
}
