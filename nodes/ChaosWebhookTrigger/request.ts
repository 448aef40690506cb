// Reading a sender's request, and answering it.
import type { INodeExecutionData, IWebhookFunctions, IWebhookResponseData } from 'n8n-workflow';

import { countRefusal } from './refusals';
import { endTestWith } from './testListen/outcome';

export const ACKNOWLEDGED = { webhookResponse: { received: true } };

export const startWith = (items: INodeExecutionData[]): IWebhookResponseData => ({
	...ACKNOWLEDGED,
	workflowData: [items],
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

export async function readBody(context: IWebhookFunctions): Promise<Buffer | undefined> {
	const request = context.getRequestObject();
	// n8n has read the body already only for the content types it parses.
	await request.readRawBody().catch(() => undefined);
	return request.rawBody;
}

/** Settles when the request has ended, with whether n8n answered it with a success. */
export async function whetherAccepted(context: IWebhookFunctions): Promise<boolean> {
	const response = context.getResponseObject();
	return await new Promise((resolve) => {
		const onClose = () => resolve(response.writableEnded && response.statusCode < 300);
		if (response.closed) onClose();
		else response.once('close', onClose);
	});
}
