// The ways in which a poll finds its alerts and its next place.
import type { Normalized } from '../shared/alerts/normalize';
import type { ChaosClient } from '../shared/api/client';
import { asFailure, Failure } from '../shared/failure';
import { at } from '../shared/json';
import {
	isAnotherAccount,
	isSameLogin,
	oldestKnownTime,
	signsOf,
	type TiedCursor,
} from './account';
import {
	advanced,
	canStopPaging,
	DAY_MS,
	isNew,
	mayGetLateAlerts,
	newestTime,
	startingAfter,
	type Cursor,
	type Login,
} from './cursor';
import { whenPublished } from './fields';
import { EVERYTHING, isUnchanged, readInbox, UNREAD, type Entry, type Reading } from './inbox';
import type { InboxMarker } from './marker';
import type { Settings } from './settings';

/** After a lost place: how many alerts are compared with the history, and how many run if it knows none. */
const COMPARED_WITH_HISTORY = 500;
const RUN_WITHOUT_HISTORY = 10;

export interface Search {
	client: ChaosClient;
	settings: Settings;
	login: Login;
	/** When the trigger first tried this login. */
	loginSince: number;
	/** The first that this process tried. A cursor of release 0.2.0 names none, and gets this one. */
	firstLogin: Login;
	startedAt: number;
}

export interface DueItem {
	/** A note has none. */
	alert?: Normalized;
	marker: InboxMarker;
}

export interface Found {
	cursor: Cursor;
	due: DueItem[];
	/** Set when the login has changed: what the trigger made of that. */
	accountNote?: string;
	/** The inbox holds nothing from before the place, so alerts after the place may be gone too. */
	hasOnlyNewAlerts?: boolean;
	/** To be reported, although the poll succeeded. */
	problem?: Failure;
}

const dueItemOf = ({ key, alert }: Entry, runsIfHistoryIsEmpty?: boolean): DueItem => ({
	alert,
	marker: { key, id: alert.id, runsIfHistoryIsEmpty },
});

const wantedOf = (entries: Entry[], { settings }: Search): Entry[] =>
	entries.filter(({ alert }) => settings.passes(alert));

const dueAmong = (entries: Entry[], search: Search): DueItem[] =>
	wantedOf(entries, search).map((entry) => dueItemOf(entry));

const isPastNewest = ({ time = Infinity }: Entry, all: Entry[]): boolean =>
	time < newestTime(all, Date.now());

const withReading = (cursor: Cursor, { entries, lastPage }: Reading, login: Login): Cursor => ({
	...cursor,
	account: signsOf(login, entries),
	lastPage,
});

function moveOn(search: Search, from: Cursor, reading: Reading, fresh: Entry[]): Found {
	const cursor = advanced(from, fresh, Date.now(), search.startedAt);
	return {
		cursor: withReading(cursor, reading, search.login),
		due: dueAmong(fresh, search),
		hasOnlyNewAlerts: fresh.length === reading.entries.length,
	};
}

const newIn = ({ entries }: Reading, cursor: Cursor): Entry[] =>
	entries.filter((entry) => isNew(cursor, entry));

const readNewest = ({ client }: Search): Promise<Reading> =>
	readInbox(client, EVERYTHING, isPastNewest);

const readBacklog = async ({ client, settings }: Search): Promise<Entry[]> =>
	settings.includeBacklog ? (await readInbox(client, UNREAD)).entries : [];

export async function startFromNow(search: Search): Promise<Found> {
	const reading = await readNewest(search);
	const backlog = await readBacklog(search);
	return moveOn(search, startingAfter(reading.entries, Date.now()), reading, backlog);
}

export async function goOn(search: Search, cursor: Cursor): Promise<Found> {
	const { client, login, firstLogin, startedAt } = search;
	const account = cursor.account ?? { ...firstLogin, users: [], alerts: cursor.seen };
	if (!isSameLogin(account, login)) return await goOnWithNewLogin(search, { ...cursor, account });

	// A late alert may stand on any page of a burst. One request tells whether they all need reading.
	const { lastPage } = cursor;
	if (lastPage && mayGetLateAlerts(cursor, startedAt) && (await isUnchanged(client, lastPage))) {
		return { cursor: advanced(cursor, [], Date.now(), startedAt), due: [] };
	}
	const reading = await readInbox(client, EVERYTHING, (last, all) =>
		canStopPaging(cursor, last, all, Date.now()),
	);
	return moveOn(search, cursor, reading, newIn(reading, cursor));
}

