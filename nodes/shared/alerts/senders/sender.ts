import { at, firstText, type Json } from '../../json';
import type { Authentication } from '../scheme';
import type { Status } from '../status';
import type { DetailSource, Found } from '../wording';

/** Looks up a dotted path in the payload. Of several paths, the first that holds a value wins. */
export interface Get {
	(...paths: string[]): Found;
	readonly payload: Json;
}

/** What a sender's payload says. Any of it may be absent or ill-typed. */
export interface Facts {
	id?: Found;
	/** What a problem, its updates and its resolution have in common. */
	about?: Found[];
	/** What triggers before version 1.5 take for that, if it differs. */
	formerlyAbout?: Found[];
	/** Two problems may share it, or one problem's events may not. */
	isKeyGuessed?: boolean;
	/** For a body of unknown layout, the fields that it is from. With none, it is the title. */
	keyFrom?: string[];
	event?: Found;
	/** By default, the event's name in words, and the title. */
	headline?: Found;
	title?: Found;
	summary?: Found;
	/** The sender repeats in a resolution the summary that it wrote for the problem. */
	isSummaryOfStart?: boolean;
	/** For a resolution, that of its problem. */
	severity?: Found;
	/** For a problem that has eased, how bad it was. */
	earlierSeverity?: Found;
	status?: Status;
	details?: DetailSource[];
	occurredAt?: Found;
	url?: Found;
	chain?: Found;
	subscriptionId?: Found;
	isTest?: boolean;
	/** Planned work, whose end follows no problem. */
	isPlanned?: boolean;
	/** The sender has no event that would end this one. */
	neverResolves?: boolean;
}

export type FieldName = 'id' | 'title' | 'severity' | 'status';

/** What the user said of the body. Each path is tried before the common names. */
export type NamedFields = Partial<Record<FieldName, string>> & {
	resolvedValues?: string[];
	keyFields?: string[];
};

/** The filters that only some senders can serve. */
export type SpecialFilter = 'chains' | 'subscriptionIds' | 'ignoreTestEvents';

export interface Sender {
	name: string;
	label: string;
	authentication: Authentication;
	/** Tells the user where the URL and the secret go, in the words of the sender's own pages. */
	setUp: string;
	specialFilters?: SpecialFilter[];
	/** Tells its payload from any other item, where nothing says who sent it. */
	recognizes?(get: Get): boolean;
	facts(get: Get, named?: NamedFields): Facts;
	/** Its payloads may have any layout, so the user can name their fields. */
	hasOpenLayout?: boolean;
	/** Its alerts are news, and none ends another. */
	neverResolves?: boolean;
	/** Its deliveries are Alertmanager's groups, and each alert of one becomes an item. */
	sendsGroups?: boolean;
	/**
	 * Deliveries that share an identity are duplicates, so no later, real event may share one.
	 * With none, the bytes of the body are the identity.
	 */
	identities?(get: Get): Json[];
	/** The user chose the identity, which may be a monitor's and so outlast its changes of state. */
	identityMayRecur?: boolean;
	/** Whether two real events can have this very body. Then its bytes are no identity. */
	mayRepeatBody?(get: Get): boolean;
	/** For a sender that stamps each retry anew: what stays the same. */
	contentOfRetry?(get: Get): Json | undefined;
	/** What release 0.1.0 recorded for the event. It is looked up, and never recorded. */
	formerIdentities?(get: Get): Json[];
}

/** As much of a sender as it takes to read its payloads. */
export type PayloadReader = Omit<Sender, 'authentication' | 'setUp'>;

export function getterOf(payload: Json): Get {
	// Most paths that are tried lead nowhere, and splitting them all is slow.
	const valueAt = (path: string) => {
		const dot = path.indexOf('.');
		if (dot === -1) return at(payload, path);
		const first = at(payload, path.slice(0, dot));
		return first === undefined ? undefined : at(first, ...path.slice(dot + 1).split('.'));
	};
	const get = (...paths: string[]) => paths.map(valueAt).find((value) => (value ?? '') !== '');
	return Object.assign(get, { payload });
}

export const has = (get: Get, ...paths: string[]): boolean =>
	paths.every((path) => get(path) !== undefined);

/** An identity only if every part is there: a missing one would merge different events. */
export function identity(...parts: Found[]): Json[] {
	const texts = parts.map((part) => firstText(part));
	return texts.includes(null) ? [] : [texts];
}
