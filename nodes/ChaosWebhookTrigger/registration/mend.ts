// n8n calls no hook while a workflow stays published, so a delivery has to mend the registration.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { IWebhookFunctions } from 'n8n-workflow';

import { getAccountWebhook, setAccountWebhook, showUrl } from '../../shared/api/accountWebhook';
import type { ChaosClient } from '../../shared/api/client';
import { Failure } from '../../shared/failure';
import { clientOf } from '../../shared/host/clientOf';
import { inOneLine } from '../../shared/host/reportFailure';
import { triggerIdOf } from '../../shared/host/triggerId';
import { keptIn, SavedRegistration } from './savedRegistration';

/** Anyone can send a request, so this is what keeps calls to Chaos rare. */
const PAUSE_MS = 60_000;

/** Processes that notice the loss together all leave their mark, and the last one goes on. */
const MARK_WAIT_MS = 1500;

const REPUBLISH = 'Unpublish the workflow and publish it again.';

const lastAttempts = new Map<string, number>();

function isDue(context: IWebhookFunctions, task: string): boolean {
	const name = `${triggerIdOf(context)}/${task}`;
	if (performance.now() - (lastAttempts.get(name) ?? -Infinity) < PAUSE_MS) return false;
	lastAttempts.set(name, performance.now());
	return true;
}

async function registerAgain(context: IWebhookFunctions, client: ChaosClient): Promise<void> {
	const url = context.getNodeWebhookUrl('default') ?? '';
	const current = await getAccountWebhook(client);
	if (current.url !== url) {
		const target = current.url === null ? 'no URL' : showUrl(current.url);
		throw new Failure(`Chaos sends alerts to ${target}`, { advice: REPUBLISH });
	}
	// Read again, as another process may have finished while Chaos answered.
	const saved = SavedRegistration.forDelivery(context, await context.getCredentials('chaosApi'));
	if (saved.secret !== undefined) return;
	const mark = randomUUID();
	const isMarked = async () => keptIn(await context.getCredentials('chaosApi')).mendedBy === mark;
	// Each registration changes the secret, so only one process may make one.
	await saved.markAsMending(url, mark);
	await sleep(MARK_WAIT_MS);
	if (!(await isMarked())) {
		throw new Failure('Another process is at it, or n8n did not let the credential be saved', {
			advice: `If this goes on: ${REPUBLISH}`,
		});
	}
	await saved.save(url, current.secret ?? (await setAccountWebhook(client, url)));
}

/** Gives a line for the log. */
export async function replaceLostSecret(context: IWebhookFunctions): Promise<string> {
	const lost = 'the secret of the automatic registration was lost';
	if (!isDue(context, 'replace')) return lost;
	const client = await clientOf(context);
	try {
		await registerAgain(context, client);
		return `${lost}, and is now replaced. The sender's retry will pass.`;
	} catch (error) {
		return `${lost}, and could not be replaced. ${inOneLine(error, client.secrets)}`;
	}
}

/** For a registration that only static data holds, as the first release left it. */
export async function backUp(context: IWebhookFunctions, saved: SavedRegistration): Promise<void> {
	const { url, secret, isKept } = saved;
	if (isKept || !url || !secret || context.getMode() === 'manual' || !isDue(context, 'back up'))
		return;
	// An entry in use is another trigger's, which has taken the account's URL since.
	if (keptIn(await context.getCredentials('chaosApi')).webhookUrl === undefined)
		await saved.save(url, secret);
}
