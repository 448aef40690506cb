import type { Operation } from '../../shared/host/operations';
import { asId } from '../../shared/input/values';
import { subscriptionId } from './locator';

export const get: Operation = {
	name: 'Get',
	value: 'get',
	action: 'Get a subscription',
	description: 'Retrieve one subscription',
	fields: [subscriptionId],
	run: ({ parameters, client }) =>
		client.record('subscriptions.get', { path: { id: parameters.read(subscriptionId, asId) } }),
};
