// Who called a node: another workflow, or an agent.
import type { IExecuteFunctions } from 'n8n-workflow';

import { isCurrentRelease, runsAsTool } from '../releases';
import { reportBroken } from './broken';

interface Hidden {
	additionalData?: { rootExecutionMode?: string; restartExecutionId?: string };
}

/** Of the workflow that calls this one. Unknown in 1.123, after a Wait, and when an agent calls. */
function modeOfCaller(context: IExecuteFunctions): string | undefined {
	const { additionalData = {} } = context as Hidden;
	const isExpected =
		context.getMode() === 'integrated' &&
		isCurrentRelease() &&
		context.getExecutionContext?.()?.parentExecutionId !== undefined &&
		additionalData.restartExecutionId === undefined;
	// For an agent's call, n8n sets the field to undefined.
	if (isExpected && !('rootExecutionMode' in additionalData)) reportBroken(context, 'caller mode');
	return additionalData.rootExecutionMode;
}

export const isCalledByTest = (context: IExecuteFunctions): boolean =>
	modeOfCaller(context) === 'manual';

export const isCalledByRetry = (context: IExecuteFunctions): boolean =>
	modeOfCaller(context) === 'retry';

/** An older agent calls its tools itself. In 1.123 and 2.0, only the kind of context tells. */
export function isCalledByAgent(context: IExecuteFunctions): boolean {
	const isCalled = context.isToolExecution?.() as boolean | undefined;
	if (isCalled === undefined && runsAsTool(context) && isCurrentRelease())
		reportBroken(context, 'tool call');
	return isCalled ?? 'cloneWith' in context;
}
