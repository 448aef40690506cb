// Tells what each input item is, and takes its secrets out.
import { custom } from '../../alerts/senders/custom';
import { givenUpIn, N8N_ERROR } from '../../alerts/senders/n8nError';
import { readEvent } from '../../chat/events';
import { isHolding } from '../../chat/holding';
import { at, isRecord, only, withoutSecrets, type JsonRecord } from '../../json';
import { hideSecrets, hideSureSecrets } from '../../secrets/hideSecrets';
import { findAlert, type FoundAlert, type Origin } from './alertItem';
import { isOfWatch } from './changes';
import { isFlat } from './records';

export type Recognized =
	| ({ kind: 'alert' } & FoundAlert)
	| { kind: 'answer' | 'event' | 'error' | 'watch' | 'holding' | 'record'; json: JsonRecord };

/** n8n's error output adds the error to the fields of the item that failed. */
export function isError({ error, ...rest }: JsonRecord): boolean {
	const isAlone = Object.keys(rest).every((name) => name === 'message' || name === 'details');
	const isOurs = typeof at(rest.details, 'description') === 'string';
	return Boolean(error) && (isAlone || isOurs || isRecord(error));
}

/** A row of one of Chat's tables may have a column named "text", but no list. */
const isAnswer = ({ text, sessionId, ...rest }: JsonRecord): boolean =>
	typeof text === 'string' &&
	sessionId !== undefined &&
	(Array.isArray(rest.tables) || Array.isArray(rest.followUps) || Object.keys(rest).length === 0);

export function isEvent(json: JsonRecord): boolean {
	if (!('sessionId' in json)) return false;
	return json.kind === 'message' || ('type' in json && readEvent(json).kind !== 'unread');
}

const ERROR_FIELDS = ['error', 'message', 'details'];
const ANSWER_FIELDS = [
	'text',
	'tables',
	'blocks',
	'notices',
	'inputRequest',
	'earlierInputRequests',
	'thinking',
	'unfinished',
	'warning',
	'followUps',
	'sessionId',
];

/** Without the fields of any alert that it came with. */
function errorOrAnswerIn(json: JsonRecord, mustBeError: boolean): Recognized[] {
	const kind = mustBeError || isError(json) ? 'error' : isAnswer(json) && 'answer';
	if (!kind) return [];
	const fields = kind === 'error' ? ERROR_FIELDS : ANSWER_FIELDS;
	const isOfChat = kind === 'answer' || at(json, 'details', 'sessionId') !== undefined;
	const hide = isOfChat ? hideSureSecrets : hideSecrets;
	return [{ kind, json: hide(only(json, (name) => fields.includes(name))) }];
}

/** A sender may have an `error` or a `text` of its own, so only added fields are read as ours. */
function recognizePayload(json: JsonRecord, origin: Origin, ownFields: Set<string>): Recognized[] {
	const added = only(json, (name) => !ownFields.has(name));
	const others = errorOrAnswerIn(added, Boolean(added.error));
	const body = others.length > 0 ? only(json, (name) => ownFields.has(name)) : json;
	const found = findAlert(body, origin);
	return found ? [{ kind: 'alert', ...found }, ...others] : others;
}

/** An Outbox's error, and after it what the Outbox gave up on. */
function withGivenUp({ alert }: FoundAlert, givenUp: JsonRecord[]): Recognized[] {
	const all = givenUp.map((json) => ({ json, found: recognize(json) }));
	const alerts = all.flatMap(({ json, found }) => (found[0].kind === 'alert' ? [json] : []));
	const others = all.flatMap(({ found }) => (found[0].kind === 'alert' ? [] : found));
	return [
		{ kind: 'alert', alert, memberItems: [{ ...alert, payload: {} } as JsonRecord, ...alerts] },
		...others,
	];
}

export function recognize(json: JsonRecord, origin?: Origin): Recognized[] {
	if (!origin?.ownFields && isOfWatch(json))
		return [{ kind: 'watch', json: hideSureSecrets(json) }];
	const ownFields = new Set(origin?.ownFields);
	// With a headline added, it is an alert in the user's own words.
	const isReworded = 'headline' in json && !ownFields.has('headline');
	if (origin?.ownFields && !isReworded) return recognizePayload(json, origin, ownFields);
	const found = findAlert(json, origin?.ownFields ? undefined : origin);
	const givenUp = found?.alert.sender === N8N_ERROR ? givenUpIn(json) : [];
	if (found && givenUp.length > 0) return withGivenUp(found, givenUp);
	// Only a sender that we do not know may have an error field of its own.
	const carriesError =
		found !== undefined && found.alert.sender !== custom.name && Boolean(json.error);
	const others = errorOrAnswerIn(json, carriesError);
	if (found) return [{ kind: 'alert', ...found }, ...others];
	if (others.length > 0) return others;
	// Anything else may be the body of a sender that we do not know.
	const open = 'sessionId' in json || isFlat(json) ? hideSureSecrets(json) : hideSecrets(json);
	if (isEvent(json)) return [{ kind: 'event', json: open }];
	if (isHolding(json) && 'walletsNotRead' in json) return [{ kind: 'holding', json: open }];
	// A signing secret, as in Set URL's output, is not even named, unless there is nothing else.
	const shown = withoutSecrets(open);
	return [{ kind: 'record', json: Object.keys(shown).length > 0 ? shown : open }];
}
