// What n8n calls when a workflow is published or unpublished, and around a test listen.
import type { IHookFunctions } from 'n8n-workflow';

import { ChaosClient, sendThrough } from '../../shared/api/client';
import { toOneLineError } from '../../shared/host/reportFailure';
import { Registration } from './registration';
import { noSecret, readSecrets } from '../secrets';
import { readSettings, registersItself } from '../settings';

/**
 * URLs whose last check or registration failed. n8n follows any such failure with `delete`,
 * which after a passing 500 would remove a registration that was working.
 */
const justFailed = new Set<string>();

const urlOf = (context: IHookFunctions): string => context.getNodeWebhookUrl('default') ?? '';

async function withRegistration<T>(
	context: IHookFunctions,
	act: (registration: Registration) => Promise<T>,
): Promise<T> {
	const client = new ChaosClient(
		sendThrough(context.helpers),
		await context.getCredentials('chaosApi'),
	);
	try {
		return await act(new Registration(context, client, urlOf(context)));
	} catch (error) {
		throw toOneLineError(context.getNode(), error, client.secrets);
	}
}

async function notingFailure<T>(context: IHookFunctions, attempt: () => Promise<T>): Promise<T> {
	justFailed.add(urlOf(context));
	const result = await attempt();
	justFailed.delete(urlOf(context));
	return result;
}

async function checkSetUp(context: IHookFunctions): Promise<void> {
	try {
		const { sender } = readSettings(context);
		if (registersItself(context)) return;
		if ((await readSecrets(context, sender)).accepted.length === 0) throw noSecret(sender);
	} catch (error) {
		throw toOneLineError(context.getNode(), error, []);
	}
}

export async function isRegistered(context: IHookFunctions): Promise<boolean> {
	return await notingFailure(context, async () => {
		await checkSetUp(context);
		return !registersItself(context) || (await withRegistration(context, (it) => it.exists()));
	});
}

export async function register(context: IHookFunctions): Promise<boolean> {
	await notingFailure(context, () => withRegistration(context, (it) => it.create()));
	return true;
}

export async function unregister(context: IHookFunctions): Promise<boolean> {
	const isRollback = justFailed.delete(urlOf(context));
	if (registersItself(context) && !isRollback) await withRegistration(context, (it) => it.remove());
	return true;
}
