// The one webhook URL that a Chaos account has.
import { asFailure } from '../failure';
import { at, firstText, isRecord, withoutSecrets, type Json } from '../json';
import type { ChaosClient } from './client';

export interface AccountWebhook {
	url: string | null;
	/** Null unless Chaos shows it. */
	secret: string | null;
}

const secretIn = (reply: Json) =>
	firstText(
		at(reply, 'webhookSecret'),
		at(reply, 'webhook_secret'),
		at(reply, 'webhook', 'secret'),
	);

/** A URL fit for a message: without the login or query, which may be secret. */
export function showUrl(url: string): string {
	return url.replace(/\/\/[^/]*@/, '//').replace(/\?.*/, '?…');
}

const HURRIED = { silenceSeconds: 3, totalSeconds: 3, advice: 'Try again later.' };

export async function getAccountWebhook(
	client: ChaosClient,
	{ isHurried = false } = {},
): Promise<AccountWebhook> {
	const reply = await (isHurried
		? client.callOnce('contacts.get', {}, HURRIED)
		: client.call('contacts.get'));
	const url = firstText(
		at(reply, 'webhookUrl'),
		at(reply, 'webhook_url'),
		at(reply, 'webhook', 'url'),
	);
	// A URL under a name we do not know must not read as "none set", or we would replace it.
	const mayHideUrl =
		at(reply, 'webhookUrl') === undefined && /https?:/.test(JSON.stringify(withoutSecrets(reply)));
	if (!isRecord(reply) || (url === null && mayHideUrl)) {
		throw client.unknownShape('contacts.get', 'an object with webhookUrl', reply);
	}
	return { url, secret: secretIn(reply) };
}

export const isUrlRefused = (error: unknown): boolean =>
	[400, 422].includes(asFailure(error).parts.status ?? 0);

/** Gives the secret that Chaos will sign with. */
export async function setAccountWebhook(client: ChaosClient, url: string): Promise<string> {
	let reply: Json;
	try {
		reply = await client.call('contacts.updateWebhook', { body: { url } });
	} catch (error) {
		const failure = asFailure(error);
		if (isUrlRefused(failure)) {
			failure.parts.advice = `The URL was ${showUrl(url)}. Chaos must be able to reach it from the internet. If it is a local address, set N8N_WEBHOOK_URL (WEBHOOK_URL in older releases of n8n) to n8n's public HTTPS address and restart n8n.`;
		}
		throw failure;
	}
	const secret = secretIn(reply);
	if (secret === null)
		throw client.unknownShape('contacts.updateWebhook', 'an object with webhookSecret', reply);
	return secret;
}
