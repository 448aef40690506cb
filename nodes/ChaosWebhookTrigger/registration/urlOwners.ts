// Chaos knows only a URL, and a node cannot list n8n's workflows. So each trigger notes its own URL
// in the store, and one that finds the account's URL taken can say by whom.
import type { IHookFunctions } from 'n8n-workflow';

import { showUrl } from '../../shared/api/accountWebhook';
import { Failure } from '../../shared/failure';
import { storeOf } from '../../shared/host/storeOf';
import { isRecord, parseJson } from '../../shared/json';
import { WATCH_PREFIX } from '../../shared/store/store';
import { replaceExistingWebhook } from '../fields';
import { registersItself, type TriggerContext } from '../settings';

/** One of the shelves that are kept for over a year. */
const SHELF = `${WATCH_PREFIX}webhookUrls`;

/** Users' stores hold this shape, so it may only gain fields. */
interface Owner {
	workflowId: string;
	workflowName: string;
	nodeName: string;
	registration: 'automatic' | 'manual' | 'test';
}

function registrationOf(context: TriggerContext): Owner['registration'] {
	if (context.getMode() === 'manual') return 'test';
	return registersItself(context) ? 'automatic' : 'manual';
}

/** Never throws: a note only makes an error more helpful. */
export async function noteOwnUrl(context: TriggerContext): Promise<void> {
	try {
		const { id: workflowId, name: workflowName } = context.getWorkflow();
		const url = context.getNodeWebhookUrl('default');
		if (!workflowId || !workflowName || !url) return;
		const [nodeName, registration] = [context.getNode().name, registrationOf(context)];
		const owner: Owner = { workflowId, workflowName, nodeName, registration };
		const value = JSON.stringify(owner);
		const store = storeOf(context, 'file');
		if ((await store.get(SHELF, url)) !== value)
			await store.write([{ shelf: SHELF, key: url, value }]);
	} catch {
		// The error then names the URL alone.
	}
}

async function ownerOf(context: IHookFunctions, url: string): Promise<Owner | undefined> {
	const note = await storeOf(context, 'file')
		.get(SHELF, url)
		.catch(() => undefined);
	const { value } = parseJson(note ?? '');
	return isRecord(value) ? (value as unknown as Owner) : undefined;
}

const REMOVE_BY_HAND = 'run Alerts Subscription > Remove the webhook URL';

/** Who has the URL, and how to have them give it up. */
function describe(context: IHookFunctions, url: string, owner?: Owner): [string, string] {
	if (!owner) {
		const wayOut = `unpublish the workflow whose trigger shows that URL, or if there is none, ${REMOVE_BY_HAND}`;
		return [showUrl(url), wayOut];
	}
	if (owner.workflowId === context.getWorkflow().id)
		return [`the trigger "${owner.nodeName}" in this workflow`, 'delete that trigger'];
	// With its link, as the workflow may have been renamed since.
	const link = `${context.getInstanceBaseUrl().replace(/\/$/, '')}/workflow/${owner.workflowId}`;
	const workflow = `the workflow "${owner.workflowName}" (${link})`;
	if (owner.registration === 'test') return [`a test of ${workflow}`, 'stop that test'];
	const isAutomatic = owner.registration === 'automatic';
	return [workflow, isAutomatic ? 'unpublish that workflow' : REMOVE_BY_HAND];
}

export async function urlIsTaken(context: IHookFunctions, url: string): Promise<Failure> {
	const [owner, wayOut] = describe(context, url, await ownerOf(context, url));
	return new Failure(`Your Chaos account already sends its alerts to ${owner}`, {
		// Short, as the editor shows only about twelve lines of it.
		advice: `An account has one webhook URL. To free it, ${wayOut}, and publish again. Or use Chaos Inbox Trigger. Or turn on the option '${replaceExistingWebhook.displayName}': the other's alerts then stop.`,
	});
}
