// The first check for duplicates. A delivery has no database, so it can only recall what this
// process has accepted.
import type { INodeExecutionData } from 'n8n-workflow';

import { formerKeyOf } from '../../shared/alerts/key';
import type { TriggerMemory } from '../triggerMemory';
import type { VerifiedAlert } from '../verifiedAlert';
import { keysOfGroup } from './groups';
import { duplicateKeys } from './hashes';
import { THIS_PROCESS, DUPLICATE_KEYS_FIELD, type DuplicateKeys } from './duplicateKeys';

interface Admitted {
	items: INodeExecutionData[];
	/** To be called once, with whether n8n stored an execution for the items. */
	settle(accepted: boolean): void;
}

/** Admits the alerts that passed the filters, each with its item. Undefined for a duplicate. */
export type Admit = (
	passing: VerifiedAlert[],
	items: INodeExecutionData[],
) => Promise<Admitted | undefined>;

/** A group is always admitted: a reminder looks like a duplicate, and only the execution can tell. */
const admitGroup =
	(alerts: VerifiedAlert[]): Admit =>
	async (passing, items) => {
		const keysPerAlert = keysOfGroup(alerts, passing);
		return {
			items: items.map((item, index) => ({ ...item, [DUPLICATE_KEYS_FIELD]: keysPerAlert[index] })),
			settle() {},
		};
	};

/** Takes every alert of the delivery, also those that a filter will leave out. */
export function noteArrival(memory: TriggerMemory, alerts: VerifiedAlert[]): Admit {
	const [{ sender, get, body, signedId, facts, normalized, partOfGroup }] = alerts;
	if (partOfGroup) return admitGroup(alerts);
	const content = sender.contentOfRetry?.(get);
	const { occurredAt } = normalized;
	// By the component alone, as any of its monitors can change its state.
	const subject = String(formerKeyOf(sender.name, facts));
	const mayBeRetry = content !== undefined && occurredAt !== null;
	const sighting = mayBeRetry
		? memory.restampedRetries.note(subject, content, Date.parse(occurredAt))
		: undefined;

	return async (_, [item]) => {
		const carried: DuplicateKeys = duplicateKeys(sender, get, body, signedId);
		if (mayBeRetry && !sighting) carried.retrySeenBy = THIS_PROCESS;
		const settle = await memory.acceptedAlerts.admit(carried.keys);
		return (
			settle && {
				items: [{ ...item, [DUPLICATE_KEYS_FIELD]: carried }],
				settle(accepted) {
					settle(accepted);
					if (sighting) sighting.isAccepted = accepted;
				},
			}
		);
	};
}
