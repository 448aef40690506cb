import { severityOf } from '../severity';
import { detailsOf, happened } from '../wording';
import { certificateWords, lookUp, type EventTable } from './eventTable';
import { has, identity, type Sender } from './sender';

// Seenty states a severity. These stand in when it cannot be read.
const EVENTS: EventTable = {
	'monitor.down': ['critical', 'triggered', 'monitor', 'Monitor down'],
	'monitor.up': ['critical', 'resolved', 'monitor', 'Monitor up again'],
	'ssl.expiring': ['warning', 'triggered', 'ssl', certificateWords(null)],
	'incident.created': ['error', 'triggered', 'incident', 'Incident created'],
	'incident.acknowledged': ['error', 'acknowledged', 'incident', 'Incident acknowledged'],
	'incident.resolved': ['error', 'resolved', 'incident', 'Incident resolved'],
	'finding.created': ['warning', 'triggered', 'finding', 'Security finding'],
};

export const seenty: Sender = {
	name: 'seenty',
	label: 'Seenty',
	setUp:
		"In Seenty, go to Integrations > Notification Channels > Add Channel > Webhook. Enter the production URL from 'Webhook URLs' above, and a Signing Secret. Put the same secret in the credential, and assign the channel to your monitors.",
	authentication: { schemes: [{ header: 'X-Seenty-Signature' }] },
	// Seenty's advised key leaves out the resource, and so merges monitors that fail together.
	// One scan may report several findings for one resource in the same second.
	identities: (get) =>
		get('event_type') === 'finding.created'
			? []
			: identity(get('event_type'), get('timestamp'), get('resource.id')),
	recognizes: (get) => has(get, 'event_type', 'resource.id', 'resource.name'),
	facts(get) {
		const { severity, status, topic, words, neverResolves } = lookUp(EVENTS, get('event_type'));
		return {
			id: get('resource.id'),
			about: [topic, get('resource.id')],
			neverResolves,
			// A resource can have many findings.
			isKeyGuessed: words === undefined || topic === 'finding',
			event: get('event_type'),
			headline: words && happened(words, get('resource.name')),
			title: get('resource.name'),
			summary: get('details.error'),
			severity: severityOf(get('severity')) === 'unknown' ? severity : get('severity'),
			status,
			details: [...detailsOf(get('details'), 'error'), ['Address', get('resource.url')]],
			occurredAt: get('timestamp'),
			url: get('dashboard_url'),
		};
	},
};
