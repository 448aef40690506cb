import { identity, statusOfEvent, type Sender } from './sender';

export const seenty: Sender = {
	name: 'seenty',
	label: 'Seenty',
	authentication: { schemes: [{ header: 'X-Seenty-Signature' }] },
	filters: ['severities', 'eventTypes'],
	// Seenty's advised key leaves out the resource, and so merges monitors that fail together.
	// One scan may report several findings for one resource in the same second.
	identities: (get) =>
		get('event_type') === 'finding.created'
			? []
			: identity(get('event_type'), get('timestamp'), get('resource.id')),
	facts: (get) => ({
		id: get('resource.id'),
		event: get('event_type'),
		title: get('resource.name'),
		summary: get('details.error'),
		severity: get('severity'),
		status: statusOfEvent(get('event_type')),
		occurredAt: get('timestamp'),
		url: get('dashboard_url'),
	}),
};
