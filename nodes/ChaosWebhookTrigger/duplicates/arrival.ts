// The first check for duplicates. A delivery has no database, so it can only recall what this
// process has accepted.
import type { INodeExecutionData, IWebhookFunctions } from 'n8n-workflow';

import { triggerIdOf } from '../../shared/host/triggerId';
import type { VerifiedAlert } from '../verifiedAlert';
import { AcceptedMemory } from './acceptedMemory';
import { ticketsOfGroup } from './groups';
import { duplicateKeys } from './keys';
import { RestampedRetries } from './restampedRetries';
import { THIS_PROCESS, TICKET_FIELD, type Ticket } from './ticket';

const memory = new AcceptedMemory();
const retries = new RestampedRetries();

export interface Admitted {
	items: INodeExecutionData[];
	/** To be called once, with whether n8n stored an execution for the items. */
	settle(accepted: boolean): void;
}

/** Admits the alerts that passed the filters, each with its item. Undefined for a duplicate. */
type Admit = (
	passing: VerifiedAlert[],
	items: INodeExecutionData[],
) => Promise<Admitted | undefined>;

/** Memory is not asked, since a reminder looks just like a duplicate. */
const admitGroup =
	(alerts: VerifiedAlert[]): Admit =>
	async (passing, items) => {
		const tickets = ticketsOfGroup(alerts, passing);
		return {
			items: items.map((item, index) => ({ ...item, [TICKET_FIELD]: tickets[index] })),
			settle() {},
		};
	};

/** Notes an arrival, which has to be done also for an alert that a filter then leaves out. */
export function noteArrival(context: IWebhookFunctions, alerts: VerifiedAlert[]): Admit {
	const [{ sender, get, body, signedId, normalized, partOfGroup }] = alerts;
	if (partOfGroup) return admitGroup(alerts);
	const trigger = triggerIdOf(context);
	const content = sender.contentOfRetry?.(get);
	const { key, occurredAt } = normalized;
	const mayBeRetry = content !== undefined && occurredAt !== null;
	const sighting = mayBeRetry
		? retries.note(`${trigger}/${key}`, content, Date.parse(occurredAt))
		: undefined;

	return async (_, [item]) => {
		const ticket: Ticket = duplicateKeys(sender, get, body, signedId);
		if (mayBeRetry && !sighting) ticket.retrySeenBy = THIS_PROCESS;
		const settle = await memory.admit(ticket.keys.map((each) => `${trigger}/${each}`));
		return (
			settle && {
				items: [{ ...item, [TICKET_FIELD]: ticket }],
				settle(accepted) {
					settle(accepted);
					if (sighting) sighting.isAccepted = accepted;
				},
			}
		);
	};
}
