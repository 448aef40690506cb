import type { Operation } from '../../shared/host/operations';

export const remove: Operation = {
	name: 'Remove',
	value: 'remove',
	action: 'Remove the webhook URL',
	description: 'Stop webhook deliveries for the whole account',
	fields: [],
	run: ({ client }) => client.remove('contacts.removeWebhook'),
};
