// What the Webhook Trigger needs of n8n's handling of a request.
import type { IWebhookFunctions } from 'n8n-workflow';

import { Failure } from '../../failure';
import { reportBroken } from './broken';

/** The bytes that were signed. Undefined if the body is too large, cut short or multipart. */
export async function readBody(context: IWebhookFunctions): Promise<Buffer | undefined> {
	const request = context.getRequestObject();
	if (typeof request.readRawBody !== 'function') reportBroken(context, 'raw body');
	else {
		try {
			// n8n has read the body already only for the content types it parses.
			await request.readRawBody();
		} catch {
			return request.rawBody;
		}
	}
	if (Buffer.isBuffer(request.rawBody)) return request.rawBody;
	reportBroken(context, 'raw body');
	throw new Failure('n8n does not show the body as it was sent');
}

/**
 * Settles when the request has ended, with whether n8n answered it with a success. n8n does that
 * only after it has stored the execution.
 */
export async function whetherAccepted(context: IWebhookFunctions): Promise<boolean> {
	const response = context.getResponseObject();
	return await new Promise((resolve) => {
		const onClose = () => resolve(response.writableEnded && response.statusCode < 300);
		if (response.closed) onClose();
		else response.once('close', onClose);
	});
}

/** For the moment when n8n is handed the items. It cannot have stored them yet. */
export function checkReplyIsLate(context: IWebhookFunctions): void {
	const { headersSent, statusCode } = context.getResponseObject();
	if (headersSent && statusCode < 300) reportBroken(context, 'late reply');
}
