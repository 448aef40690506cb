// For senders whose payload is unknown: the field names that alerting tools commonly use.
import { at, firstText } from '../../json';
import { severityOf, worstOf } from '../severity';
import { statusOf, statusOfEvent, type Status } from '../status';
import { asLabel, detailsOf, happened, listOf, type Found } from '../wording';
import type { Facts, Get } from './sender';

/** Dotted paths that the user gave. Each is tried before the common names. */
export type NamedFields = Partial<Record<'id' | 'title' | 'severity' | 'status', string>>;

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

function readStatus(words: string[], event: Found, isAlert: boolean): Status | undefined {
	const stated = words.map(statusOf).find(Boolean) ?? statusOf(firstText(event)?.split('.').pop());
	// A word that we do not know could mean anything. With no word at all, an alert is just that.
	if (stated || words.length > 0) return stated;
	return statusOfEvent(event) ?? (isAlert ? 'triggered' : undefined);
}

export function commonFacts(get: Get, named: NamedFields = {}): Facts {
	const all = (...names: string[]) =>
		ENVELOPES.flatMap((envelope) => names.flatMap((name) => firstText(get(envelope + name)) ?? []));
	const first = (...names: string[]) => all(...names).at(0);
	const own = (field: keyof NamedFields) =>
		(named[field] && firstText(get(named[field]))) || undefined;
	const ownOr = (field: keyof NamedFields, common: string[]) => [own(field) ?? common].flat();

	const event = first('event', 'event_type', 'eventType', 'type');
	const title =
		own('title') ??
		first('summary', 'title', 'message', 'name') ??
		get('commonAnnotations.summary', 'commonLabels.alertname', 'alerts.0.labels.alertname');
	const severities = ownOr(
		'severity',
		all('severity', 'level', 'priority', 'priority.summary', 'urgency'),
	);
	const severity =
		severities.find((word) => severityOf(word) !== 'unknown') ??
		severities.at(0) ??
		severityOfGroup(get);
	const isAlert = (title ?? severity) !== undefined;
	const status = readStatus(ownOr('status', all('status', 'action', 'state')), event, isAlert);
	const isNews = status !== undefined && status !== 'triggered';
	const subject = get(
		'dedup_key',
		'alert_id',
		'groupKey',
		'fingerprint',
		'event.data.id',
		'data.id',
	);
	return {
		id: named.id === undefined ? first('dedup_key', 'id', 'alert_id') : get(named.id),
		// An ID that differs for every event cannot tie a resolution to its problem.
		about: [subject ?? (named.id === 'id' ? undefined : get('id')) ?? title],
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
			get('alerts.0.startsAt'),
		url: first('url', 'html_url', 'ruleUrl', 'alerts.0.generatorURL'),
	};
}
