// The first check for duplicates. A delivery has no database, so it can only recall what this
// process has accepted.
import type { INodeExecutionData, IWebhookFunctions } from 'n8n-workflow';

import { triggerIdOf } from '../../shared/host/triggerId';
import type { VerifiedAlert } from '../verifiedAlert';
import { AcceptedMemory } from './acceptedMemory';
import { duplicateKeys } from './keys';
import { RestampedRetries } from './restampedRetries';
import { THIS_PROCESS, TICKET_FIELD, type Ticket } from './ticket';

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
