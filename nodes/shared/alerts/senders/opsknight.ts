import { wordOf } from '../severity';
import { statusOfEvent } from '../status';
import { asLabel, happened, inWords } from '../wording';
import { has, type Sender } from './sender';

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
	setUp:
		"In OpsKnight, go to Settings > Status Page > Webhooks > Add Webhook, and enter the production URL from 'Webhook URLs' above. Put that webhook's secret in the credential. If the form does not show it, GET /api/status-page/webhooks does.",
	authentication: { schemes },
	specialFilters: ['ignoreTestEvents'],
	recognizes: (get) =>
		has(get, 'event') && (has(get, 'incident.urgency') || has(get, 'data.urgency')),
	facts(get) {
		const incident = (field: string) => get(`incident.${field}`, `data.${field}`);
		const event = get('event.type', 'event');
		// A service webhook's event leaves out the word "incident".
		const name = get('event.type') === undefined ? asLabel(event) : `Incident ${inWords(event)}`;
		const isSlaWarning = wordOf(event) === 'warning';
		const isPlanned = wordOf(event) === 'maintenance.scheduled';
		const isTest = incident('id') === 'test-incident-id';
		const what = isTest ? 'A test from OpsKnight' : isSlaWarning ? 'SLA at risk' : name;
		return {
			id: incident('id'),
			about: [incident('id')],
			event,
			headline: happened(what, incident('title')),
			title: incident('title'),
			summary: incident('description'),
			isSummaryOfStart: true,
			severity: isPlanned ? 'info' : (incident('urgency') ?? incident('priority')),
			status:
				isSlaWarning || isPlanned || wordOf(event) === 'status.changed'
					? 'updated'
					: statusOfEvent(event),
			details: [
				['Service', incident('service')],
				['State', asLabel(incident('status'))],
				['Priority', incident('priority')],
				['Assigned to', incident('assignee')],
			],
			occurredAt: get('event.timestamp', 'timestamp'),
			url: incident('url'),
			isTest,
		};
	},
};
