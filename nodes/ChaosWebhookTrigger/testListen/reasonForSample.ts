import type { IHookFunctions } from 'n8n-workflow';

import { readAccount } from '../../shared/api/account';
import { getAccountWebhook, showUrl } from '../../shared/api/accountWebhook';
import { clientOf } from '../../shared/host/clientOf';
import { toOneLineError } from '../../shared/host/reportFailure';
import { hasCredential, secretsOf } from '../secrets';
import { readSettings, registersItself } from '../settings';

export const NO_PUBLIC_ADDRESS = 'Chaos cannot reach this n8n, which has no public address';

const isLocal = (url: string) => /^(localhost|127\.[\d.]+|\[::1\])$/.test(new URL(url).hostname);

async function whyChaosCannotSend(context: IHookFunctions): Promise<string | undefined> {
	const isAutomatic = registersItself(context);
	const testUrl = context.getNodeWebhookUrl('default') ?? '';
	const client = await clientOf(context);
	try {
		if (isAutomatic && isLocal(testUrl) && !isLocal(readAccount(client.credential).baseUrl))
			return NO_PUBLIC_ADDRESS;
		const { url } = await getAccountWebhook(client, { isHurried: !isAutomatic });
		if (url === null || url === testUrl) return undefined;
		// By hand, a subscription may have been given the test URL as its own.
		const isProduction = url.includes(`/${context.getNode().webhookId}/`);
		return isAutomatic || isProduction
			? `Chaos sends alerts to ${showUrl(url)}, and a test never replaces that`
			: undefined;
	} catch (error) {
		if (!isAutomatic) return undefined;
		throw toOneLineError(context.getNode(), error, client.secrets);
	}
}

/** Why this test listen gets a sample, or undefined if it waits for a real alert. */
export async function reasonForSample(context: IHookFunctions): Promise<string | undefined> {
	const { sender, rules, wantsSample } = readSettings(context);
	if (wantsSample) return 'you asked for one';
	if (!hasCredential(context, sender)) return 'the trigger has no credential yet';
	const hasOwnSecret = (await secretsOf(context, sender)).accepted.length > 0;
	if (!hasOwnSecret && !registersItself(context))
		return 'the credential has no secret to check a real one with';
	if (sender.name !== 'chaos' || (hasOwnSecret && rules.waitsForOwnAlert)) return undefined;
	return await whyChaosCannotSend(context);
}
