import type {
	ICredentialsDecrypted,
	ICredentialTestFunctions,
	INodeCredentialTestResult,
} from 'n8n-workflow';

import { ChaosClient } from '../api/client';
import type { HostReply, Send, TimeLimits } from '../api/exchange';
import { inOneLine } from './reportFailure';

const LIMITS: TimeLimits = { silenceSeconds: 15, totalSeconds: 30, advice: "Check 'Base URL'." };

/** A function, because n8n's declarative test would pass a login page and miss a bad override. */
export async function testChaosApi(
	this: ICredentialTestFunctions,
	{ data = {} }: ICredentialsDecrypted,
): Promise<INodeCredentialTestResult> {
	const send: Send = async ({ method, url, headers, timeout }) => {
		// eslint-disable-next-line @n8n/community-nodes/no-deprecated-workflow-functions -- a credential test gets no other helper
		const reply = (await this.helpers.request({
			method,
			uri: url,
			headers,
			timeout,
			encoding: null,
			simple: false,
			resolveWithFullResponse: true,
			followRedirect: false,
		})) as Omit<HostReply, 'body'> & { body?: Buffer | string };
		return { ...reply, body: [Buffer.from(reply.body ?? '')] };
	};
	const client = new ChaosClient(send, data);
	try {
		// A documented read of the user's own data, so it needs a valid key and changes nothing.
		await client.callOnce('portfolios.list', { query: { page: 1, limit: 1 } }, LIMITS);
		return { status: 'OK', message: 'Chaos accepted the API key' };
	} catch (error) {
		return { status: 'Error', message: inOneLine(error, client.secrets) };
	}
}
