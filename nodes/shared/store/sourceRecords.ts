// The record that each source of alerts leaves for its workflow. An Outbox there reads them, to
// notice silence. They are stored as they are, so their fields are a format.
import { RecentMap } from '../recentMap';
import { clipped } from '../text';
import { WATCH_PREFIX, type Slot } from './store';

/** What a Watch last saw, in words. Each list has only its first few. */
export interface Standing {
	open: string[];
	others: string[];
	unread: string[];
}

export interface Check {
	kind: 'inbox' | 'watch';
	name: string;
	at: number;
	/** Why it saw nothing. A good check has none. */
	cause?: string;
	standing?: Standing;
	/** The key of the alert by which a Watch says itself that it cannot read. */
	ownAlertKey?: string;
}

/** The latest check of an Inbox Trigger or a Watch, under the node's ID. */
export interface CheckRecord extends Check {
	goodAt?: number;
	failingSince?: number;
	/** Between its last two checks. */
	gapMs?: number;
}

/** The requests that one process has refused for a Webhook Trigger. It holds none of their text. */
export interface RefusalRecord {
	kind: 'refusals';
	nodeId: string;
	count: number;
	at: number;
	/** For the latest. */
	reason: string;
}

export type SourceRecord = CheckRecord | RefusalRecord;

export type SourceRecords = Map<string, SourceRecord>;

const LONGEST_CAUSE = 500;

/** Runs that are closer are one check, as in a loop. */
const SHORTEST_GAP_MS = 10_000;

export function recordAfter(before: CheckRecord | undefined, check: Check): CheckRecord {
	const { at, cause } = check;
	const gap = at - (before?.at ?? at);
	const gapMs = gap >= SHORTEST_GAP_MS ? gap : before?.gapMs;
	if (cause === undefined) return { ...check, gapMs, goodAt: at };
	const { goodAt, failingSince = at } = before ?? {};
	return { ...check, gapMs, goodAt, failingSince, cause: clipped(cause, LONGEST_CAUSE) };
}

/** @param place of any node in the workflow. The key is that node's ID. */
export function slotOfRecord(place: string): Slot {
	const end = place.indexOf('/');
	return { shelf: `${WATCH_PREFIX}${place.slice(0, end)}:sources`, key: place.slice(end + 1) };
}

export function parsedRecord<T extends SourceRecord>(text: string | undefined): T | undefined {
	try {
		return text === undefined ? undefined : (JSON.parse(text) as T);
	} catch {
		return undefined;
	}
}

const MOST_WORKFLOWS = 10_000;

const inProcess = new RecentMap<SourceRecords>(MOST_WORKFLOWS);

/**
 * n8n polls in the process that also runs the Outbox's clock. So the Inbox Trigger needs no store,
 * and costs the disk no write a minute.
 */
export function recordsInProcess(workflowId: string | undefined): SourceRecords {
	const records = inProcess.get(String(workflowId)) ?? new Map<string, SourceRecord>();
	inProcess.set(String(workflowId), records);
	return records;
}
