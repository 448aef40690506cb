// What has failed for so long that it leaves another way: by Not Delivered, or by being given up.
import type { WaitingItem } from './item';
import type { Refusal } from './refusal';
import type { Section } from './sections';
import type { Outage } from './timing';

export interface Overdue {
	items: WaitingItem[];
	outage: Outage;
}

export interface Failing {
	items: WaitingItem[];
	refusal: Refusal;
}

/** An execution holds them all, and n8n's editor must still open it. */
const MOST_AT_ONCE = { items: 1000, size: 4_000_000 };

export function firstBatchOf(all: WaitingItem[]): WaitingItem[] {
	let size = 0;
	return all
		.slice(0, MOST_AT_ONCE.items)
		.filter((item) => (size += item.size) - item.size < MOST_AT_ONCE.size);
}

/** A written part is the rest of a message that has arrived, or that others have got. */
export const notPassedOnIn = (due: Section[]): WaitingItem[] =>
	due
		.flatMap(({ items, isCopy }) => (isCopy ? [] : items))
		.filter(({ isPassedOn, partRank, onlyTo }) => !isPassedOn && partRank === undefined && !onlyTo);
