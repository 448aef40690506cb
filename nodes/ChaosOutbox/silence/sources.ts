// The nodes that bring a workflow its news, and the records that they leave.
import type { StoreName } from '../../shared/host/storeOf';
import {
	parsedRecord,
	slotOfRecord,
	type CheckRecord,
	type SourceRecords,
} from '../../shared/store/sourceRecords';
import type { Store } from '../../shared/store/store';

/** As much of a Webhook Trigger as it takes to ask Chaos, with its credential, where alerts go. */
export interface Registration {
	type: string;
	webhookId: string;
	credential: { id: string | null; name: string };
}

export interface Source {
	id: string;
	name: string;
	kind: 'inbox' | 'watch' | 'webhook';
	/** Of its record. An Inbox Trigger's is in the process. */
	store?: StoreName;
	/** For a Watch: the nodes that must run first, the trigger included. */
	before?: Array<{ name: string; isOff: boolean }>;
	/** For a Webhook Trigger that registers automatically. */
	registration?: Registration;
}

/** What an Outbox needs to know of its workflow. */
export interface Layout {
	name: string;
	/** Those that are not deactivated. */
	sources: Source[];
	/** Another Outbox is before this one. */
	isSecond: boolean;
	/** A node that is not deactivated follows Not Delivered. */
	hasFallback: boolean;
}

export interface Records {
	all: SourceRecords;
	/** Why a store could not be read. */
	unreadable: Partial<Record<StoreName, string>>;
	/** In queue mode, other processes may write to another machine's file. */
	mayMissFile: boolean;
}

/** In place of a store that has just failed, which is not waited for a second time. */
export const UNREADABLE: Pick<Store, 'read'> = { read: () => Promise.reject(new Error()) };

/** @param stores Redis is there only if the Outbox has its credential */
export async function readRecords(
	place: string,
	inProcess: SourceRecords,
	stores: Partial<Record<StoreName, Pick<Store, 'read'>>>,
): Promise<Omit<Records, 'mayMissFile'>> {
	const all: SourceRecords = new Map(inProcess);
	const unreadable: Records['unreadable'] = stores.redis
		? {}
		: { redis: 'It keeps its record in Redis, and the Outbox does not use Redis.' };
	for (const [name, store] of Object.entries(stores)) {
		try {
			for (const [key, text] of await store.read(slotOfRecord(place).shelf)) {
				const record = parsedRecord(text);
				if (record && record.at > (all.get(key)?.at ?? 0)) all.set(key, record);
			}
		} catch {
			unreadable[name as StoreName] = 'The store that has its record cannot be read.';
		}
	}
	return { all, unreadable };
}

export function checkOf({ id }: Source, { all }: Records): CheckRecord | undefined {
	const record = all.get(id);
	return record?.kind === 'refusals' ? undefined : record;
}

export const whyUnseen = ({ store }: Source, { unreadable }: Records): string | undefined =>
	store && unreadable[store];

export const whyMayBeUnseen = ({ store }: Source, { mayMissFile }: Records): string | undefined =>
	store === 'file' && mayMissFile
		? "It keeps its record in a file, which in queue mode may be another machine's."
		: undefined;
