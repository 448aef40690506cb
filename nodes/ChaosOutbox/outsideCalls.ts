// The two requests that an Outbox makes itself. Both go through n8n's proxy and network policy.
import type { INode, ITriggerFunctions } from 'n8n-workflow';

import { getAccountWebhook } from '../shared/api/accountWebhook';
import type { ChaosClient } from '../shared/api/client';
import { asFailure, redact } from '../shared/failure';
import { clientOf } from '../shared/host/clientOf';
import { contextOfTrigger } from '../shared/host/internals/otherNodes';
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

/** n8n runs none of a webhook trigger's code between deliveries, so the Outbox asks in its place. */
export async function askForRegistration(
	context: ITriggerFunctions,
	{ type, webhookId, credential }: Registration,
): Promise<RegistrationState> {
	let client: ChaosClient | undefined;
	try {
		const own = { type, typeVersion: 1.1, parameters: { sender: 'chaos' } };
		const trigger: INode = { ...context.getNode(), ...own, credentials: { chaosApi: credential } };
		const borrowed = contextOfTrigger(context, trigger);
		client = await clientOf(borrowed.context);
		const { url } = await getAccountWebhook(client, { isHurried: true });
		if (url === null) return 'removed';
		return url === `${borrowed.webhookBaseUrl}/${webhookId}/webhook` ? 'holds' : 'taken';
	} catch (error) {
		return { why: `${redact(asFailure(error).message, client?.secrets ?? [])}.` };
	}
}
