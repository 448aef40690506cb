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

/** Enough of a page to tell later whether it has changed. It is stored in the cursor. */
export type PagePrint = { offset: number; digest: string };

export interface Reading {
	/** Oldest first. */
	entries: Entry[];
	/** While this page stays the same, no alert has been added to what was read. */
	lastPage?: PagePrint;
}

/** With these, marking an alert read or archiving it does not move others between pages. */
export const EVERYTHING: Query = { readState: 'all', includeArchived: true };
export const UNREAD: Query = { readState: 'unread' };

/** New alerts push a page's worth down only so often. After that, the offset is being ignored. */
const MAX_REPEATED_PAGES = 5;

const timeIn = (record: JsonRecord, field: string) => readTime(record[field])?.getTime();

const digestOf = (text: string) =>
	createHash('sha256').update(text).digest('base64url').slice(0, 16);

function entryOf(record: JsonRecord): Entry {
	const { id, title, subscriptionId, triggeredAt, createdAt } = record;
	const name = firstText(id) ?? JSON.stringify([title, subscriptionId, triggeredAt, createdAt]);
	const times = ['createdAt', 'triggeredAt'].flatMap((field) => timeIn(record, field) ?? []);
	return {
		key: digestOf(name),
		time: times.length > 0 ? Math.max(...times) : undefined,
		alert: normalize(chaos, record),
	};
}

/** An inbox is newest first if its times have fallen, and have never risen. */
class TimeOrder {
	private hasNeverRisen = true;

	private first?: number;

	private last?: number;

	get isNewestFirst(): boolean {
		return this.hasNeverRisen && this.first !== this.last;
	}

	add(time: number | undefined): void {
		if (time === undefined) return;
		this.hasNeverRisen &&= time <= (this.last ?? time);
		this.first ??= time;
		this.last = time;
	}
}

async function readPageAt(client: ChaosClient, query: Query, offset: number) {
	const { reply, records } = await readPage(client, {
		route: 'inbox.list',
		field: 'events',
		query: { ...query, limit: PAGE_SIZE, offset },
	});
	const rows = records.map((record) => ({ record, entry: entryOf(record) }));
	const hasMore = promisesMore(reply, offset + rows.length);
	const digest = digestOf(JSON.stringify([hasMore, rows.map(({ entry }) => entry.key)]));
	return { rows, hasMore, print: { offset, digest } };
}

/** An alert that is added anywhere before a page pushes that page's alerts down by one. */
export async function isUnchanged(client: ChaosClient, page: PagePrint): Promise<boolean> {
	return (await readPageAt(client, EVERYTHING, page.offset)).print.digest === page.digest;
}

/** @param canStopPaging asked after each page, with its last entry, if the inbox is newest first */
export async function readInbox(
	client: ChaosClient,
	query: Query,
	canStopPaging: (last: Entry, all: Entry[]) => boolean = () => false,
): Promise<Reading> {
	const keys = new Set<string>();
	const entries: Entry[] = [];
	const orders = { createdAt: new TimeOrder(), triggeredAt: new TimeOrder() };
	for (
		let page = 0, offset = 0, repeats = 0;
		page < MAX_PAGES && repeats < MAX_REPEATED_PAGES;
		page++
	) {
		const { rows, hasMore, print } = await readPageAt(client, query, offset);
		const before = entries.length;
		for (const { record, entry } of rows) {
			// An alert that arrives meanwhile pushes those that were read onto the next page.
			if (keys.has(entry.key)) continue;
			keys.add(entry.key);
			entries.push(entry);
			for (const [field, order] of Object.entries(orders)) order.add(timeIn(record, field));
		}
		offset += rows.length;
		repeats = entries.length > before ? 0 : repeats + 1;
		const isNewestFirst = Object.values(orders).some((order) => order.isNewestFirst);
		const isWhole =
			rows.length === 0 || hasMore === false || (hasMore === undefined && repeats > 1);
		if (isWhole || (isNewestFirst && canStopPaging(entries[entries.length - 1], entries))) {
			// An alert that came twice means that another arrived meanwhile, on a page that was read.
			const hasHeldStill = entries.length === offset;
			const lastPage = page > 0 && isNewestFirst && hasHeldStill ? print : undefined;
			return { entries: oldestFirst(entries), lastPage };
		}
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
