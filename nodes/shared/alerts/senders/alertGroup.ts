// Alertmanager and Grafana send alerts in groups, in one format.
import { groupedBy } from '../../groupedBy';
import { at, firstText, isRecord, only, type Json, type JsonRecord } from '../../json';
import { readTime } from '../../time';
import { SEVERITIES, severityOf, worstOf, type Severity } from '../severity';
import { counted, detailsOf, happened, joined, listOf, type Found } from '../wording';
import { factsWithoutData, valuesOf } from './grafanaState';
import { getterOf, type Facts, type Get } from './sender';

/** Grafana's title and message are about all the alerts, and would be false beside one. */
const NOT_OF_ONE_ALERT = ['alerts', 'title', 'message'];

/** The labels that say where a problem is, the most exact first. */
const PLACES = ['instance', 'pod', 'host', 'hostname', 'node', 'service', 'job'];

const WORDED_ANNOTATIONS = ['summary', 'description', 'message'];

const recordAt = (value: Json | undefined): JsonRecord => (isRecord(value) ? value : {});

/** The same for the rules that watch one thing at several limits. */
const thingOf = (alert: Json): string =>
	JSON.stringify(
		Object.entries(recordAt(at(alert, 'labels')))
			.filter(([name]) => name !== 'severity')
			.sort(),
	);

/** Gives an alert that has ended the worst severity at which the same thing still fires. */
function withStillFiring(alerts: JsonRecord[]): JsonRecord[] {
	if (!alerts.some(({ status }) => status === 'resolved')) return alerts;
	const firing = groupedBy(
		alerts.filter(({ status }) => status === 'firing'),
		thingOf,
	);
	return alerts.map((alert) => {
		const others = alert.status === 'resolved' && firing.get(thingOf(alert));
		if (!others) return alert;
		const stillFiring = worstOf(others.map((other) => at(other, 'labels', 'severity')));
		return { ...alert, stillFiring: stillFiring ?? 'unknown' };
	});
}

export function stillFiringOf(payload: Json): Severity | undefined {
	const severity = at(payload, 'stillFiring');
	return severity && isOfGroup(getterOf(payload)) ? severityOf(severity) : undefined;
}

/** Each alert as it was sent, with the group's fields under `group`. None for any other body. */
export function alertsOfGroup(payload: Json): JsonRecord[] {
	const alerts = listOf(at(payload, 'alerts'));
	if (alerts.length === 0 || !alerts.every((alert) => isRecord(at(alert, 'labels')))) return [];
	const group = only(recordAt(payload), (name) => !NOT_OF_ONE_ALERT.includes(name));
	return withStillFiring(alerts.map((alert) => ({ ...recordAt(alert), group })));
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

const levelOf = (severity: Severity) =>
	severity === 'unknown' ? 'other alert' : `${severity} alert`;

export function factsOfGroupAlert(get: Get): Facts {
	if (get('isStandIn') === true) return factsOfStandIn(get);
	const labels = { ...recordAt(get('group.commonLabels')), ...recordAt(get('labels')) };
	const annotations = recordAt(get('annotations'));
	const place = PLACES.find((name) => firstText(labels[name]) !== null) ?? '';
	const titleOf = (name: Found) =>
		joined(' on ', firstText(name, annotations.summary) ?? 'Alert', labels[place]);
	const title = titleOf(labels.alertname);
	const severity = firstText(labels.severity, labels.priority, labels.level);
	const stillFiring = stillFiringOf(get.payload);
	const isResolved = get('status') === 'resolved';
	// Grafana keeps what it needs for itself under names such as __orgId__.
	const shownOf = (record: JsonRecord, ...shownElsewhere: string[]) =>
		detailsOf(record, ...shownElsewhere, ...Object.keys(record).filter((name) => /^__/.test(name)));
	const leftOut = countLeftOut(get);
	return {
		id: get('fingerprint'),
		about: [fingerprintOf(get)],
		event: labels.alertname,
		headline: stillFiring
			? `${title}: the ${levelOf(severityOf(severity))} ended, and the ${levelOf(stillFiring)} still fires`
			: happened(isResolved && 'Resolved', title),
		title,
		summary: joined('\n', ...new Set(WORDED_ANNOTATIONS.map((name) => annotations[name]))),
		// Grafana, which alone sends values, writes it anew at each check.
		isSummaryOfStart: get('values', 'valueString') === undefined,
		severity,
		status: isResolved ? 'resolved' : get('status') === 'firing' ? 'triggered' : undefined,
		details: [
			[
				'Left out by the sender',
				leftOut > 0 ? `${counted(leftOut, 'more alert')} of this group` : null,
			],
			...valuesOf(get),
			...shownOf(labels, 'alertname', 'severity', place),
			...shownOf(annotations, ...WORDED_ANNOTATIONS),
			['Runbook', annotations.runbook_url],
			['Began', isResolved ? timeOfAlert({ startsAt: get('startsAt') ?? null }) : null],
		],
		occurredAt: timeOfAlert(get.payload),
		url: get('generatorURL', 'panelURL', 'dashboardURL', 'group.externalURL'),
		isTest: labels.alertname === 'TestAlert' && labels.instance === 'Grafana',
		...factsWithoutData(get, titleOf),
	};
}
