// Only a request to the test URL ends a test listen, so for a sample the trigger sends itself one.
// It carries nothing but a token that this listen made: the sample is built on arrival.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { IHookFunctions, IWebhookFunctions } from 'n8n-workflow';

import { messageOf } from '../../shared/failure';

const HEADER = 'x-chaos-sample';
const TIMEOUT_MS = 5000;

/** n8n has to store the listen, and the editor has to learn of it, before it ends. */
const DELAY_MS = 700;

/** In the listen's own static data, which a published workflow never sees. */
interface Pending {
	sample?: { token: string; reason: string };
}

const pendingOf = (context: IHookFunctions | IWebhookFunctions) =>
	(context.getWorkflowStaticData('node') as Pending).sample;

/** To this process's own port, as its public address may not exist yet or not lead back here. */
async function postToSelf(testUrl: string, token: string): Promise<void> {
	const { N8N_LISTEN_ADDRESS: address = '::', N8N_PORT: port = '5678' } = process.env;
	const options = {
		method: 'POST',
		host: address === '::' || address === '0.0.0.0' ? '127.0.0.1' : address,
		port,
		path: `/${testUrl.split('/').slice(-3).join('/')}`,
		headers: { [HEADER]: token },
		agent: false,
		signal: AbortSignal.timeout(TIMEOUT_MS),
	};
	const [response] = (await once(request(options).end(), 'response')) as [IncomingMessage];
	if (response.resume().statusCode !== 200) throw new Error(`n8n answered ${response.statusCode}`);
}

export function sendSample(context: IHookFunctions, reason: string): void {
	const token = randomUUID();
	const url = context.getNodeWebhookUrl('default') ?? '';
	context.getWorkflowStaticData('node').sample = { token, reason };
	void sleep(DELAY_MS)
		.then(() => postToSelf(url, token))
		// For an n8n that serves HTTPS itself, or has its port from elsewhere.
		.catch(() =>
			context.helpers.httpRequest({
				method: 'POST',
				url,
				headers: { [HEADER]: token },
				timeout: TIMEOUT_MS,
			}),
		)
		.catch((error: unknown) =>
			context.logger.warn(
				`Chaos Webhook Trigger could not send itself a sample: ${messageOf(error)}`,
			),
		);
}

export const isSampleDue = (context: IWebhookFunctions): boolean =>
	pendingOf(context) !== undefined;

/** The reason for the sample, if this request is the one that asks for it. */
export function askedSample(context: IWebhookFunctions): string | undefined {
	const pending = context.getMode() === 'manual' ? pendingOf(context) : undefined;
	return pending && context.getHeaderData()[HEADER] === pending.token ? pending.reason : undefined;
}
