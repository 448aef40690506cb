// The two requests that an Outbox makes itself. Both go through n8n's proxy and network policy.
import type { INode, ITriggerFunctions } from 'n8n-workflow';

import { getAccountWebhook } from '../shared/api/accountWebhook';
import type { ChaosClient } from '../shared/api/client';
import { asFailure, redact } from '../shared/failure';
import { clientOf } from '../shared/host/clientOf';
import type { RegistrationState } from './drain/host';
import type { Registration } from './silence/sources';

const HEARTBEAT_TIMEOUT_MS = 10_000;

/** Gives why it failed. Anyone who knows the URL can fake a sign of life, so no error is quoted. */
export async function callHeartbeat(
	context: ITriggerFunctions,
	url: string,
): Promise<string | undefined> {
	try {
		const { statusCode } = (await context.helpers.httpRequest({
			url,
			method: 'GET',
			timeout: HEARTBEAT_TIMEOUT_MS,
			returnFullResponse: true,
			ignoreHttpStatusErrors: true,
		})) as { statusCode: number };
		return statusCode < 300 ? undefined : `The Heartbeat URL answered with status ${statusCode}`;
	} catch {
		return "The Heartbeat URL cannot be reached, or n8n's network policy forbids it";
	}
}

/** n8n does not document these. */
interface Internals {
	workflow: object;
	additionalData: { webhookBaseUrl: string };
	constructor: new (...parts: unknown[]) => ITriggerFunctions;
}

/**
 * n8n runs none of a webhook trigger's code between deliveries, so the Outbox asks in its place.
 * A node gets only its own credentials, so this makes a context as n8n would for that trigger.
 */
export async function askForRegistration(
	context: ITriggerFunctions,
	{ type, webhookId, credential }: Registration,
): Promise<RegistrationState> {
	let client: ChaosClient | undefined;
	try {
		const { workflow, additionalData, constructor } = context as unknown as Internals;
		const own = { type, typeVersion: 1.1, parameters: { sender: 'chaos' } };
		const trigger: INode = { ...context.getNode(), ...own, credentials: { chaosApi: credential } };
		const modes = [context.getMode(), context.getActivationMode()];
		client = await clientOf(new constructor(workflow, trigger, additionalData, ...modes));
		const { url } = await getAccountWebhook(client, { isHurried: true });
		if (url === null) return 'removed';
		return url === `${additionalData.webhookBaseUrl}/${webhookId}/webhook` ? 'holds' : 'taken';
	} catch (error) {
		return { why: `${redact(asFailure(error).message, client?.secrets ?? [])}.` };
	}
}
