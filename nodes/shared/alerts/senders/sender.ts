import { at, firstText, type Json } from '../../json';
import type { Authentication } from '../verify';

export type Status = 'triggered' | 'acknowledged' | 'resolved' | 'updated';

export type FilterName =
	'severities' | 'eventTypes' | 'chains' | 'subscriptionIds' | 'ignoreTestEvents';

type Found = Json | undefined;

/** Looks up a dotted path in the payload. Of several paths, the first that holds a value wins. */
export type Get = (...paths: string[]) => Found;

/** Where a sender keeps what all alerts have in common. Any of it may be absent or ill-typed. */
export interface Facts {
	id?: Found;
	event?: Found;
	title?: Found;
	summary?: Found;
	severity?: Found;
	status?: Status;
	occurredAt?: Found;
	url?: Found;
	chain?: Found;
	subscriptionId?: Found;
	isTest?: boolean;
}

export interface Sender {
	name: string;
	label: string;
	authentication: Authentication;
	/** The filters that mean something for this sender. */
	filters: FilterName[];
	facts(get: Get): Facts;
	/**
	 * What makes a delivery this event and no other. Deliveries that share an identity are copies.
	 * With none, the bytes of the body are the identity.
	 */
	identities?(get: Get): Json[];
}

export const getterOf =
	(payload: Json): Get =>
	(...paths) =>
		paths.map((path) => at(payload, ...path.split('.'))).find((value) => (value ?? '') !== '');

/** An identity only if every part is there: a missing one would merge different events. */
export function identity(...parts: Found[]): Json[] {
	const texts = parts.map((part) => firstText(part));
	return texts.includes(null) ? [] : [texts];
}

/** Senders end their event names in much the same words. */
export function statusOfEvent(event: Found): Status | undefined {
	const word = firstText(event)?.toLowerCase().split('.').pop();
	if (word === undefined) return undefined;
	if (word === 'acknowledged') return 'acknowledged';
	if (/^(resolved|recovered|completed|up)$/.test(word)) return 'resolved';
	return /^(updated|status_changed|snoozed|suppressed|paused|resumed)$/.test(word)
		? 'updated'
		: 'triggered';
}
