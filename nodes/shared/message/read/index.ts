import { isDeepStrictEqual } from 'node:util';

import type { JsonRecord } from '../../json';
import type { Content } from '../content';
import type { Origin, ReadAlert } from './alertItem';
import { contentOfAlerts } from './alerts';
import { contentOfAnswer, contentOfEvents } from './answer';
import { contentOfWatch } from './changes';
import { fittedForPhone } from './forPhone';
import { contentOfHoldings } from './holdings';
import { recognize, type Recognized } from './recognize';
import { contentOfError, contentOfRecords } from './records';
import { contentOfRows } from './rows';
import type { ShowValue } from './values';

/** One input item, and its place. */
export interface Input {
	index: number;
	found: Recognized[];
}

export type OriginOf = (item: JsonRecord) => Origin | undefined;

/** The trigger gives a resolution once for each severity of its problem, one after another. */
function isCopyOf(earlier: JsonRecord, json: JsonRecord): boolean {
	return (
		json.status === 'resolved' &&
		(json.payload ?? null) !== null &&
		json.severity !== earlier.severity &&
		isDeepStrictEqual({ ...json, severity: null }, { ...earlier, severity: null })
	);
}

export function readInputs(items: JsonRecord[], originOf?: OriginOf): Input[] {
	const numbered = items.map((json, index) => ({ json, index }));
	return runsOf(numbered, (first, later) => isCopyOf(first.json, later.json)).map(
		([{ json, index }]) => ({ index, found: recognize(json, originOf?.(json)) }),
	);
}

function runsOf<T>(entries: T[], belongTogether: (earlier: T, later: T) => boolean): T[][] {
	const runs: T[][] = [];
	for (const entry of entries) {
		const run = runs.at(-1);
		if (run && belongTogether(run[0], entry)) run.push(entry);
		else runs.push([entry]);
	}
	return runs;
}

const areOneReply = (a: Recognized, b: Recognized): boolean =>
	a.kind === 'event' && b.kind === 'event' && a.json.sessionId === b.json.sessionId;

/** For a message per item. The events of one reply are still one answer. */
export const separately = (inputs: Input[]): Input[][] =>
	runsOf(inputs, (a, b) => areOneReply(a.found[0], b.found[0]));

function alertsIn(found: Recognized[]): ReadAlert[] {
	return found.flatMap((each) => {
		if (each.kind !== 'alert') return [];
		return each.memberItems?.flatMap((json) => alertsIn(recognize(json))) ?? each.alert;
	});
}

const COME_AS_ROWS = ['watch', 'holding', 'record'];

/**
 * The alerts first, then the rest in input order.
 * @param forPhone narrows the tables, and adds up holdings
 */
export function contentOf(inputs: Input[], show: ShowValue, forPhone = false): Content {
	const found = inputs.flatMap((input) => input.found);
	const alerts = alertsIn(found);
	const others = found.filter((each) => each.kind !== 'alert');
	const runs = runsOf(
		others,
		(a, b) => areOneReply(a, b) || (a.kind === b.kind && COME_AS_ROWS.includes(a.kind)),
	);
	const firstFailure = runs.find(([{ kind }]) => kind === 'error');
	const sections = runs.map((run) => {
		const items = run.map(({ json }) => json);
		const readers = {
			answer: () => contentOfAnswer(items[0], show, forPhone),
			event: () => contentOfEvents(items, show, forPhone),
			error: () => contentOfError(items[0], run === firstFailure),
			watch: () => contentOfWatch(items, show),
			holding: () => contentOfHoldings(items, show, forPhone),
			record: () => (forPhone ? contentOfRows : contentOfRecords)(items, show),
		};
		return readers[run[0].kind]();
	});
	if (alerts.length > 0) sections.unshift(contentOfAlerts(alerts, show));
	const blocks = sections.flatMap((section) => section.blocks);
	return { subject: sections[0].subject, blocks: forPhone ? fittedForPhone(blocks) : blocks };
}
