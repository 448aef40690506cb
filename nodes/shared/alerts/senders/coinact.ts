import type { Sender } from './sender';

// event.id names the market event, which two alerts may share, so it is no identity.
export const coinact: Sender = {
	name: 'coinact',
	label: 'Coinact',
	authentication: { schemes: [{ header: 'X-Signature' }] },
	filters: ['eventTypes'],
	facts: (get) => ({
		id: get('event.id'),
		event: get('event.marketEventType'),
		title: get('title'),
		summary: get('content', 'text'),
		status: get('event.marketEventType') ? 'triggered' : undefined,
		occurredAt: get('event.date'),
	}),
};
