// Reads an item as an alert, the same way whichever output its trigger has.
import { formIn } from '../../alerts/form';
import { normalize, type Normalized } from '../../alerts/normalize';
import { SENDERS } from '../../alerts/senders';
import { alertmanager } from '../../alerts/senders/alertmanager';
import { alertsOfGroup, isOfGroup } from '../../alerts/senders/alertGroup';
import { commonFacts } from '../../alerts/senders/commonFacts';
import { custom } from '../../alerts/senders/custom';
import { n8nError } from '../../alerts/senders/n8nError';
import { entriesOfList } from '../../alerts/senders/nestedFacts';
import { outbox } from '../../alerts/senders/outbox';
import {
	getterOf,
	type Facts,
	type NamedFields,
	type PayloadReader,
} from '../../alerts/senders/sender';
import { watch } from '../../alerts/senders/watch';
import { severityOf } from '../../alerts/severity';
import { statusOf } from '../../alerts/status';
import { listOf } from '../../alerts/wording';
import { at, firstText, type Json, type JsonRecord } from '../../json';
import { IN_DOUBT, ONLY_IF_SURE } from '../../secrets/caution';
import { hideSecrets } from '../../secrets/hideSecrets';
import { withoutSecretsInText } from '../../secrets/inText';
import { keyedOf, type Keyed } from './alertKey';
import { isFlat } from './records';
import { tellingFieldsOf } from './tellingFields';

/** What the trigger that an item came from knows of it. An Outbox stores this. */
export interface Origin {
	sender: string;
	named: NamedFields;
	/** For the output Payload: the fields that the sender sent, as later nodes may add others. */
	ownFields?: string[];
}

/** Its `key` is the best name of its problem, whichever version of the trigger it came from. */
export type ReadAlert = Normalized & Keyed & Pick<Facts, 'neverResolves'>;

export interface FoundAlert {
	alert: ReadAlert;
	/** For a body that holds several alerts: an item for each, to be read and told in its place. */
	memberItems?: JsonRecord[];
}

type TextField = 'title' | 'headline' | 'summary' | 'chain' | 'occurredAt' | 'url';

const senderNamed = (name: Json | undefined) =>
	[...SENDERS, watch, outbox, n8nError].find((each) => each.name === name) ?? custom;

const read = (sender: PayloadReader, payload: Json, named: NamedFields = {}): Normalized =>
	normalize(sender, payload, sender.facts(getterOf(payload), named));

/** Only in what is shown: a password that reads "critical" must not take the severity with it. */
function withSecretsHidden(alert: Normalized): Normalized {
	const { event, headline, title, summary, details, chain, url, payload } = alert;
	// Watch's alerts are made of rows, and a check-in quotes them.
	const caution = [watch.name, outbox.name].includes(alert.sender) ? ONLY_IF_SURE : IN_DOUBT;
	const shown = hideSecrets(
		{ event, headline, title, summary, details, chain, url, payload },
		caution,
	);
	return { ...alert, ...shown, id: alert.id && withoutSecretsInText(alert.id) };
}

/** What we do not understand is shown as it came. */
function forReader(unsafe: Normalized): Normalized {
	const alert = withSecretsHidden({ ...unsafe, payload: formIn(unsafe.payload) ?? unsafe.payload });
	const sender = senderNamed(alert.sender);
	const { title, summary, severity, details, payload } = alert;
	// The trigger passes on a signed body that it cannot read, and its text is all there is.
	const unread = at(payload, 'warning') && firstText(at(payload, 'body'), at(payload, 'warning'));
	const withText = { ...alert, summary: summary ?? firstText(unread) };
	const isUnderstood = sender.sendsGroups
		? isOfGroup(getterOf(payload))
		: !sender.hasOpenLayout &&
			(summary !== null || details.length > 0 || (title !== null && severity !== 'unknown'));
	if (isUnderstood) return withText;
	return { ...withText, details: [...details, ...tellingFieldsOf(withText)] };
}

/** "Load is now 97" would read as the present. */
function withDatedSummary(alert: Normalized, facts: Facts): Normalized {
	const { status, summary } = alert;
	const isStale =
		status === 'resolved' && facts.isSummaryOfStart && summary && summary === facts.summary;
	return isStale ? { ...alert, summary: `When it fired: ${summary}` } : alert;
}

