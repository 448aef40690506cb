import type { Operation } from '../../shared/host/operations';
import { asId } from '../../shared/input/values';
import { unlessGone } from './existing/wholeList';
import { subscriptionId } from './locator';

export const remove: Operation = {
	name: 'Delete',
	value: 'delete',
	action: 'Delete a subscription',
	description: 'Stop watching, for good',
	fields: [subscriptionId],
	async run({ parameters, client }) {
		const id = parameters.read(subscriptionId, asId);
		return await unlessGone(client, id, client.remove('subscriptions.delete', { path: { id } }));
	},
};
