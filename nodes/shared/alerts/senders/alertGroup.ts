// Alertmanager and Grafana send alerts in groups, in one format.
import { at, firstText, isRecord, only, type Json, type JsonRecord } from '../../json';
import { readTime } from '../../time';
import { SEVERITIES, severityOf } from '../severity';
import { counted, detailsOf, happened, joined, listOf, type DetailSource } from '../wording';
import type { Facts, Get } from './sender';

/** Grafana's title and message are about all the alerts, and would be false beside one. */
const NOT_OF_ONE_ALERT = ['alerts', 'title', 'message'];

/** The labels that say where a problem is, the most exact first. */
const PLACES = ['instance', 'pod', 'host', 'hostname', 'node', 'service', 'job'];

const WORDED_ANNOTATIONS = ['summary', 'description', 'message'];

const recordAt = (value: Json | undefined): JsonRecord => (isRecord(value) ? value : {});

/** Each alert as it was sent, with the group's fields under `group`. None for any other body. */
export function alertsOfGroup(payload: Json): JsonRecord[] {
	const alerts = listOf(at(payload, 'alerts'));
	if (alerts.length === 0 || !alerts.every((alert) => isRecord(at(alert, 'labels')))) return [];
	const group = only(recordAt(payload), (name) => !NOT_OF_ONE_ALERT.includes(name));
	return alerts.map((alert) => ({ ...recordAt(alert), group }));
}

export const isOfGroup = (get: Get): boolean => isRecord(get('labels')) && isRecord(get('group'));

/** The alert that speaks for a whole group: its worst firing one, or the last that ended. */
export function leadingAlertOf(payload: Json): JsonRecord | undefined {
	const alerts = alertsOfGroup(payload);
	const rankOf = (alert: Json) => SEVERITIES.indexOf(severityOf(at(alert, 'labels', 'severity')));
	const endOf = ({ endsAt }: JsonRecord) => readTime(endsAt)?.getTime() ?? 0;
	const firing = alerts.filter(({ status }) => status !== 'resolved');
	return firing.length > 0
		? firing.sort((a, b) => rankOf(a) - rankOf(b))[0]
		: alerts.sort((a, b) => endOf(b) - endOf(a)).at(0);
}

/** An alert that has not ended carries the year 1 as its end. */
export function timeOfAlert(alert: Json | undefined): string | undefined {
	const time = readTime(at(alert, at(alert, 'status') === 'resolved' ? 'endsAt' : 'startsAt'));
	return time && time.getTime() > 0 ? time.toISOString() : undefined;
}

const countLeftOut = (get: Get): number => Math.max(0, Number(get('group.truncatedAlerts')) || 0);

/** Stands for the alerts that the sender left out. Only the group's labels are known of them. */
export function standInFor(get: Get): JsonRecord | undefined {
	if (countLeftOut(get) === 0) return undefined;
	return { isStandIn: true, labels: recordAt(get('group.groupLabels')), group: get('group') ?? {} };
}

function factsOfStandIn(get: Get): Facts {
	return {
		event: get('labels.alertname'),
		headline: `The sender left out ${counted(countLeftOut(get), 'alert')} of a group`,
		severity: get('labels.severity'),
		details: detailsOf(get('labels'), 'severity'),
		url: get('group.externalURL'),
	};
}

/** The same for as long as the labels are. */
export const fingerprintOf = (get: Get): string =>
	firstText(get('fingerprint')) ?? JSON.stringify(Object.entries(recordAt(get('labels'))).sort());

export function factsOfGroupAlert(get: Get): Facts {
	if (get('isStandIn') === true) return factsOfStandIn(get);
	const labels = { ...recordAt(get('group.commonLabels')), ...recordAt(get('labels')) };
	const annotations = recordAt(get('annotations'));
	const place = PLACES.find((name) => firstText(labels[name]) !== null) ?? '';
	const title = joined(
		' on ',
		firstText(labels.alertname, annotations.summary) ?? 'Alert',
		labels[place],
	);
	const isResolved = get('status') === 'resolved';
	// Grafana keeps what it needs for itself under names such as __orgId__.
	const shownOf = (record: JsonRecord, ...shownElsewhere: string[]) =>
		detailsOf(record, ...shownElsewhere, ...Object.keys(record).filter((name) => /^__/.test(name)));
	const leftOut = countLeftOut(get);
	return {
		id: get('fingerprint'),
		about: [fingerprintOf(get)],
		event: labels.alertname,
		headline: happened(isResolved && 'Resolved', title),
		title,
		summary: joined('\n', ...new Set(WORDED_ANNOTATIONS.map((name) => annotations[name]))),
		severity: firstText(labels.severity, labels.priority, labels.level),
		status: isResolved ? 'resolved' : get('status') === 'firing' ? 'triggered' : undefined,
		details: [
			[
				'Left out by the sender',
				leftOut > 0 ? `${counted(leftOut, 'more alert')} of this group` : null,
			],
			...Object.entries(recordAt(get('values'))).map(([name, value]): DetailSource => [
				`Value ${name}`,
				value,
			]),
			...shownOf(labels, 'alertname', 'severity', place),
			...shownOf(annotations, ...WORDED_ANNOTATIONS),
			['Runbook', annotations.runbook_url],
			['Began', isResolved ? timeOfAlert({ startsAt: get('startsAt') ?? null }) : null],
		],
		occurredAt: timeOfAlert(get.payload),
		url: get('generatorURL', 'panelURL', 'dashboardURL', 'group.externalURL'),
		isTest: labels.alertname === 'TestAlert' && labels.instance === 'Grafana',
	};
}