function withMembers(alert: Normalized, named?: NamedFields): FoundAlert {
	const sender = senderNamed(alert.sender);
	const facts = sender.facts(getterOf(alert.payload), named);
	const neverResolves = sender.neverResolves ?? facts.neverResolves;
	const keyed = { ...keyedOf(sender, alert, facts, named !== undefined), neverResolves };
	const alone = () => ({ alert: { ...forReader(withDatedSummary(alert, facts)), ...keyed } });
	if (!sender.hasOpenLayout) return alone();
	const ofGroup = alertsOfGroup(alert.payload).map((each) => read(alertmanager, each));
	const ofList = entriesOfList(alert.payload).map((each) => read(sender, each, named));
	if (ofGroup.length + ofList.length === 0) return alone();
	// A severity that the body does not give was set by the user, for all of them.
	const isSet = ![read(sender, alert.payload).severity, 'unknown'].includes(alert.severity);
	const memberItems = [...ofGroup, ...ofList].map((member) =>
		isSet ? { ...member, severity: alert.severity } : member,
	);
	return { alert: { ...withSecretsHidden(alert), ...keyed }, memberItems };
}

/** The item's own fields win, as a node in between may have changed them. */
function readNormalized(json: JsonRecord, named: NamedFields = {}): Normalized {
	const sender = senderNamed(json.sender);
	const payload = json.payload ?? null;
	const own = read(sender, payload, named);
	// A trigger before version 1.3 finds less. What it left open, and nobody changed, is filled in.
	const ofOldTrigger = sender.hasOpenLayout
		? normalize(sender, payload, commonFacts(getterOf(payload), named))
		: own;
	const text = (field: TextField) =>
		field in json && json[field] !== ofOldTrigger[field] ? firstText(json[field]) : own[field];
	const details = listOf(json.details).map((detail) => ({
		label: firstText(at(detail, 'label')) ?? 'Value',
		value: firstText(at(detail, 'value')) ?? '',
	}));
	return {
		...own,
		key: 'key' in json ? firstText(json.key) : own.key,
		title: text('title'),
		headline: firstText('headline' in json && text('headline'), json.title) ?? own.headline,
		summary: text('summary'),
		severity: severityOf(json.severity),
		status: statusOf(json.status) ?? null,
		details: Array.isArray(json.details) ? details : own.details,
		chain: text('chain'),
		occurredAt: text('occurredAt'),
		url: text('url'),
		isTest: json.isTest === true,
	};
}

/** A row of a spreadsheet may well have a name and a status, so a flat item needs a severity. */
function readUnknownSender(json: JsonRecord): Normalized | undefined {
	if ('sessionId' in json) return undefined;
	if (alertsOfGroup(json).length > 0) return read(custom, json);
	const facts = commonFacts(getterOf(json));
	if (firstText(facts.title) === null) return undefined;
	if (!isFlat(json)) {
		const isAlert =
			severityOf(facts.severity) !== 'unknown' ||
			Array.isArray(json.alerts) ||
			(facts.event && facts.details?.length);
		return isAlert ? read(custom, json) : undefined;
	}
	if (severityOf(json.severity ?? json.level) === 'unknown') return undefined;
	return read(custom, json);
}

/** Only for an item whose trigger is not known. */
function readByShape(json: JsonRecord): Normalized | undefined {
	const get = getterOf(json);
	const sender = [n8nError, ...SENDERS].find((each) => each.recognizes?.(get));
	return sender ? normalize(sender, json) : readUnknownSender(json);
}

const isNormalized = (json: JsonRecord): boolean =>
	'severity' in json && ('headline' in json || ('sender' in json && 'payload' in json));

export function findAlert(json: JsonRecord, origin?: Origin): FoundAlert | undefined {
	if (!origin?.ownFields && isNormalized(json)) {
		return withMembers(readNormalized(json, origin?.named), origin?.named);
	}
	const alert = origin?.ownFields
		? read(senderNamed(origin.sender), json, origin.named)
		: readByShape(json);
	// A sample says so beside the sender's own fields.
	return (
		alert && withMembers({ ...alert, isTest: alert.isTest || json.isTest === true }, origin?.named)
	);
}
