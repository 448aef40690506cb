// For senders whose payload is unknown: the field names that alerting tools commonly use.
import { at, firstText } from '../../json';
import { atNamedField } from '../fieldPath';
import { severityOf, worstOf } from '../severity';
import type { Status } from '../status';
import { asLabel, detailsOf, happened, listOf, type Found } from '../wording';
import { leadingAlertOf, timeOfAlert } from './alertGroup';
import { openKeyOf } from './openKey';
import { firesInside, openStatusOf } from './openStatus';
import type { Facts, FieldName, Get, NamedFields } from './sender';
import { WRAPPERS } from './wrappers';

const ENVELOPES = ['', 'data.', 'event.', 'event.data.'];
const WITH_WRAPPERS = [...ENVELOPES, ...WRAPPERS];

export function headlineFor(title: Found, status: Status | undefined): string {
	const isNews = status !== undefined && status !== 'triggered';
	return happened(isNews ? asLabel(status) : undefined, title);
}

const RESOLVED_FLAGS = ['resolved', 'is_resolved', 'isResolved', 'recovered'];

/** A form has only text. */
const isYes = (value: Found) => value === true || value === 'true';
const isNo = (value: Found) => value === false || value === 'false';

/** Grafana and Alertmanager send a group of alerts, which is as bad as its worst. */
function severityOfGroup(get: Get): Found {
	const alerts = listOf(get('alerts'));
	const firing = alerts.filter((alert) => at(alert, 'status') !== 'resolved');
	const stated = (firing.length > 0 ? firing : alerts).map((each) =>
		at(each, 'labels', 'severity'),
	);
	return get('commonLabels.severity') ?? worstOf(stated);
}

export function commonFacts(get: Get, named: NamedFields = {}): Facts {
	const inside = (envelopes: string[], names: string[]) =>
		envelopes.flatMap((envelope) => names.flatMap((name) => firstText(get(envelope + name)) ?? []));
	const all = (...names: string[]) => inside(WITH_WRAPPERS, names);
	const first = (...names: string[]) => all(...names).at(0);
	// A wrapper's name, type and ID would change the keys and events that workflows rely on.
	const outer = (...names: string[]) => inside(ENVELOPES, names).at(0);
	const own = (field: FieldName) => {
		const value = atNamedField(get.payload, named[field]);
		const isYesOrNo = field === 'status' && typeof value === 'boolean';
		return isYesOrNo ? String(value) : (firstText(value) ?? undefined);
	};
	const ownOr = (field: FieldName, common: string[]) => [own(field) ?? common].flat();
	const leadingAlert = leadingAlertOf(get.payload);

	const event = outer('event', 'event_type', 'eventType', 'type');
	const title =
		own('title') ??
		outer('summary', 'title', 'message', 'name') ??
		get('commonAnnotations.summary', 'commonLabels.alertname') ??
		at(leadingAlert, 'labels', 'alertname');
	const severities = ownOr(
		'severity',
		all('severity', 'level', 'priority', 'priority.summary', 'urgency'),
	);
	const severity =
		severities.find((word) => severityOf(word) !== 'unknown') ??
		severities.at(0) ??
		severityOfGroup(get);
	const isAlert = (title ?? severity) !== undefined;
	const flags = WITH_WRAPPERS.flatMap((envelope) =>
		RESOLVED_FLAGS.map((name) => get(envelope + name)),
	);
	const words = {
		statuses: ownOr('status', [
			...all('status', 'state'),
			...(flags.some(isYes) ? ['resolved'] : []),
		]),
		actions: own('status') ? [] : inside(ENVELOPES, ['action']),
		outcomes: all('conclusion', 'outcome', 'result'),
		event,
		isDenied: !own('status') && flags.some(isNo),
		firesElsewhere: () => !own('status') && firesInside(get.payload),
	};
	const status = openStatusOf(words, named.resolvedValues ?? [], isAlert);
	return {
		id: named.id === undefined ? outer('dedup_key', 'id', 'alert_id') : own('id'),
		...openKeyOf(get, named, title),
		event,
		headline: title && headlineFor(title, status),
		title,
		summary: first('description', 'message', 'commonAnnotations.description'),
		severity,
		status,
		details: detailsOf(
			get('details', 'custom_details', 'commonLabels', 'labels', 'data'),
			...['id', 'alertname', 'summary', 'title', 'message', 'description', 'severity', 'status'],
		),
		occurredAt:
			first('timestamp', 'occurredAt', 'createdAt', 'created_at', 'occurred_at', 'created') ??
			timeOfAlert(leadingAlert),
		url: first('url', 'html_url', 'ruleUrl') ?? at(leadingAlert, 'generatorURL'),
	};
}
