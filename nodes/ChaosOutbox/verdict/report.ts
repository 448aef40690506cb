// How an execution that the Outbox started reports back to it. In queue mode, only the worker sees
// which nodes ran, and n8n passes on little more than an execution's metadata.
import type { IExecuteFunctions, IRun } from 'n8n-workflow';

import { OWN_TRY } from '../../shared/alerts/senders/n8nError';
import type { Outcome } from '../drain/host';
import type { Layout } from '../silence/sources';
import type { Workflow } from './senders';

const FIELD = 'chaosOutbox';

export interface Report {
	timeZone: string;
	layout?: Layout;
	outcome?: Outcome;
	/** If the execution fails, the Outbox tries again. An error workflow is told so. */
	isRepeated?: boolean;
	savesFailedExecutions?: boolean;
}

/** n8n does not document these. */
interface Hooks {
	workflowData: Workflow;
	handlers?: { workflowExecuteAfter?: Array<(run: IRun) => void> };
}

/** Gives false if n8n does not allow it. */
export function reportAtEnd(
	context: IExecuteFunctions,
	reportOf: (run: IRun, workflow: Workflow) => Report,
): boolean {
	const hooks = (context as { additionalData?: { hooks?: Hooks } }).additionalData?.hooks;
	if (!hooks?.handlers?.workflowExecuteAfter) return false;
	// Before n8n's own, which save the execution and pass it on.
	hooks.handlers.workflowExecuteAfter.unshift((run) => {
		try {
			const { resultData } = run.data;
			const { isRepeated, ...report } = reportOf(run, hooks.workflowData);
			resultData.metadata = { ...resultData.metadata, [FIELD]: JSON.stringify(report) };
			const { error } = resultData;
			if (isRepeated && error)
				Object.assign(error, { context: { ...error.context, [OWN_TRY]: true } });
		} catch {
			// An error here would keep n8n from saving the execution. With no report, its status decides.
		}
	});
	return true;
}

export function reportIn(run: IRun | undefined): Report | undefined {
	const text = run?.data.resultData.metadata?.[FIELD];
	return text === undefined ? undefined : (JSON.parse(text) as Report);
}
