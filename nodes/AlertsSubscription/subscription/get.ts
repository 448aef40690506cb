import type { Operation } from '../../shared/host/operations';
import { asId } from '../../shared/input/values';
import { unlessGone } from './existing/wholeList';
import { subscriptionId } from './locator';

export const get: Operation = {
	name: 'Get',
	value: 'get',
	action: 'Get a subscription',
	description: 'Retrieve one subscription',
	fields: [subscriptionId],
	async run({ parameters, client }) {
		const id = parameters.read(subscriptionId, asId);
		return await unlessGone(client, id, client.record('subscriptions.get', { path: { id } }));
	},
};
