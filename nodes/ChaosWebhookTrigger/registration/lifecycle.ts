// What n8n calls when a workflow is published or unpublished, and around a test listen.
import type { IHookFunctions } from 'n8n-workflow';

import { isUrlRefused } from '../../shared/api/accountWebhook';
import { asFailure } from '../../shared/failure';
import { clientOf } from '../../shared/host/clientOf';
import { toOneLineError } from '../../shared/host/reportFailure';
import { refuse } from '../../shared/input/values';
import { duplicateStore } from '../fields';
import { readSecrets } from '../secrets';
import { readSettings, registersItself } from '../settings';
import { NO_PUBLIC_ADDRESS, reasonForSample } from '../testListen/reasonForSample';
import { sendSample } from '../testListen/sendSample';
import { memoryOf } from '../triggerMemory';
import { Registration } from './registration';
import { noteOwnUrl } from './urlOwners';

const urlOf = (context: IHookFunctions): string => context.getNodeWebhookUrl('default') ?? '';

async function withRegistration<T>(
	context: IHookFunctions,
	act: (registration: Registration) => Promise<T>,
): Promise<T> {
	const client = await clientOf(context);
	try {
		return await act(new Registration(context, client, urlOf(context)));
	} catch (error) {
		throw toOneLineError(context.getNode(), error, client.secrets);
	}
}

async function notingFailure<T>(context: IHookFunctions, attempt: () => Promise<T>): Promise<T> {
	const { urlsThatJustFailed } = memoryOf(context);
	urlsThatJustFailed.add(urlOf(context));
	const result = await attempt();
	urlsThatJustFailed.delete(urlOf(context));
	return result;
}

async function checkSetUp(context: IHookFunctions): Promise<void> {
	try {
		const { sender, usesRedis } = readSettings(context);
		await readSecrets(context, sender);
		if (usesRedis && !context.getNode().credentials?.redis) {
			refuse(
				duplicateStore.displayName,
				'is Redis, but the trigger has no Redis credential',
				undefined,
				'Open it, and choose or create one.',
			);
		}
	} catch (error) {
		throw toOneLineError(context.getNode(), error, []);
	}
}

/** Does all that a test listen needs, so that n8n has no cause to call `create`. */
async function beginTest(context: IHookFunctions): Promise<true> {
	try {
		const reason = (await reasonForSample(context)) ?? (await registerForTest(context));
		if (reason !== undefined) sendSample(context, reason);
		return true;
	} catch (error) {
		throw toOneLineError(context.getNode(), error, []);
	}
}

/** Gives the reason for a sample if Chaos will not take the test URL. */
async function registerForTest(context: IHookFunctions): Promise<string | undefined> {
	if (!registersItself(context)) return undefined;
	await noteOwnUrl(context);
	return await notingFailure(context, () =>
		withRegistration(context, async (it) => {
			try {
				await it.create();
				return undefined;
			} catch (error) {
				if (isUrlRefused(error)) return NO_PUBLIC_ADDRESS;
				throw asFailure(error);
			}
		}),
	);
}

export async function isRegistered(context: IHookFunctions): Promise<boolean> {
	if (context.getMode() === 'manual') return await beginTest(context);
	return await notingFailure(context, async () => {
		await checkSetUp(context);
		if (readSettings(context).sender.name === 'chaos') await noteOwnUrl(context);
		return !registersItself(context) || (await withRegistration(context, (it) => it.exists()));
	});
}

export async function register(context: IHookFunctions): Promise<boolean> {
	await notingFailure(context, () => withRegistration(context, (it) => it.create()));
	return true;
}

export async function unregister(context: IHookFunctions): Promise<boolean> {
	const isRollback = memoryOf(context).urlsThatJustFailed.delete(urlOf(context));
	const hasAccount = context.getNode().credentials?.chaosApi !== undefined;
	if (registersItself(context) && hasAccount && !isRollback)
		await withRegistration(context, (it) => it.remove());
	return true;
}
