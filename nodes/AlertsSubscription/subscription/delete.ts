import type { Operation } from '../../shared/host/operations';
import { asId } from '../../shared/input/values';
import { subscriptionId } from './locator';

export const remove: Operation = {
	name: 'Delete',
	value: 'delete',
	action: 'Delete a subscription',
	description: 'Stop watching, for good',
	fields: [subscriptionId],
	run: ({ parameters, client }) =>
		client.remove('subscriptions.delete', { path: { id: parameters.read(subscriptionId, asId) } }),
};
