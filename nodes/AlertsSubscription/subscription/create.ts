import { optionsOf } from '../../shared/host/fields';
import type { Operation } from '../../shared/host/operations';
import { alertFields, readAlert } from './alert';
import * as delivery from './delivery';

const options = optionsOf(delivery.webhookUrl, delivery.webhookSecret);

export const create: Operation = {
	name: 'Create',
	value: 'create',
	action: 'Create a subscription',
	description: 'Have Chaos watch for something',
	fields: [
		...alertFields,
		{ ...delivery.channels, displayName: 'Channels (In-App and Webhook by Default)' },
		options,
	],
	async run({ parameters, client, checks }) {
		const alert = readAlert(parameters, checks);
		const chosen = delivery.readChannels(parameters);
		const webhook = delivery.readOwnWebhook(parameters.within(options), client);
		// An own URL turns delivery on by itself, and is documented without channels.
		const channels = webhook && !chosen ? undefined : { ...delivery.DEFAULT_CHANNELS, ...chosen };
		return await client.record('subscriptions.create', { body: { alert, channels, webhook } });
	},
};
