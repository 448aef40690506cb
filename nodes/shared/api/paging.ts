import { createHash } from 'node:crypto';

import { Failure } from '../failure';
import { at, firstText, isRecord, type Json, type JsonRecord } from '../json';
import type { Call, ChaosClient } from './client';
import type { RouteKey } from './routes';

export interface Listing extends Call {
	route: RouteKey;
	/** The field that holds the records. */
	field: string;
	/** How the route is told where to continue. */
	pagedBy: 'offset' | 'page' | 'nothing';
	/** The first offset. */
	skip?: number;
}

export interface Listed {
	records: JsonRecord[];
	/** The server said there was more, and then sent a page again, or an empty one. */
	isCutShort: boolean;
}

/** The only page size that Chaos documents. */
export const PAGE_SIZE = 50;
export const MAX_PAGES = 10_000;

export function recordsIn(reply: Json, field: string): JsonRecord[] | undefined {
	const list = [reply, at(reply, field), at(reply, 'data'), at(reply, 'items')].find(Array.isArray);
	return list?.every(isRecord) ? list : undefined;
}

/** Undefined when the reply does not say. A short page proves nothing: servers cap page sizes. */
export function promisesMore(reply: Json, received: number): boolean | undefined {
	const hasMore = at(reply, 'hasMore') ?? at(reply, 'has_more');
	const total = at(reply, 'total');
	if (typeof hasMore === 'boolean') return hasMore;
	return typeof total === 'number' ? received < total : undefined;
}

export async function readPage(
	client: ChaosClient,
	{ route, field, ...call }: Omit<Listing, 'pagedBy' | 'skip'>,
): Promise<{ reply: Json; records: JsonRecord[] }> {
	const reply = await client.call(route, call);
	const records = recordsIn(reply, field);
	if (records) return { reply, records };
	throw client.unknownShape(route, `a list, or an object with a list in ${field}`, reply);
}

export async function listRecords(
	client: ChaosClient,
	listing: Listing,
	limit = Infinity,
): Promise<Listed> {
	const { pagedBy } = listing;
	const size = Math.min(limit, PAGE_SIZE);
	// By ID, because a record that arrives meanwhile pushes others onto the next page.
	const found = new Map<string | number, JsonRecord>();
	const pagesSeen = new Set<string>();
	const result = (isCutShort: boolean) => ({
		records: [...found.values()].slice(0, limit),
		isCutShort,
	});
	let received = listing.skip ?? 0;
	let isMorePromised: boolean | undefined;

	for (let page = 1; page <= MAX_PAGES; page++) {
		const position = {
			offset: { limit: size, offset: received },
			page: { limit: size, page },
			nothing: {},
		};
		const { reply, records } = await readPage(client, {
			...listing,
			query: { ...listing.query, ...position[pagedBy] },
		});

		const contents = JSON.stringify(records.map((record) => record.id ?? record));
		const fingerprint = createHash('sha256').update(contents).digest('base64');
		if (pagesSeen.has(fingerprint)) return result(isMorePromised === true);
		pagesSeen.add(fingerprint);

		for (const record of records) found.set(firstText(record.id) ?? found.size, record);
		received += records.length;
		isMorePromised = promisesMore(reply, received);
		if (records.length === 0) return result(isMorePromised === true);
		const isLast = isMorePromised === false || pagedBy === 'nothing';
		if (isLast || found.size >= limit) return result(false);
	}
	throw new Failure(`Chaos's list had not ended after ${MAX_PAGES} pages`, {
		advice: "Turn off 'Return All', or add a filter.",
	});
}
