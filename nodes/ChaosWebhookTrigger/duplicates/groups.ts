// Alertmanager and Grafana send a whole group again when one of its alerts changes, and again,
// unchanged, as a reminder. So what is new in a delivery runs. If nothing is, all that fires runs.
import { randomUUID } from 'node:crypto';

import { fingerprintOf } from '../../shared/alerts/senders/alertGroup';
import type { Keys } from '../../shared/host/storedHistory';
import type { Json } from '../../shared/json';
import type { VerifiedAlert } from '../verifiedAlert';
import { identityKey } from './keys';
import type { Ticket } from './ticket';

function keysOf({ sender, get, partOfGroup }: VerifiedAlert, all: VerifiedAlert[]): Keys {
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

/** A ticket for each alert that passed the filters. The first also has the keys of the others. */
export function ticketsOfGroup(all: VerifiedAlert[], passing: VerifiedAlert[]): Ticket[] {
	const [delivery, passed] = [randomUUID(), new Set(passing)];
	const filteredOut = all.filter((alert) => !passed.has(alert)).map((alert) => keysOf(alert, all));
	return passing.map((alert, index) => ({
		...keysOf(alert, all),
		group: {
			delivery,
			isResolved: alert.normalized.status === 'resolved',
			isStandIn: alert.partOfGroup === 'standIn',
			filteredOut: index === 0 ? filteredOut : [],
		},
	}));
}

/** Which of an execution's items run. */
export function whichRun(tickets: Ticket[], isNew: (keys: Keys) => boolean): boolean[] {
	const deliveriesWith = (holds: (ticket: Ticket) => boolean) =>
		new Set(tickets.filter(holds).map(({ group }) => group?.delivery));
	const withNews = deliveriesWith((ticket) =>
		[ticket, ...(ticket.group?.filteredOut ?? [])].some(isNew),
	);
	const isDue = (ticket: Ticket) =>
		isNew(ticket) ||
		(ticket.group !== undefined &&
			!ticket.group.isResolved &&
			!withNews.has(ticket.group.delivery));
	// Every member says how many were left out, so the stand-in is needed only where none runs.
	const withMember = deliveriesWith((ticket) => !ticket.group?.isStandIn && isDue(ticket));
	return tickets.map(
		(ticket) =>
			isDue(ticket) && !(ticket.group?.isStandIn && withMember.has(ticket.group.delivery)),
	);
}
