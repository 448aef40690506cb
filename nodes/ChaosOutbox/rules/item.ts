// What waits in an Outbox. Items are stored as they are, so their fields are a format.
import type { Normalized } from '../../shared/alerts/normalize';
import { SEVERITIES, type Severity } from '../../shared/alerts/severity';
import { counted, joined } from '../../shared/alerts/wording';
import type { JsonRecord } from '../../shared/json';
import type { ChannelName, Part } from '../../shared/message/message';
import type { Origin } from '../../shared/message/read/alertItem';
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
export interface StoredItem extends Address, Arrival {
	/** Sorts by arrival. */
	id: string;
	items: JsonRecord[];
	/** Of an alert whose trigger is known. */
	origin?: Origin;
	/** The worst in its run, which lets an answer about an alert through quiet hours with it. */
	severity: Severity;
	/** When someone had it tried again after it was given up. */
	requeuedAt?: number;
	part?: LaterPart;
}

export const UNWRITABLE = 'Something came that could not be written as a message';

export const whereToFind = (execution: number): string =>
	`It is in n8n, in execution ${execution}.`;

/** A stored item, read. */
export interface WaitingItem {
	stored: StoredItem;
	alert?: Normalized;
	/** All but the alert. */
	rest: Recognized[];
}

/** One item that cannot be read must not stop the others, so this never throws. */
function read(
	{ json, origin }: Pick<InputItem, 'json' | 'origin'>,
	execution: number,
): Recognized[] {
	try {
		return recognize(json, origin);
	} catch {
		return [{ kind: 'error', json: { error: UNWRITABLE, message: whereToFind(execution) } }];
	}
}

export function readItem(stored: StoredItem): WaitingItem {
	const found = stored.items.flatMap((json) =>
		read({ json, origin: stored.origin }, stored.execution),
	);
	const [first] = found;
	return first?.kind === 'alert'
		? { stored, alert: first.alert, rest: found.slice(1) }
		: { stored, rest: found };
}

function severityIn(found: Recognized[]): Severity {
	const present = new Set(
		found.map((each) => (each.kind === 'alert' ? each.alert.severity : each.kind)),
	);
	// A failed step counts as an error.
	return SEVERITIES.find((severity) => present.has(severity)) ?? 'info';
}

export interface InputItem {
	json: JsonRecord;
	origin?: Origin;
	address: Address;
}

/** A body with several alerts gives an item for each, as each has a problem of its own. */
function oneByOne(item: InputItem, execution: number): InputItem[] {
	const [first, ...others] = read(item, execution);
	if (first.kind !== 'alert' || !first.memberItems) return [item];
	const rest = others.flatMap((each) => (each.kind === 'alert' ? [] : [each.json]));
	return [...first.memberItems, ...rest].flatMap((json) =>
		oneByOne({ json, address: item.address }, execution),
	);
}

/** @param keepsItemsApart otherwise the answers and rows for one address are one item */
export function itemsToStore(
	input: InputItem[],
	arrival: Arrival,
	keepsItemsApart: boolean,
): StoredItem[] {
	const addressed = keepsItemsApart
		? input
		: input.flatMap((item) => oneByOne(item, arrival.execution));
	const found = addressed.map((item) => read(item, arrival.execution));
	const severity = severityIn(found.flat());
	const entries: StoredItem[] = [];
	const shared = new Map<string, StoredItem>();
	for (const [index, { json, origin, address }] of addressed.entries()) {
		const isAlone = keepsItemsApart || found[index][0].kind === 'alert';
		const name = JSON.stringify(address);
		const sharing = isAlone ? undefined : shared.get(name);
		if (sharing) {
			sharing.items.push(json);
			continue;
		}
		const id = `${arrival.run}.${sortable(index)}`;
		const stored = {
			id,
			...address,
			...arrival,
			severity,
			items: [json],
			...(isAlone && origin && { origin }),
		};
		entries.push(stored);
		if (!isAlone) shared.set(name, stored);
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

export function countOf(waiting: WaitingItem[], before = NONE): Count {
	const alerts = waiting.filter(({ alert }) => alert).length;
	return { alerts: before.alerts + alerts, others: before.others + waiting.length - alerts };
}

/** Such as "3 alerts and 1 other message". Empty for none. */
export const countInWords = ({ alerts, others }: Count): string =>
	joined(
		' and ',
		alerts > 0 && counted(alerts, 'alert'),
		others > 0 && counted(others, alerts > 0 ? 'other message' : 'message'),
	);
