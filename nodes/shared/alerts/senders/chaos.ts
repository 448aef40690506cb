import { identity, type Sender } from './sender';

export const chaos: Sender = {
	name: 'chaos',
	label: 'Chaos',
	// No age limit: Chaos signs no send time, and its retries come minutes late.
	authentication: { schemes: [{ header: 'X-Chaos-Signature' }] },
	filters: ['severities', 'eventTypes', 'chains', 'subscriptionIds'],
	identities: (get) => identity(get('id')),
	facts: (get) => ({
		id: get('id'),
		event: get('alert.alert_type'),
		title: get('title'),
		summary: get('summary'),
		severity: get('severity'),
		status: get('id', 'alert') ? 'triggered' : undefined,
		occurredAt: get('triggeredAt', 'createdAt'),
		chain: get('chain', 'alert.chain'),
		subscriptionId: get('subscriptionId'),
	}),
};
