// For senders whose payload is unknown: the field names that alerting tools commonly use.
import { at, firstText } from '../../json';
import { atNamedField } from '../fieldPath';
import { severityOf, worstOf } from '../severity';
import { asLabel, detailsOf, happened, listOf, type Found } from '../wording';
import { leadingAlertOf, timeOfAlert } from './alertGroup';
import { openKeyOf } from './openKey';
import { openStatusOf } from './openStatus';
import type { Facts, FieldName, Get, NamedFields } from './sender';

const ENVELOPES = ['', 'data.', 'event.', 'event.data.'];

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
	const all = (...names: string[]) =>
		ENVELOPES.flatMap((envelope) => names.flatMap((name) => firstText(get(envelope + name)) ?? []));
	const first = (...names: string[]) => all(...names).at(0);
	const own = (field: FieldName) => {
		const value = atNamedField(get.payload, named[field]);
		const isYesOrNo = field === 'status' && typeof value === 'boolean';
		return isYesOrNo ? String(value) : (firstText(value) ?? undefined);
	};
	const ownOr = (field: FieldName, common: string[]) => [own(field) ?? common].flat();
	const leadingAlert = leadingAlertOf(get.payload);

	const event = first('event', 'event_type', 'eventType', 'type');
	const title =
		own('title') ??
		first('summary', 'title', 'message', 'name') ??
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
	const words = {
		statuses: ownOr('status', all('status', 'state')),
		actions: own('status') ? [] : all('action'),
		outcomes: all('conclusion', 'outcome', 'result'),
		event,
	};
	const status = openStatusOf(words, named.resolvedValues ?? [], isAlert);
	const isNews = status !== undefined && status !== 'triggered';
	return {
		id: named.id === undefined ? first('dedup_key', 'id', 'alert_id') : own('id'),
		...openKeyOf(get, named, title),
		event,
		headline: title && happened(isNews ? asLabel(status) : undefined, title),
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
