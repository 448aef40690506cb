// Tells what each input item is, by its shape alone.
import { normalize, type Normalized } from '../../alerts/normalize';
import { SENDERS } from '../../alerts/senders';
import { custom } from '../../alerts/senders/custom';
import { getterOf } from '../../alerts/senders/sender';
import { severityOf } from '../../alerts/severity';
import { statusOf } from '../../alerts/status';
import { detailsOf, listOf } from '../../alerts/wording';
import { readEvent } from '../../chat/events';
import { at, firstText, isRecord, type JsonRecord } from '../../json';
import { isFlat } from './records';

export type Recognized =
	| { kind: 'alert'; alert: Normalized }
	| { kind: 'answer' | 'event' | 'error' | 'record'; json: JsonRecord };

/** The item's own fields win, as a node in between may have changed them. */
function readNormalized(json: JsonRecord): Normalized {
	const sender = SENDERS.find(({ name }) => name === json.sender) ?? custom;
	const read = normalize(sender, json.payload ?? null);
	const text = (field: keyof Normalized & ('key' | 'summary' | 'chain' | 'occurredAt' | 'url')) =>
		field in json ? firstText(json[field]) : read[field];
	const details = listOf(json.details).map((detail) => ({
		label: firstText(at(detail, 'label')) ?? 'Value',
		value: firstText(at(detail, 'value')) ?? '',
	}));
	// The trigger passes on a signed body that it cannot read, and its text is all there is.
	const unread =
		at(json.payload, 'warning') && firstText(at(json.payload, 'body'), at(json.payload, 'warning'));
	return {
		...read,
		key: text('key'),
		headline: firstText(json.headline, json.title) ?? read.headline,
		summary: text('summary') ?? firstText(unread),
		severity: severityOf(json.severity),
		status: statusOf(json.status) ?? null,
		details: Array.isArray(json.details) ? details : read.details,
		chain: text('chain'),
		occurredAt: text('occurredAt'),
		url: text('url'),
		isTest: json.isTest === true,
	};
}

/** A row of a spreadsheet may well have a name and a status, so a flat item needs a severity. */
function readUnknownSender(json: JsonRecord): Normalized | undefined {
	const facts = custom.facts(getterOf(json));
	if (firstText(facts.title) === null || 'sessionId' in json) return undefined;
	if (!isFlat(json)) {
		const isAlert =
			severityOf(facts.severity) !== 'unknown' ||
			Array.isArray(json.alerts) ||
			(facts.event && facts.details?.length);
		return isAlert ? normalize(custom, json, facts) : undefined;
	}
	if (severityOf(json.severity ?? json.level) === 'unknown') return undefined;
	const shown = [facts.title, facts.summary, facts.severity, facts.occurredAt, facts.url];
	const rest = Object.keys(json).filter(
		(name) => shown.includes(json[name]) || name === 'row_number' || name === 'isTest',
	);
	return normalize(custom, json, { ...facts, details: detailsOf(json, ...rest) });
}

function readAlert(json: JsonRecord): Normalized | undefined {
	if ('severity' in json && ('headline' in json || ('sender' in json && 'payload' in json))) {
		return readNormalized(json);
	}
	const get = getterOf(json);
	const sender = SENDERS.find((each) => each.recognizes?.(get));
	const alert = sender ? normalize(sender, json) : readUnknownSender(json);
	// A sample says so beside the sender's own fields.
	return alert && { ...alert, isTest: alert.isTest || json.isTest === true };
}

/** n8n's error output adds the error to the fields of the item that failed. */
function isError({ error, ...rest }: JsonRecord): boolean {
	const isAlone = Object.keys(rest).every((name) => name === 'message' || name === 'details');
	const isOurs = typeof at(rest.details, 'description') === 'string';
	return Boolean(error) && (isAlone || isOurs || isRecord(error));
}

/** A row of one of Chat's tables may have a column named "text", but no list. */
const isAnswer = ({ text, sessionId, ...rest }: JsonRecord): boolean =>
	typeof text === 'string' &&
	sessionId !== undefined &&
	(Array.isArray(rest.tables) || Array.isArray(rest.followUps) || Object.keys(rest).length === 0);

function isEvent(json: JsonRecord): boolean {
	if (!('sessionId' in json)) return false;
	return json.kind === 'message' || ('type' in json && readEvent(json).kind !== 'unread');
}

export function recognize(json: JsonRecord): Recognized[] {
	const alert = readAlert(json);
	const found: Recognized[] = alert ? [{ kind: 'alert', alert }] : [];
	// Only a sender that we do not know may have an error field of its own.
	const carriesError = alert && alert.sender !== custom.name && Boolean(json.error);
	if (carriesError || isError(json)) return [...found, { kind: 'error', json }];
	if (isAnswer(json)) {
		return [...found, { kind: 'answer', json }];
	}
	return alert ? found : [{ kind: isEvent(json) ? 'event' : 'record', json }];
}
