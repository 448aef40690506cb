// Duplicates are stopped twice. webhook() has no database, so it can only recall what this process
// accepted. execute() runs first in the execution, and checks the history that n8n stores.
import type { IExecuteFunctions, INodeExecutionData, IWebhookFunctions } from 'n8n-workflow';

import { messageOf } from '../../shared/failure';
import { AcceptedMemory } from './acceptedMemory';
import { claim } from './storedHistory';

/** Travels beside the item's JSON, where a payload cannot reach it and a queue keeps it. */
const KEYS_FIELD = 'chaosDuplicateKeys';

const memory = new AcceptedMemory();

const triggerOf = (context: IWebhookFunctions | IExecuteFunctions): string =>
	`${context.getWorkflow().id}/${context.getNode().id}`;

/** The item to start an execution with, or undefined for a duplicate. */
export async function unlessAccepted(
	context: IWebhookFunctions,
	item: INodeExecutionData,
	keys: string[],
): Promise<INodeExecutionData | undefined> {
	const trigger = triggerOf(context);
	const settle = await memory.admit(keys.map((key) => `${trigger}/${key}`));
	if (!settle) return undefined;
	const response = context.getResponseObject();
	// n8n answers 200 only after it has stored the execution.
	const onClose = () => settle(response.writableEnded && response.statusCode < 300);
	if (response.closed) onClose();
	else response.once('close', onClose);
	return { ...item, [KEYS_FIELD]: keys.join(' ') };
}

async function isNew(context: IExecuteFunctions, keys: unknown): Promise<boolean> {
	// An execution that someone retries or runs by hand is wanted, although its alert is known.
	if (typeof keys !== 'string' || context.getMode() !== 'webhook') return true;
	try {
		return await claim(triggerOf(context), context.helpers, keys.split(' '));
	} catch (error) {
		context.logger.warn(
			`Chaos Webhook Trigger delivered an alert without a duplicate check: ${messageOf(error)}`,
			{ workflowId: context.getWorkflow().id },
		);
		return true;
	}
}

export async function withoutStoredDuplicates(
	context: IExecuteFunctions,
): Promise<INodeExecutionData[]> {
	const fresh: INodeExecutionData[] = [];
	for (const [index, item] of context.getInputData().entries()) {
		if (await isNew(context, item[KEYS_FIELD]))
			fresh.push({ json: item.json, pairedItem: { item: index } });
	}
	return fresh;
}
