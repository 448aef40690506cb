// Reads the inbox, whose order Chaos does not publish.
import { createHash } from 'node:crypto';

import { normalize, type Normalized } from '../shared/alerts/normalize';
import { chaos } from '../shared/alerts/senders/chaos';
import type { ChaosClient, Query } from '../shared/api/client';
import { MAX_PAGES, PAGE_SIZE, promisesMore, readPage } from '../shared/api/paging';
import { Failure } from '../shared/failure';
import { firstText, type JsonRecord } from '../shared/json';
import { readTime } from '../shared/time';

export interface Entry {
	/** Short, and of one length, as thousands are saved. */
	key: string;
	/** When it got into the inbox, by Chaos's clock. */
	time: number | undefined;
	alert: Normalized;
}

/** A list that no reading or archiving shortens while it is paged through. */
export const EVERYTHING: Query = { readState: 'all', includeArchived: true };
export const UNREAD: Query = { readState: 'unread' };

/** New alerts push a page's worth down only so often. After that, the offset is being ignored. */
const MAX_REPEATED_PAGES = 5;

const timeIn = (record: JsonRecord, field: string) => readTime(record[field])?.getTime();

function entryOf(record: JsonRecord): Entry {
	const { id, title, subscriptionId, triggeredAt, createdAt } = record;
	const name = firstText(id) ?? JSON.stringify([title, subscriptionId, triggeredAt, createdAt]);
	const times = ['createdAt', 'triggeredAt'].flatMap((field) => timeIn(record, field) ?? []);
	return {
		key: createHash('sha256').update(name).digest('base64url').slice(0, 16),
		time: times.length > 0 ? Math.max(...times) : undefined,
		alert: normalize(chaos, record),
	};
}

/** Whether the times only ever fall, and have fallen at all. */
class Descent {
	private isUnbroken = true;

	private first?: number;

	private last?: number;

	get isProven(): boolean {
		return this.isUnbroken && this.first !== this.last;
	}

	add(time: number | undefined): void {
		if (time === undefined) return;
		this.isUnbroken &&= time <= (this.last ?? time);
		this.first ??= time;
		this.last = time;
	}
}

/**
 * Gives the alerts that it read, oldest first.
 * @param isEnough asked after each page, with its last entry, once the inbox proves to be newest first
 */
export async function readInbox(
	client: ChaosClient,
	query: Query,
	isEnough: (last: Entry, all: Entry[]) => boolean = () => false,
): Promise<Entry[]> {
	const keys = new Set<string>();
	const entries: Entry[] = [];
	const descents = { createdAt: new Descent(), triggeredAt: new Descent() };
	for (
		let page = 0, offset = 0, repeats = 0;
		page < MAX_PAGES && repeats < MAX_REPEATED_PAGES;
		page++
	) {
		const { reply, records } = await readPage(client, {
			route: 'inbox.list',
			field: 'events',
			query: { ...query, limit: PAGE_SIZE, offset },
		});
		const before = entries.length;
		for (const record of records) {
			const entry = entryOf(record);
			// An alert that arrives meanwhile pushes those that were read onto the next page.
			if (keys.has(entry.key)) continue;
			keys.add(entry.key);
			entries.push(entry);
			for (const [field, descent] of Object.entries(descents)) descent.add(timeIn(record, field));
		}
		offset += records.length;
		repeats = entries.length > before ? 0 : repeats + 1;
		const hasMore = promisesMore(reply, offset);
		const isNewestFirst = Object.values(descents).some(({ isProven }) => isProven);
		const isWhole =
			records.length === 0 || hasMore === false || (hasMore === undefined && repeats > 1);
		if (isWhole || (isNewestFirst && isEnough(entries[entries.length - 1], entries)))
			return oldestFirst(entries);
	}
	throw new Failure("Chaos's inbox did not come to an end", {
		advice: client.routeAdvice('inbox.list'),
	});
}

/** Alerts of the same moment keep the inbox's order, which is taken as newest first unless it rises. */
function oldestFirst(entries: Entry[]): Entry[] {
	const timeOf = ({ alert }: Entry) =>
		alert.occurredAt ? Date.parse(alert.occurredAt) : Number.MAX_SAFE_INTEGER;
	const isRising = entries.length > 0 && timeOf(entries[0]) < timeOf(entries[entries.length - 1]);
	return (isRising ? entries : entries.toReversed()).toSorted((a, b) => timeOf(a) - timeOf(b));
}
