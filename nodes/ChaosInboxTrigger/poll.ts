import type { INodeExecutionData, IPollFunctions } from 'n8n-workflow';

import type { ChaosClient } from '../shared/api/client';
import { Failure } from '../shared/failure';
import { outputOf } from '../shared/host/alertForm';
import { clientOf } from '../shared/host/clientOf';
import { triggerParametersOf } from '../shared/host/parametersOf';
import { toOneLineError } from '../shared/host/reportFailure';
import { triggerIdOf } from '../shared/host/triggerId';
import { at } from '../shared/json';
import { RecentMap } from '../shared/recentMap';
import { advanced, isNew, reaches, startingAfter, startOf, type Cursor } from './cursor';
import { EVERYTHING, readInbox, UNREAD, type Entry } from './inbox';
import { TICKET_FIELD, type Ticket } from './run';
import { readSettings, type Settings } from './settings';

/** After a lost place: how many alerts are compared with the history, and how many run if it knows none. */
const LOOK_BACK = 500;
const LAST_RESORT = 10;
const DAY_MS = 24 * 60 * 60 * 1000;

/** Outlasts what n8n does to static data while it runs, and a renamed node. */
const places = new RecentMap<{ cursor: Cursor; beforeItems?: Cursor }>(1000);

/** n8n keeps one context, and its activation mode, for all the polls until the next publishing. */
const begun = new WeakSet<IPollFunctions>();

const pollsUnderWay = new Set<string>();

interface Found {
	cursor: Cursor;
	entries: Entry[];
	isRecovery?: boolean;
}

function savedCursor(context: IPollFunctions, isFirst: boolean): Cursor | undefined {
	const stored = context.getWorkflowStaticData('node').cursor as Cursor | undefined;
	const place = places.get(triggerIdOf(context));
	if (!place || (stored && stored.savedAt >= place.cursor.savedAt)) return stored;
	// n8n saves the place with the items. It drops both if the trigger is republished during a poll.
	return (isFirst && place.beforeItems) || place.cursor;
}

async function start(client: ChaosClient, { includeBacklog }: Settings): Promise<Found> {
	const present = await readInbox(
		client,
		EVERYTHING,
		({ time = Infinity }, all) => time < startOf(all, Date.now()),
	);
	const entries = includeBacklog ? await readInbox(client, UNREAD) : [];
	return { cursor: advanced(startingAfter(present, Date.now()), entries, Date.now()), entries };
}

async function goOn(client: ChaosClient, cursor: Cursor): Promise<Found> {
	const read = await readInbox(client, EVERYTHING, (last) => reaches(cursor, last, Date.now()));
	const entries = read.filter((entry) => isNew(cursor, entry));
	return { cursor: advanced(cursor, entries, Date.now()), entries };
}

async function recover(client: ChaosClient): Promise<Found> {
	const isEnough = ({ time = Infinity }: Entry, all: Entry[]) =>
		all.length >= LOOK_BACK && time < startOf(all, Date.now());
	const read = await readInbox(client, EVERYTHING, isEnough);
	return {
		cursor: startingAfter(read, Date.now()),
		entries: read.slice(-LOOK_BACK),
		isRecovery: true,
	};
}

function itemsOf({ entries, isRecovery }: Found, settings: Settings): INodeExecutionData[] {
	const wanted = entries.filter(({ alert }) => settings.passes(alert));
	const isPressing = ({ alert, time = 0 }: Entry) =>
		at(alert.payload, 'readState') !== 'read' && Date.now() - time < DAY_MS;
	const lastResort = new Set(wanted.filter(isPressing).slice(-LAST_RESORT));
	return wanted.map((entry) => {
		const ticket: Ticket = {
			key: entry.key,
			id: entry.alert.id,
			isLastResort: isRecovery && lastResort.has(entry),
		};
		return { json: outputOf(entry.alert, settings.isNormalized), [TICKET_FIELD]: ticket };
	});
}

const lostPlace = () =>
	new Failure("n8n lost this trigger's place in the Chaos inbox, and it has found a new one", {
		advice: `Among the newest ${LOOK_BACK} alerts, it goes on after the last that this workflow has run. If it has run none, it runs up to ${LAST_RESORT} unread ones of the last day. Look in the inbox for any that came before those.`,
	});

export async function poll(context: IPollFunctions): Promise<INodeExecutionData[][] | null> {
	const trigger = triggerIdOf(context);
	const mode = context.getActivationMode();
	const isFirst = !begun.has(context);
	const cursor = isFirst && mode === 'activate' ? undefined : savedCursor(context, isFirst);
	// With no place saved, an update has added the trigger, and a restart has lost the place.
	const isStart = !cursor && mode !== 'init' && mode !== 'leadershipChange';
	// A long backlog may still be being read when the next poll is due.
	if (!isFirst && pollsUnderWay.has(trigger)) return null;
	pollsUnderWay.add(trigger);
	let client: ChaosClient | undefined;
	try {
		const settings = readSettings(triggerParametersOf(context));
		client = await clientOf(context);
		const found = await (cursor
			? goOn(client, cursor)
			: isStart
				? start(client, settings)
				: recover(client));
		const items = itemsOf(found, settings);
		places.set(trigger, {
			cursor: found.cursor,
			beforeItems: items.length > 0 ? cursor : undefined,
		});
		context.getWorkflowStaticData('node').cursor = found.cursor;
		begun.add(context);
		if (found.isRecovery) context.__emitError(toOneLineError(context.getNode(), lostPlace(), []));
		return items.length > 0 ? [items] : null;
	} catch (error) {
		const reported = toOneLineError(context.getNode(), error, client?.secrets ?? []);
		if (isStart || !isFirst) throw reported;
		// Thrown from the first poll after a restart, it would keep n8n from ever polling again.
		context.__emitError(reported);
		return null;
	} finally {
		pollsUnderWay.delete(trigger);
	}
}
