import { asLabel, duration, happened, withUnit } from '../wording';
import { certificateWords, lookUp, type EventTable } from './eventTable';
import { has, identity, type Sender } from './sender';

export const PINGARA_HEADER = 'X-Pingara-Secret';

// Pingara opens an incident only when a monitor is down.
const EVENTS: EventTable = {
	'incident.created': ['critical', 'triggered', 'incident', 'Monitor down'],
	'incident.updated': ['critical', 'updated', 'incident', 'Incident updated'],
	'incident.resolved': ['critical', 'resolved', 'incident', 'Monitor up again'],
	'monitor.degraded': ['warning', 'triggered', 'speed', 'Monitor degraded'],
	'monitor.recovered': ['warning', 'resolved', 'speed', 'Monitor recovered'],
	'monitor.paused': ['info', 'updated', 'pause', 'Monitor paused'],
	'monitor.resumed': ['info', 'updated', 'pause', 'Monitor resumed'],
	'ssl.expiring': ['warning', 'triggered', 'ssl', ''],
};

/** So close that a working day may not come first. */
const URGENT_DAYS = 3;

export const pingara: Sender = {
	name: 'pingara',
	label: 'Pingara',
	setUp:
		"In Pingara, go to Settings > Alert Policies > your policy > Add Channel > Webhook. Enter the production URL from 'Webhook URLs' above, and add the header X-Pingara-Secret with the credential's secret as its value. Pingara signs nothing, so this check is weaker: use HTTPS, as anyone who sees one request can forge others.",
	authentication: { schemes: [], secretHeader: PINGARA_HEADER, takesLogin: true },
	// Pingara's advised key would merge all updates of an incident, and all events without one.
	identities(get) {
		const event = get('event');
		if (event === 'incident.created') return identity(event, get('incident.id'));
		// An incident can be opened again by hand, and then ends a second time.
		return event === 'incident.resolved'
			? identity(event, get('incident.id'), get('incident.resolvedAt', 'timestamp'))
			: identity(event, get('monitor.id'), get('timestamp'));
	},
	// Pingara states neither a severity nor a title, so a body with one is someone else's.
	recognizes: (get) =>
		has(get, 'event', 'monitor.id', 'monitor.name') && get('severity', 'title') === undefined,
	facts(get) {
		const { severity, status, topic, words, neverResolves } = lookUp(EVENTS, get('event'));
		const daysLeft = get('ssl.daysUntilExpiry');
		const isUrgent = typeof daysLeft === 'number' && daysLeft <= URGENT_DAYS;
		const isCertificate = get('event') === 'ssl.expiring';
		const incident = topic === 'incident' ? get('incident.id') : undefined;
		return {
			id: get('incident.id'),
			// Each outage is a new incident, so only the monitor shows that it flaps.
			about: [topic, get('monitor.id') ?? incident],
			formerlyAbout: [topic, incident ?? get('monitor.id')],
			neverResolves,
			isKeyGuessed: words === undefined,
			event: get('event'),
			headline:
				words !== undefined &&
				happened(isCertificate ? certificateWords(daysLeft) : words, get('monitor.name')),
			title: get('monitor.name'),
			summary: get('incident.errorMessage'),
			isSummaryOfStart: true,
			severity: isCertificate && isUrgent ? 'error' : severity,
			status: get('incident.status') === 'resolved' ? 'resolved' : status,
			details: [
				['State', asLabel(get('incident.status'))],
				['Error', get('incident.errorType')],
				['Regions', get('incident.affectedRegions', 'monitor.region')],
				['Status code', get('incident.metrics.statusCode')],
				['Response time', withUnit(get('incident.metrics.totalDuration'), 'ms')],
				['Lasted', duration(get('incident.duration'))],
				['Days left', daysLeft],
				['Expires', get('ssl.expiresAt')],
				['Issuer', get('ssl.issuer')],
			],
			occurredAt: get('timestamp'),
			url: get('monitor.url'),
		};
	},
};
