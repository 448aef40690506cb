// The first check for duplicates. A delivery has no database, so it can only recall what this
// process has accepted.
import type { INodeExecutionData } from 'n8n-workflow';

import { formerKeyOf } from '../../shared/alerts/key';
import { withField } from '../../shared/host/internals/itemFields';
import { isQueueMode } from '../../shared/host/queueMode';
import type { TriggerMemory } from '../triggerMemory';
import type { VerifiedAlert } from '../verifiedAlert';
import { copiesAmong, keysOfGroup } from './groups';
import { duplicateKeys, keysOfState } from './hashes';
import { THIS_PROCESS, type DuplicateKeys } from './duplicateKeys';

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

const unremembered = (items: INodeExecutionData[]): Admitted => ({ items, settle() {} });

/** Only copies are dropped here: a reminder looks like a duplicate, and only the execution can tell. */
async function noteGroup(
	{ replicas }: TriggerMemory,
	alerts: VerifiedAlert[],
	isAccepted: Promise<boolean>,
): Promise<Admit> {
	const copies = await copiesAmong(alerts, replicas, isAccepted);
	return async (passing, items) => {
		if (copies.size === alerts.length) return undefined;
		// The history must still hear of the news that a filter left out, and that takes an item.
		if (passing.every((alert) => copies.has(alert))) copies.clear();
		const own = passing.filter((alert) => !copies.has(alert));
		const keysPerAlert = keysOfGroup(alerts, own, copies);
		return unremembered(
			items
				.filter((_, index) => !copies.has(passing[index]))
				.map((item, index) => withField(item, 'duplicateKeys', keysPerAlert[index])),
		);
	};
}

function noteSingle(
	{ restampedRetries, acceptedAlerts }: TriggerMemory,
	alert: VerifiedAlert,
): Admit {
	const { sender, get, body, signedId, facts, normalized } = alert;
	const content = sender.contentOfRetry?.(get);
	const { occurredAt } = normalized;
	// By the component alone, as any of its monitors can change its state.
	const subject = String(formerKeyOf(sender.name, facts));
	const mayBeRetry = content !== undefined && occurredAt !== null;
	const sighting = mayBeRetry
		? restampedRetries.note(subject, content, Date.parse(occurredAt))
		: undefined;

	return async (_, [item]) => {
		const carried: DuplicateKeys = keysOfState(alert) ?? duplicateKeys(sender, get, body, signedId);
		const items = [withField(item, 'duplicateKeys', carried)];
		if (mayBeRetry && !sighting) carried.retrySeenBy = THIS_PROCESS;
		if (carried.keysToForget) {
			// Another process may have taken the state in between.
			if (isQueueMode()) return unremembered(items);
			carried.isChange = acceptedAlerts.forget(carried.keysToForget);
		}
		const settle = await acceptedAlerts.admit(carried.keys);
		return (
			settle && {
				items,
				settle(accepted) {
					settle(accepted);
					if (sighting) sighting.isAccepted = accepted;
				},
			}
		);
	};
}

/** Takes every alert of the delivery, also those that a filter will leave out. */
export async function noteArrival(
	memory: TriggerMemory,
	alerts: VerifiedAlert[],
	whetherAccepted: () => Promise<boolean>,
): Promise<Admit> {
	return alerts[0].partOfGroup
		? await noteGroup(memory, alerts, whetherAccepted())
		: noteSingle(memory, alerts[0]);
}
