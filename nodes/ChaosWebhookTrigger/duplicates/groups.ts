// Alertmanager and Grafana send a whole group again when one of its alerts changes, and again,
// unchanged, as a reminder. So what is new in a delivery runs. If nothing is, all that fires runs.
import { randomUUID } from 'node:crypto';

import { fingerprintOf } from '../../shared/alerts/senders/alertGroup';
import type { Keys } from '../../shared/host/storedHistory';
import type { Json } from '../../shared/json';
import type { VerifiedAlert } from '../verifiedAlert';
import { identityKey } from './hashes';
import type { DuplicateKeys } from './duplicateKeys';

function keysOfMember({ sender, get, partOfGroup }: VerifiedAlert, all: VerifiedAlert[]): Keys {
	const valuesAt = (...paths: string[]) => paths.map((path) => get(path) ?? null);
	const keyOf = (...parts: Json[]) =>
		identityKey(sender, [...valuesAt('group.receiver', 'group.groupKey'), ...parts]);
	if (partOfGroup === 'standIn') {
		const starts = all.map((alert) => alert.get('startsAt') ?? null);
		return { keys: [keyOf(starts, valuesAt('group.truncatedAlerts'))], formerKeys: [] };
	}
	const firing = keyOf(fingerprintOf(get), valuesAt('startsAt'));
	if (get('status') !== 'resolved') return { keys: [firing], formerKeys: [] };
	const resolved = keyOf(fingerprintOf(get), valuesAt('startsAt', 'endsAt'));
	// An alert can come back with the same start, and is then news again.
	return { keys: [resolved], formerKeys: [], keysToForget: [firing] };
}

/** Keys for each alert that passed the filters. The first also carries those of the alerts left out. */
export function keysOfGroup(all: VerifiedAlert[], passing: VerifiedAlert[]): DuplicateKeys[] {
	const [delivery, passed] = [randomUUID(), new Set(passing)];
	const filteredOut = all
		.filter((alert) => !passed.has(alert))
		.map((alert) => keysOfMember(alert, all));
	return passing.map((alert, index) => ({
		...keysOfMember(alert, all),
		group: {
			delivery,
			isResolved: alert.normalized.status === 'resolved',
			isStandIn: alert.partOfGroup === 'standIn',
			filteredOut: index === 0 ? filteredOut : [],
		},
	}));
}

/** Which of an execution's items run. */
export function whichRun(keysPerAlert: DuplicateKeys[], isNew: (keys: Keys) => boolean): boolean[] {
	const deliveriesWith = (holds: (alert: DuplicateKeys) => boolean) =>
		new Set(keysPerAlert.filter(holds).map(({ group }) => group?.delivery));
	const withNews = deliveriesWith((alert) =>
		[alert, ...(alert.group?.filteredOut ?? [])].some(isNew),
	);
	const isDue = (alert: DuplicateKeys) =>
		isNew(alert) ||
		(alert.group !== undefined && !alert.group.isResolved && !withNews.has(alert.group.delivery));
	// Every member says how many were left out, so the stand-in is needed only where none runs.
	const withMember = deliveriesWith((alert) => !alert.group?.isStandIn && isDue(alert));
	return keysPerAlert.map(
		(alert) => isDue(alert) && !(alert.group?.isStandIn && withMember.has(alert.group.delivery)),
	);
}
