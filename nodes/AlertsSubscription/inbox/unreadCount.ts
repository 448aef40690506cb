import type { Operation } from '../../shared/host/operations';

export const unreadCount: Operation = {
	name: 'Get Unread Count',
	value: 'unreadCount',
	action: 'Count unread inbox alerts',
	description: 'Count the alerts not yet marked read',
	fields: [],
	async run({ client }) {
		const reply = await client.record('inbox.unreadCount');
		if (typeof reply.unreadCount === 'number') return reply;
		throw client.unknownShape('inbox.unreadCount', 'an object with unreadCount', reply);
	},
};
