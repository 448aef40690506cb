// n8n calls no hook while a workflow stays published, so a delivery has to repair the registration.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { IWebhookFunctions } from 'n8n-workflow';

import { getAccountWebhook, setAccountWebhook, showUrl } from '../../shared/api/accountWebhook';
import type { ChaosClient } from '../../shared/api/client';
import { Failure } from '../../shared/failure';
import { clientOf } from '../../shared/host/clientOf';
import { inOneLine } from '../../shared/host/reportFailure';
import { memoryOf, type TriggerMemory } from '../triggerMemory';
import { storedInCredential, SavedRegistration } from './savedRegistration';
import { noteOwnUrl } from './urlOwners';

/** Anyone can send a request, so this is what keeps calls to Chaos rare. */
const PAUSE_MS = 60_000;

/** Processes that notice the loss together each write a mark. After this wait, the last writer goes on. */
const MARK_WAIT_MS = 1500;

const REPUBLISH = 'Unpublish the workflow and publish it again.';

function mayTryNow(
	context: IWebhookFunctions,
	repair: keyof TriggerMemory['lastRepairs'],
): boolean {
	const { lastRepairs } = memoryOf(context);
	if (performance.now() - lastRepairs[repair] < PAUSE_MS) return false;
	lastRepairs[repair] = performance.now();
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
	const isMarked = async () =>
		storedInCredential(await context.getCredentials('chaosApi')).mendedBy === mark;
	// Each registration changes the secret, so only one process may make one.
	await saved.markAsBeingReplaced(url, mark);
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
	if (!mayTryNow(context, 'replaceSecret')) return lost;
	const client = await clientOf(context);
	try {
		await registerAgain(context, client);
		return `${lost}, and is now replaced. The sender's retry will pass.`;
	} catch (error) {
		return `${lost}, and could not be replaced. ${inOneLine(error, client.secrets)}`;
	}
}

/** Copies the secret into the credential, if only static data holds it, as release 0.1.0 left it. */
export async function backUp(context: IWebhookFunctions, saved: SavedRegistration): Promise<void> {
	const { url, secret, isInCredential } = saved;
	if (
		isInCredential ||
		!url ||
		!secret ||
		context.getMode() === 'manual' ||
		!mayTryNow(context, 'backUp')
	)
		return;
	// An entry in use is another trigger's, which has taken the account's URL since.
	if (storedInCredential(await context.getCredentials('chaosApi')).webhookUrl === undefined)
		await saved.save(url, secret);
}

/** For a trigger that an earlier release published, or whose workflow has been renamed since. */
export function renewNoteOfUrl(context: IWebhookFunctions): void {
	if (context.getMode() !== 'manual' && mayTryNow(context, 'noteUrl')) void noteOwnUrl(context);
}
