// One try to send, or to give up. Each gives what is to be written down once it has ended.
import type { Moment } from '../rules/due';
import { bodiesNeededFor, messageOf, type Draft } from '../rules/outgoingMessage';
import type { Overdue } from '../rules/overdue';
import type { Watchdog } from '../silence/watchdog';
import type { Bodies } from './bodies';
import type { Host, Outcome, Try } from './host';
import type { NotDelivered } from './notDelivered';
import type { Recipients } from './recipients';
import type { WorkflowView } from './workflowView';

/** What a drainer has while it owns the Outbox. */
export interface Owned {
	recipients: Recipients;
	watchdog: Watchdog;
	notDelivered: NotDelivered;
	view: WorkflowView;
}

/** It is applied by whichever drainer has the Outbox by then. */
export type Ending = (owned: Owned, moment: Moment) => void;

export async function send(
	host: Host,
	bodies: Bodies,
	draft: Draft,
	attempt: Try,
): Promise<{ ending: Ending; outcome: Outcome }> {
	const needed = bodiesNeededFor(draft);
	const bodyOf = await bodies.of(needed);
	const message = messageOf(draft, bodyOf);
	const items = message.sections.flatMap((section) => (section.isCopy ? [] : section.items));
	const { onlyTo } = message.sections[0].items[0];
	const restsOnLayout = items.some(({ isNotice }) => isNotice);
	const outcome: Outcome =
		message.items.length > 0
			? await host.send(message.items, { ...attempt, onlyTo, restsOnLayout })
			: { verdict: 'sent' };
	const ending: Ending = ({ recipients, watchdog, notDelivered, view }, moment) => {
		view.learn(outcome);
		if (outcome.isOutdated) return watchdog.planAgain();
		recipients.record(attempt.recipient, message, outcome, moment);
		if (outcome.verdict !== 'sent' || onlyTo) return;
		watchdog.noteSent(items, moment.now);
		const ends = needed.filter((item) => item.alert?.kind === 'resolved' && items.includes(item));
		notDelivered.noteSent(ends.map((item) => ({ item, body: bodyOf(item) })));
	};
	return { ending, outcome };
}

export async function giveUp(
	host: Host,
	bodies: Bodies,
	overdue: Overdue,
	{ name, to }: { name: string; to: string | null },
): Promise<Ending> {
	const bodyOf = await bodies.of(overdue.items);
	const wholeItems = overdue.items.map((item) => ({ item, body: bodyOf(item) }));
	const isSaved = await host.giveUp({ wholeItems, outage: overdue.outage, to });
	return ({ recipients, watchdog }, { now }) => {
		recipients.queueOf(name)[isSaved ? 'gaveUp' : 'keep'](overdue, now);
		if (isSaved) watchdog.noteGivenUp(overdue.items);
	};
}
