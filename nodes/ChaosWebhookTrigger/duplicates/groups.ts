// Alertmanager and Grafana send a whole group again when one of its alerts changes, and again,
// unchanged, as a reminder. So what is new in a delivery runs. If nothing is, all that fires runs.
import { randomUUID } from 'node:crypto';

import { fingerprintOf } from '../../shared/alerts/senders/alertGroup';
import { wordOf } from '../../shared/alerts/severity';
import type { Keys } from '../../shared/host/storedHistory';
import type { Json } from '../../shared/json';
import type { VerifiedAlert } from '../verifiedAlert';
import { identityKey } from './hashes';
import type { DuplicateKeys } from './duplicateKeys';
import type { ReplicaMemory } from './replicas';

const isResolved = ({ get }: VerifiedAlert): boolean => get('status') === 'resolved';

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

/** From Alertmanager 0.32, `notification_reason` says why a group was sent. */
const REMINDER = 'repeat interval elapsed';
const CHANGES = [
	'first notification',
	'new alerts added',
	'some alerts resolved',
	'all alerts resolved',
];

const reasonOf = ({ get }: VerifiedAlert) => wordOf(get('group.notification_reason'));

/** The alerts of the delivery of which another replica has just said the same. */
export async function copiesAmong(
	all: VerifiedAlert[],
	replicas: ReplicaMemory,
	isAccepted: Promise<boolean>,
): Promise<Set<VerifiedAlert>> {
	const [reason, time] = [reasonOf(all[0]), performance.now()];
	const areCopies = await Promise.all(
		all.map((alert) => {
			const { keys, keysToForget: [firing] = keys } = keysOfMember(alert, all);
			return replicas.isCopy({
				alert: firing,
				replica: wordOf(alert.get('group.externalURL')),
				news: isResolved(alert) ? 'resolved' : reason === REMINDER ? 'reminder' : 'firing',
				isForChange: CHANGES.includes(reason),
				time,
				isAccepted,
			});
		}),
	);
	return new Set(all.filter((_, index) => areCopies[index]));
}

/**
 * Keys for each alert that passed the filters and is no copy. The first also carries those of the
 * alerts that the filters left out.
 */
export function keysOfGroup(
	all: VerifiedAlert[],
	passing: VerifiedAlert[],
	copies: Set<VerifiedAlert>,
): DuplicateKeys[] {
	const [delivery, passed] = [randomUUID(), new Set(passing)];
	const filteredOut = all
		.filter((alert) => !passed.has(alert) && !copies.has(alert))
		.map((alert) => keysOfMember(alert, all));
	// A copy may be the very change that the delivery was sent for.
	const isReminder = reasonOf(all[0]) === REMINDER || (copies.size > 0 ? false : undefined);
	return passing.map((alert, index) => ({
		...keysOfMember(alert, all),
		group: {
			delivery,
			isResolved: isResolved(alert),
			isStandIn: alert.partOfGroup === 'standIn',
			isReminder,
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
	const isReminded = ({ group }: DuplicateKeys) =>
		group !== undefined && !group.isResolved && (group.isReminder ?? !withNews.has(group.delivery));
	const isDue = (alert: DuplicateKeys) => isNew(alert) || isReminded(alert);
	// Every member says how many were left out, so the stand-in is needed only where none runs.
	const withMember = deliveriesWith((alert) => !alert.group?.isStandIn && isDue(alert));
	return keysPerAlert.map(
		(alert) => isDue(alert) && !(alert.group?.isStandIn && withMember.has(alert.group.delivery)),
	);
}
