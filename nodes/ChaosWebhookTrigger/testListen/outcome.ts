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
import { noticeEngineV2 } from '../../shared/host/internals/engineV2';
import { fieldOf, withField } from '../../shared/host/internals/itemFields';
import { addHint } from '../../shared/host/releases';
import { sayItIsASample } from '../../shared/host/warnings';
import type { Settings } from '../settings';
import { asOutput } from '../verifiedAlert';
import type { Hint } from './keyHints';
import { isSampleDue } from './sendSample';

export function sampleItem(
	{ sender, rules, isNormalized }: Settings,
	reason: string,
): INodeExecutionData {
	const normalized = sampleOf(sender);
	const facts = sender.facts(getterOf(normalized.payload));
	const json = outputOf(asOutput({ sender, facts, normalized }, rules), isNormalized);
	return withField({ json }, 'sampleReason', reason);
}

export const withHints = (
	[first, ...others]: INodeExecutionData[],
	hints: Hint[],
): INodeExecutionData[] => [withField(first, 'testHints', { hints }), ...others];

/** Ends the listen with an error at the trigger. Nothing of the request goes along. */
export function endTestWith(context: IWebhookFunctions, problem: string): IWebhookResponseData {
	const { onError = 'stopWorkflow', continueOnFail } = context.getNode();
	// With those settings, or on the v2 engine, n8n would run the next nodes.
	const goesOn = onError !== 'stopWorkflow' || continueOnFail || noticeEngineV2(context);
	if (goesOn || isSampleDue(context)) return {};
	return { workflowData: [[withField({ json: {} }, 'testProblem', problem)]] };
}

export function showTestOutcome(context: IExecuteFunctions): void {
	const item = context.getInputData().at(0);
	const [reason, message] = [fieldOf(item, 'sampleReason'), fieldOf(item, 'testProblem')];
	if (typeof reason === 'string') sayItIsASample(context, reason);
	const { hints } = (fieldOf(item, 'testHints') ?? { hints: [] }) as { hints: Hint[] };
	for (const { text, type } of hints) addHint(context, text, type);
	if (typeof message !== 'string') return;
	const description = 'No other node ran. Correct the cause, and press Execute step again.';
	throw Object.assign(new NodeOperationError(context.getNode(), message, { description }), {
		message,
	});
}
