// Answering a sender's request.
import type { INodeExecutionData, IWebhookFunctions, IWebhookResponseData } from 'n8n-workflow';

import { noticeEngineV2 } from '../shared/host/internals/engineV2';
import { withoutFields } from '../shared/host/internals/itemFields';
import { countRefusal } from './refusals';
import { endTestWith } from './testListen/outcome';

export const ACKNOWLEDGED = { webhookResponse: { received: true } };

export const startWith = (
	context: IWebhookFunctions,
	items: INodeExecutionData[],
): IWebhookResponseData => ({
	...ACKNOWLEDGED,
	workflowData: [noticeEngineV2(context) ? withoutFields(items) : items],
});

/** The reason for a 503 may quote an error, and through it the request. */
const OWN_FAULT = 'n8n could not take it in, and its log says why';

export function turnAway(
	context: IWebhookFunctions,
	status: 401 | 503,
	reason: string,
): IWebhookResponseData {
	const { id } = context.getWorkflow();
	context.logger.warn(
		`Chaos Webhook Trigger "${context.getNode().name}" in workflow ${id} answered ${status}: ${reason}`,
		{ workflowId: id },
	);
	const message = status === 401 ? 'Unauthorized' : 'Service Unavailable';
	const isTest = context.getMode() === 'manual';
	if (!isTest) countRefusal(context, status === 401 ? reason : OWN_FAULT);
	context
		.getResponseObject()
		.status(status)
		.json(isTest ? { message, reason } : { message });
	return {
		noWebhookResponse: true,
		...(isTest && endTestWith(context, `A request came, and was refused: ${reason}`)),
	};
}
