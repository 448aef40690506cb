// What a delivery tells its execution. It travels beside the item's JSON, where a payload cannot
// reach it and a queue keeps it.
import { randomUUID } from 'node:crypto';
import type { INodeExecutionData } from 'n8n-workflow';

import type { Keys } from '../../shared/host/storedHistory';

export const TICKET_FIELD = 'chaosDuplicateKeys';

export const THIS_PROCESS = randomUUID();

export type Ticket = Keys & {
	/** The process that took this for a retry. */
	retrySeenBy?: string;
	/** For an alert that came in a group. */
	group?: {
		delivery: string;
		isResolved: boolean;
		isStandIn: boolean;
		/** Alerts that have no item. If one of them is new, the delivery is no reminder. */
		filteredOut: Keys[];
	};
};

export function ticketOf(item: INodeExecutionData): Ticket {
	const ticket: unknown = item[TICKET_FIELD];
	// As release 0.1.0 wrote it, into an execution that was still queued at the upgrade.
	if (typeof ticket === 'string') return { keys: ticket.split(' '), formerKeys: [] };
	return (ticket as Ticket | undefined) ?? { keys: [], formerKeys: [] };
}
