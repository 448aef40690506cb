// What a delivery hands to its execution for the second check. It travels beside the item's JSON,
// where a payload cannot forge it, and n8n stores it with a queued execution.
import { randomUUID } from 'node:crypto';
import type { INodeExecutionData } from 'n8n-workflow';

import { fieldOf } from '../../shared/host/internals/itemFields';
import type { Keys } from '../../shared/host/storedHistory';

export const THIS_PROCESS = randomUUID();

export type DuplicateKeys = Keys & {
	/** The process that took this for a retry. */
	retrySeenBy?: string;
	/** The process saw another state under its ID just before. */
	isChange?: boolean;
	/** For an alert that came in a group. */
	group?: {
		delivery: string;
		isResolved: boolean;
		isStandIn: boolean;
		/** Undefined if only the history can tell. */
		isReminder?: boolean;
		/** Alerts that have no item. If one of them is new, the delivery is no reminder. */
		filteredOut: Keys[];
	};
};

export function duplicateKeysOf(item: INodeExecutionData): DuplicateKeys {
	const carried = fieldOf(item, 'duplicateKeys');
	// As release 0.1.0 wrote it, into an execution that was still queued at the upgrade.
	if (typeof carried === 'string') return { keys: carried.split(' '), formerKeys: [] };
	return (carried as DuplicateKeys | undefined) ?? { keys: [], formerKeys: [] };
}
