import { identity, statusOfEvent, type Sender } from './sender';

export const PINGARA_HEADER = 'X-Pingara-Secret';

export const pingara: Sender = {
	name: 'pingara',
	label: 'Pingara',
	authentication: { sharedSecretHeader: PINGARA_HEADER },
	filters: ['eventTypes'],
	// Pingara's advised key would merge all updates of an incident, and all events without one.
	identities: (get) =>
		get('event') === 'incident.created' || get('event') === 'incident.resolved'
			? identity(get('event'), get('incident.id'))
			: identity(get('event'), get('monitor.id'), get('timestamp')),
	facts: (get) => ({
		id: get('incident.id'),
		event: get('event'),
		title: get('monitor.name'),
		summary: get('incident.errorMessage'),
		status: statusOfEvent(get('event')),
		occurredAt: get('timestamp'),
		url: get('monitor.url'),
	}),
};
