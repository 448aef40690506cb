import { identity, statusOfEvent, type Sender } from './sender';

export const shoreguard: Sender = {
	name: 'shoreguard',
	label: 'ShoreGuard',
	authentication: { schemes: [{ header: 'X-Shoreguard-Signature', prefixes: ['sha256='] }] },
	filters: ['eventTypes', 'ignoreTestEvents'],
	// approval.pending is sent once per connected viewer, each time with a new timestamp.
	identities: (get) =>
		get('event') === 'approval.pending'
			? identity(get('data.gateway'), get('data.sandbox'), get('data.draft_version'))
			: [],
	facts: (get) => ({
		id: get('data.id'),
		event: get('event'),
		summary: get('data.message', 'data.summary', 'data.reason'),
		status: statusOfEvent(get('event')),
		occurredAt: get('timestamp'),
		isTest: get('event') === 'webhook.test',
	}),
};
