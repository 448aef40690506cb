import { statusOfEvent, type Sender } from './sender';

// Service webhooks and status-page webhooks. Later releases of both sign a timestamp, under the
// same header names as the earlier ones that do not.
const schemes = ['X-OpsKnight', 'X-Webhook'].map((family) => ({
	header: `${family}-Signature`,
	prefixes: ['sha256='],
	timestamp: { header: `${family}-Timestamp`, optional: true },
}));

export const opsknight: Sender = {
	name: 'opsknight',
	label: 'OpsKnight',
	authentication: { schemes },
	filters: ['severities', 'eventTypes', 'ignoreTestEvents'],
	facts(get) {
		const incident = (field: string) => get(`incident.${field}`, `data.${field}`);
		const event = get('event.type', 'event');
		return {
			id: incident('id'),
			event,
			title: incident('title'),
			summary: incident('description'),
			severity: incident('urgency'),
			status: statusOfEvent(event),
			occurredAt: get('event.timestamp', 'timestamp'),
			url: incident('url'),
			isTest: incident('id') === 'test-incident-id',
		};
	},
};
