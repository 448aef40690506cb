// What waits in an Outbox. Entries are stored as they are, so their fields are a format.
import type { Normalized } from '../../shared/alerts/normalize';
import { SEVERITIES, type Severity } from '../../shared/alerts/severity';
import { counted, joined } from '../../shared/alerts/wording';
import type { JsonRecord } from '../../shared/json';
import type { ChannelName, Part } from '../../shared/message/message';
import { recognize, type Recognized } from '../../shared/message/read/recognize';

export interface Address {
	to: string | null;
	/** 'To' was typed and not an expression, so correcting it also redirects what waits. */
	isToFixed: boolean;
	title: string | null;
}

/** The run of the Outbox that received some items. */
export interface Arrival {
	/** Sorts by time. */
	run: string;
	/** n8n numbers executions as their alerts come in, even if they then overtake each other. */
	execution: number;
	receivedAt: number;
	timeZone: string;
}

/** The rest of a message whose first part was sent. */
export interface LaterPart {
	written: Part;
	channel: ChannelName;
	rank: number;
	alertIds: string[];
}

/** One alert, one item for the channel `items`, or a run's answers and rows. */
export interface Entry extends Address, Arrival {
	/** Sorts by arrival. */
	id: string;
	items: JsonRecord[];
	/** The worst in its run, which lets an answer about an alert through quiet hours with it. */
	severity: Severity;
	/** When someone had it tried again after it was given up. */
	requeuedAt?: number;
	part?: LaterPart;
}

/** An entry, read. */
export interface Held {
	entry: Entry;
	alert?: Normalized;
	/** All but the alert. */
	rest: Recognized[];
}

export function readEntry(entry: Entry): Held {
	const found = entry.items.flatMap(recognize);
	const [first] = found;
	return first?.kind === 'alert'
		? { entry, alert: first.alert, rest: found.slice(1) }
		: { entry, rest: found };
}

function severityIn(found: Recognized[]): Severity {
	const present = new Set(
		found.map((each) => (each.kind === 'alert' ? each.alert.severity : each.kind)),
	);
	// A failed step counts as an error.
	return SEVERITIES.find((severity) => present.has(severity)) ?? 'info';
}

/** @param keepsItemsApart otherwise the answers and rows for one address are one entry */
export function entriesOf(
	addressed: Array<{ json: JsonRecord; address: Address }>,
	arrival: Arrival,
	keepsItemsApart: boolean,
): Entry[] {
	const found = addressed.map(({ json }) => recognize(json));
	const severity = severityIn(found.flat());
	const entries: Entry[] = [];
	const reports = new Map<string, Entry>();
	for (const [index, { json, address }] of addressed.entries()) {
		const isAlone = keepsItemsApart || found[index][0].kind === 'alert';
		const name = JSON.stringify(address);
		const report = isAlone ? undefined : reports.get(name);
		if (report) {
			report.items.push(json);
			continue;
		}
		const id = `${arrival.run}.${sortable(index)}`;
		const entry = { id, ...address, ...arrival, severity, items: [json] };
		entries.push(entry);
		if (!isAlone) reports.set(name, entry);
	}
	return entries;
}

export const sortable = (count: number): string => count.toString(36).padStart(5, '0');

export const byId = (a: { id: string }, b: { id: string }): number =>
	a.id < b.id ? -1 : Number(a.id > b.id);

export interface Count {
	alerts: number;
	others: number;
}

export const NONE: Count = { alerts: 0, others: 0 };

export function countOf(held: Held[], before = NONE): Count {
	const alerts = held.filter(({ alert }) => alert).length;
	return { alerts: before.alerts + alerts, others: before.others + held.length - alerts };
}

/** Such as "3 alerts and 1 other message". Empty for none. */
export const countInWords = ({ alerts, others }: Count): string =>
	joined(
		' and ',
		alerts > 0 && counted(alerts, 'alert'),
		others > 0 && counted(others, alerts > 0 ? 'other message' : 'message'),
	);
