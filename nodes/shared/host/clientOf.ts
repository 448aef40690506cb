import type { IExecuteFunctions } from 'n8n-workflow';

import { ChaosClient } from '../api/client';
import type { HostReply, Send } from '../api/exchange';

type Context = Pick<IExecuteFunctions, 'getCredentials'> & {
	helpers: Pick<IExecuteFunctions['helpers'], 'httpRequest'>;
};

/** Talks to Chaos with the node's credential, through n8n's proxy settings and network policy. */
export async function clientOf(
	context: Context,
	stop?: AbortSignal,
	itemIndex?: number,
): Promise<ChaosClient> {
	// Not the helper "with authentication", which replaces our abort signal and so our time limits.
	const send: Send = async (request) =>
		(await context.helpers.httpRequest({
			...request,
			encoding: 'stream',
			returnFullResponse: true,
			ignoreHttpStatusErrors: true,
			disableFollowRedirect: true,
		})) as HostReply;
	return new ChaosClient(send, await context.getCredentials('chaosApi', itemIndex), stop);
}