async function goOnWithNewLogin(search: Search, cursor: TiedCursor): Promise<Found> {
	const { client, login, loginSince } = search;
	const readBackTo = Math.min(oldestKnownTime(cursor), loginSince);
	const reading = await readInbox(
		client,
		EVERYTHING,
		(last, all) => (last.time ?? Infinity) < readBackTo && isPastNewest(last, all),
	);
	if (!isAnotherAccount(cursor, login, reading.entries)) {
		return {
			...moveOn(search, cursor, reading, newIn(reading, cursor)),
			accountNote: 'The credential has changed. The trigger goes on from its place in the inbox.',
		};
	}
	// "Now" is when the login was first tried, as Chaos may have been down since then.
	const now = Date.now();
	const old = reading.entries.filter(({ time = 0 }) => time <= loginSince || time > now);
	const start = { ...startingAfter(old, now), savedAt: cursor.savedAt };
	return {
		...moveOn(search, start, reading, newIn(reading, start)),
		hasOnlyNewAlerts: false,
		accountNote: 'The credential is for another Chaos account. The trigger starts from now there.',
	};
}

const GAP_MAY_BE_CUT = new Failure(
	'The Chaos inbox no longer goes back to where this trigger stopped',
	{
		advice:
			'It has run what is still there. Older alerts from the time when the workflow was unpublished may be missing.',
	},
);

function cannotReadGap(error: unknown): never {
	const { message, parts } = asFailure(error);
	throw new Failure(`The trigger could not read back to where it stopped: ${message}`, {
		...parts,
		advice: `Publish again, or give up the alerts since then: set '${whenPublished.displayName}' to Start From Now.`,
	});
}

/** Goes on after the workflow was unpublished. */
export async function catchUp(search: Search, cursor: Cursor): Promise<Found> {
	// First, so that a wrong key or an outage is not blamed on the length of the gap.
	await readNewest(search);
	const backlog = dueAmong(await readBacklog(search), search);
	const found = await goOn(search, cursor).catch(cannotReadGap);
	const keys = new Set(found.due.map(({ marker }) => marker.key));
	const hadAlerts = Object.keys(cursor.account?.alerts ?? cursor.seen).length > 0;
	return {
		...found,
		due: [...backlog.filter(({ marker }) => !keys.has(marker.key)), ...found.due],
		problem: hadAlerts && found.hasOnlyNewAlerts ? GAP_MAY_BE_CUT : undefined,
	};
}

/** Gives the newest alerts, and leaves it to the execution to drop those that have run. */
export async function recoverLostPlace(search: Search): Promise<Found> {
	const reading = await readInbox(
		search.client,
		EVERYTHING,
		(last, all) => all.length >= COMPARED_WITH_HISTORY && isPastNewest(last, all),
	);
	const wanted = wantedOf(reading.entries.slice(-COMPARED_WITH_HISTORY), search);
	const isRecentAndUnread = ({ alert, time = 0 }: Entry) =>
		at(alert.payload, 'readState') !== 'read' && Date.now() - time < DAY_MS;
	const runWithoutHistory = new Set(wanted.filter(isRecentAndUnread).slice(-RUN_WITHOUT_HISTORY));
	return {
		cursor: withReading(startingAfter(reading.entries, Date.now()), reading, search.login),
		due: wanted.map((entry) => dueItemOf(entry, runWithoutHistory.has(entry))),
		problem: new Failure(
			"n8n lost this trigger's place in the Chaos inbox, and it has found a new one",
			{
				advice: `Among the newest ${COMPARED_WITH_HISTORY} alerts, it goes on after the last that this workflow has run. If it has run none, it runs up to ${RUN_WITHOUT_HISTORY} unread ones of the last day. Look in the inbox for any that came before those.`,
			},
		),
	};
}
