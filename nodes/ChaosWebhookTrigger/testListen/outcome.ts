// The editor shows nothing of a test listen but its execution, so what it should hear goes into one.
import {
	NodeOperationError,
	type IExecuteFunctions,
	type INodeExecutionData,
	type IWebhookFunctions,
	type IWebhookResponseData,
} from 'n8n-workflow';

import { sampleOf } from '../../shared/alerts/samples';
import { outputOf } from '../../shared/host/alertForm';
import { sayItIsASample } from '../../shared/host/warnings';
import type { Settings } from '../settings';
import { isSampleDue } from './sendSample';

const SAMPLE_FIELD = 'chaosSampleReason';
const PROBLEM_FIELD = 'chaosTestProblem';

export const sampleItem = (
	{ sender, isNormalized }: Settings,
	reason: string,
): INodeExecutionData => ({
	json: outputOf(sampleOf(sender), isNormalized),
	[SAMPLE_FIELD]: reason,
});

/** Ends the listen with an error at the trigger. Nothing of the request goes along. */
export function endTestWith(context: IWebhookFunctions, problem: string): IWebhookResponseData {
	const { onError = 'stopWorkflow', continueOnFail } = context.getNode();
	// With those settings n8n would run the next nodes after the error.
	if (onError !== 'stopWorkflow' || continueOnFail || isSampleDue(context)) return {};
	return { workflowData: [[{ json: {}, [PROBLEM_FIELD]: problem }]] };
}

export function showTestOutcome(context: IExecuteFunctions): void {
	const item = context.getInputData().at(0);
	const [reason, message] = [item?.[SAMPLE_FIELD], item?.[PROBLEM_FIELD]];
	if (typeof reason === 'string') sayItIsASample(context, reason);
	if (typeof message !== 'string') return;
	const description = 'No other node ran. Correct the cause, and press Execute step again.';
	throw Object.assign(new NodeOperationError(context.getNode(), message, { description }), {
		message,
	});
}
