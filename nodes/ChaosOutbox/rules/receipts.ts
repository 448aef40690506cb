// Recognizes what an Outbox has taken in before. A receipt is stored, and holds no text.
import { SENDERS } from '../../shared/alerts/senders';
import { hashOf, type WholeItem } from './item';
import type { OutboxChannel } from './rules';

export interface Receipt {
	key: string;
	/** It holds for the alert whichever execution brings it. Others hold for one execution's retries. */
	isOfEvent: boolean;
}

/** Only these stamp each event with its own time. Any other may send the same body for a new one. */
const STAMPS_EVENTS = new Set(SENDERS.flatMap((each) => (each.hasOpenLayout ? [] : each.name)));

export function receiptOf({ item, body }: WholeItem, channel: OutboxChannel): Receipt {
	const { alert, to, title, startedAt, hasMore } = item;
	const isOfEvent =
		alert?.time !== undefined &&
		STAMPS_EVENTS.has(alert.sender) &&
		!hasMore &&
		alert.key !== undefined;
	// What nodes on the way add to an alert may differ in a retry, and counts only if it is sent.
	const what = alert && channel !== 'items' ? alert.digest : body.items;
	const parts = isOfEvent ? [to, title, what] : [to, title, what, startedAt];
	return { key: hashOf(JSON.stringify(parts)), isOfEvent };
}
