import type { WholeItem } from '../rules/item';
import { receiptOf } from '../rules/receipts';
import type { Rules } from '../rules/rules';
import type { OutboxStore } from './outboxStore';

interface Intake extends Pick<Rules, 'channel'> {
	now: number;
	/** Otherwise only a retry is checked for what was taken in before. */
	takesEventsOnce: boolean;
}

/** Gives those of one run's items that the Outbox had not taken in before. */
export async function storeWhatIsNew(
	outbox: OutboxStore,
	wholeItems: WholeItem[],
	{ channel, now, takesEventsOnce }: Intake,
): Promise<WholeItem[]> {
	const all = wholeItems.map((whole) => ({ whole, ...receiptOf(whole, channel) }));
	const checked = all.filter(
		({ whole, isOfEvent }) => whole.item.retry || (isOfEvent && takesEventsOnce),
	);
	const known = await outbox.knownAmong(
		checked.map(({ key }) => key),
		now,
	);
	const repeats = new Set<WholeItem>();
	for (const { whole, key, isOfEvent } of checked) {
		const own = String(whole.item.execution);
		// Within one execution, the same body may well be news a second time.
		if (known.has(key) && (isOfEvent || known.get(key) !== own)) repeats.add(whole);
		if (isOfEvent) known.set(key, own);
	}
	const fresh = all.filter(({ whole }) => !repeats.has(whole));
	const receipts = new Map(fresh.map(({ whole, key }) => [key, String(whole.item.execution)]));
	const stored = fresh.map(({ whole }) => whole);
	if (stored.length > 0) await outbox.handIn(stored, receipts, now);
	return stored;
}
