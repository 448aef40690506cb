// The editor shows nothing of a test listen but its execution, so what it should hear goes into one.
import {
	NodeOperationError,
	type IExecuteFunctions,
	type INodeExecutionData,
	type IWebhookFunctions,
	type IWebhookResponseData,
} from 'n8n-workflow';

import { sampleOf } from '../../shared/alerts/samples';
import { getterOf } from '../../shared/alerts/senders/sender';
import { outputOf } from '../../shared/host/alertForm';
import { addHint } from '../../shared/host/releases';
import { sayItIsASample } from '../../shared/host/warnings';
import type { Settings } from '../settings';
import { asOutput } from '../verifiedAlert';
import type { Hint } from './keyHints';
import { isSampleDue } from './sendSample';

const SAMPLE_FIELD = 'chaosSampleReason';
const HINTS_FIELD = 'chaosTestHints';
const PROBLEM_FIELD = 'chaosTestProblem';

export function sampleItem(
	{ sender, rules, isNormalized }: Settings,
	reason: string,
): INodeExecutionData {
	const normalized = sampleOf(sender);
	const facts = sender.facts(getterOf(normalized.payload));
	const json = outputOf(asOutput({ sender, facts, normalized }, rules), isNormalized);
	return { json, [SAMPLE_FIELD]: reason };
}

export const withHints = (
	[first, ...others]: INodeExecutionData[],
	hints: Hint[],
): INodeExecutionData[] => [{ ...first, [HINTS_FIELD]: { hints } }, ...others];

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
	const { hints } = (item?.[HINTS_FIELD] ?? { hints: [] }) as { hints: Hint[] };
	for (const { text, type } of hints) addHint(context, text, type);
	if (typeof message !== 'string') return;
	const description = 'No other node ran. Correct the cause, and press Execute step again.';
	throw Object.assign(new NodeOperationError(context.getNode(), message, { description }), {
		message,
	});
}
