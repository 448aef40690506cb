// The ways in which a poll finds its alerts and its next place.
import type { Normalized } from '../shared/alerts/normalize';
import type { ChaosClient } from '../shared/api/client';
import { Failure } from '../shared/failure';
import { at } from '../shared/json';
import {
	isAnotherAccount,
	isSameLogin,
	oldestKnownTime,
	signsOf,
	type Login,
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
} from './cursor';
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
	/** To be reported, although the poll succeeded. */
	problem?: Failure;
}

const dueItemOf = ({ key, alert }: Entry, runsIfHistoryIsEmpty?: boolean): DueItem => ({
	alert,
	marker: { key, id: alert.id, runsIfHistoryIsEmpty },
});

const wantedOf = (entries: Entry[], { settings }: Search): Entry[] =>
	entries.filter(({ alert }) => settings.passes(alert));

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
		due: wantedOf(fresh, search).map((entry) => dueItemOf(entry)),
	};
}

const newIn = ({ entries }: Reading, cursor: Cursor): Entry[] =>
	entries.filter((entry) => isNew(cursor, entry));

export async function startFromNow(search: Search): Promise<Found> {
	const { client, settings } = search;
	const reading = await readInbox(client, EVERYTHING, isPastNewest);
	const backlog = settings.includeBacklog ? (await readInbox(client, UNREAD)).entries : [];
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
		accountNote: 'The credential is for another Chaos account. The trigger starts from now there.',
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
