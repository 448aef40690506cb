// Duplicates are stopped twice. webhook() has no database, so it can only recall what this process
// accepted. execute() runs first in the execution, and checks the history that n8n stores.
import { randomUUID } from 'node:crypto';
import type { IExecuteFunctions, INodeExecutionData, IWebhookFunctions } from 'n8n-workflow';

import { messageOf } from '../../shared/failure';
import { triggerIdOf } from '../../shared/host/triggerId';
import type { VerifiedAlert } from '../verifiedAlert';
import { AcceptedMemory } from './acceptedMemory';
import { duplicateKeys } from './keys';
import { RestampedRetries } from './restampedRetries';
import { claim, type Keys } from '../../shared/host/storedHistory';

/** Travels beside the item's JSON, where a payload cannot reach it and a queue keeps it. */
const TICKET_FIELD = 'chaosDuplicateKeys';

type Ticket = Keys & {
	/** The process that took this for a retry. */
	retrySeenBy?: string;
};

const THIS_PROCESS = randomUUID();

const memory = new AcceptedMemory();
const retries = new RestampedRetries();

export interface Admitted {
	item: INodeExecutionData;
	/** To be called once, with whether n8n stored an execution for the item. */
	settle(accepted: boolean): void;
}

/**
 * Notes an arrival, which has to be done also for an alert that a filter then leaves out.
 * Gives the way to admit its item, which yields undefined for a duplicate.
 */
export function noteArrival(
	context: IWebhookFunctions,
	{ sender, get, body, signedId, normalized }: VerifiedAlert,
): (item: INodeExecutionData) => Promise<Admitted | undefined> {
	const trigger = triggerIdOf(context);
	const content = sender.contentOfRetry?.(get);
	const { key, occurredAt } = normalized;
	const mayBeRetry = content !== undefined && occurredAt !== null;
	const sighting = mayBeRetry
		? retries.note(`${trigger}/${key}`, content, Date.parse(occurredAt))
		: undefined;

	return async (item) => {
		const ticket: Ticket = duplicateKeys(sender, get, body, signedId);
		if (mayBeRetry && !sighting) ticket.retrySeenBy = THIS_PROCESS;
		const settle = await memory.admit(ticket.keys.map((each) => `${trigger}/${each}`));
		return (
			settle && {
				item: { ...item, [TICKET_FIELD]: ticket },
				settle(accepted) {
					settle(accepted);
					if (sighting) sighting.isAccepted = accepted;
				},
			}
		);
	};
}

function ticketOf(item: INodeExecutionData): Ticket | undefined {
	const ticket: unknown = item[TICKET_FIELD];
	// As release 0.1.0 wrote it, into an execution that was still queued at the upgrade.
	if (typeof ticket === 'string') return { keys: ticket.split(' '), formerKeys: [] };
	return ticket as Ticket | undefined;
}

async function isNew(context: IExecuteFunctions, ticket: Ticket | undefined): Promise<boolean> {
	// An execution that someone retries or runs by hand is wanted, although its alert is known.
	if (!ticket?.keys.length || context.getMode() !== 'webhook') return true;
	try {
		const isClaimed = await claim(triggerIdOf(context), context.helpers, ticket);
		// A process that also executes is the only one that receives, so it has seen every event.
		return isClaimed && ticket.retrySeenBy !== THIS_PROCESS;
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
	const items = context.getInputData();
	const areNew = await Promise.all(items.map((item) => isNew(context, ticketOf(item))));
	return items.flatMap(({ json }, item) => (areNew[item] ? [{ json, pairedItem: { item } }] : []));
}
