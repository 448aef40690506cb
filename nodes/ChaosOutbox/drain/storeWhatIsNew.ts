import type { WholeItem } from '../rules/item';
import { receiptOf } from '../rules/receipts';
import type { OutboxStore } from './outboxStore';

interface Intake {
	runIndex: number;
	now: number;
	/** Otherwise only a retry is checked for what was taken in before. */
	takesEventsOnce: boolean;
}

/** Gives those of one run's items that the Outbox had not taken in before. */
export async function storeWhatIsNew(
	outbox: OutboxStore,
	wholeItems: WholeItem[],
	{ runIndex, now, takesEventsOnce }: Intake,
): Promise<WholeItem[]> {
	const all = wholeItems.map((whole) => ({ whole, ...receiptOf(whole, runIndex) }));
	const checked = all.filter(
		({ whole, isOfEvent }) => whole.item.retry || (isOfEvent && takesEventsOnce),
	);
	const known = await outbox.knownAmong(
		checked.map(({ key }) => key),
		now,
	);
	const repeats = new Set<WholeItem>();
	for (const { whole, key, isOfEvent } of checked) {
		if (known.has(key)) repeats.add(whole);
		if (isOfEvent) known.add(key);
	}
	const fresh = wholeItems.filter((whole) => !repeats.has(whole));
	if (fresh.length > 0)
		await outbox.handIn(
			fresh,
			all.map(({ key }) => key),
			now,
		);
	return fresh;
}
