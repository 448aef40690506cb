import type { IWebhookFunctions, IWebhookResponseData } from 'n8n-workflow';

import { inOneLine } from '../shared/host/reportFailure';
import { unlessAccepted } from './duplicates';
import { duplicateKeys } from './duplicates/keys';
import { passes } from '../shared/alerts/filters';
import { normalize } from '../shared/alerts/normalize';
import { asItem, readPayload } from '../shared/alerts/payload';
import { readSecrets } from './secrets';
import { getterOf } from '../shared/alerts/senders/sender';
import { readSettings } from './settings';
import { verify } from '../shared/alerts/verify';

const ACKNOWLEDGED = { webhookResponse: { received: true } };

function turnAway(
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
	context.getResponseObject().status(status).json({ message });
	return { noWebhookResponse: true };
}

async function readBody(context: IWebhookFunctions): Promise<Buffer | undefined> {
	const request = context.getRequestObject();
	// n8n has read the body already only for the content types it parses.
	await request.readRawBody().catch(() => undefined);
	return request.rawBody;
}

async function verifyAndRoute(context: IWebhookFunctions): Promise<IWebhookResponseData> {
	const { sender, filters, isNormalized, allowDuplicates } = readSettings(context);
	const body = await readBody(context);
	if (!body) return turnAway(context, 401, 'the body is too large, cut short or multipart');
	const delivery = { headers: context.getRequestObject().headersDistinct, body };
	const verdict = verify(
		sender.authentication,
		delivery,
		await readSecrets(context, sender),
		Date.now(),
	);
	if (!verdict.ok) return turnAway(context, 401, verdict.reason);

	const { payload, isJson } = readPayload(body);
	const get = getterOf(payload);
	const facts = sender.facts(get);
	// A body that cannot be read may be the very alert that the filters are for.
	if (isJson && !passes(filters, facts)) return ACKNOWLEDGED;

	const alert = { json: isNormalized ? normalize(sender.name, facts, payload) : asItem(payload) };
	const item =
		allowDuplicates || context.getMode() === 'manual'
			? alert
			: await unlessAccepted(context, alert, duplicateKeys(sender, get, body));
	return item ? { ...ACKNOWLEDGED, workflowData: [[item]] } : ACKNOWLEDGED;
}

/** Never throws: n8n answers a thrown error by starting an execution, even for a forged request. */
export async function receive(context: IWebhookFunctions): Promise<IWebhookResponseData> {
	try {
		return await verifyAndRoute(context);
	} catch (error) {
		// The fault is on this side, and senders retry a 5xx.
		return turnAway(context, 503, inOneLine(error, []));
	}
}
