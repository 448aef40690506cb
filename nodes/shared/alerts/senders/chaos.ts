import { at, firstText } from '../../json';
import { withKeyFields } from '../key';
import { listOf, withUnit } from '../wording';
import { has, identity, type Sender } from './sender';

export const chaos: Sender = {
	name: 'chaos',
	label: 'Chaos',
	setUp:
		"Give Chaos the production URL from 'Webhook URLs' above: in a workflow of its own, run Alerts Subscription > Set URL. Put the secret that you get in the credential's 'Webhook Secret'. An account has one such URL.",
	// No age limit: Chaos signs no send time, and its retries come minutes late.
	authentication: { schemes: [{ header: 'X-Chaos-Signature' }] },
	specialFilters: ['chains', 'subscriptionIds'],
	neverResolves: true,
	identities: (get) => identity(get('id')),
	recognizes: (get) =>
		has(get, 'title') &&
		['subscriptionId', 'alert.alert_type', 'triggeredAt'].some((path) => has(get, path)),
	facts: (get, named) => ({
		id: get('id'),
		...withKeyFields({ about: [get('id')] }, get.payload, named?.keyFields),
		event: get('alert.alert_type'),
		headline: get('title'),
		title: get('title'),
		summary: get('summary'),
		severity: get('severity'),
		status: get('id', 'alert', 'title') ? 'triggered' : undefined,
		details: listOf(get('evidence.dataPoints')).map((point) => [
			firstText(at(point, 'label')),
			withUnit(at(point, 'value'), at(point, 'unit')),
		]),
		occurredAt: get('triggeredAt', 'createdAt'),
		// Chaos shows this field only as null, so both forms are guesses.
		url: get('evidence.sourceLinks.0.url', 'evidence.sourceLinks.0'),
		chain: get('chain', 'alert.chain'),
		subscriptionId: get('subscriptionId'),
	}),
};
