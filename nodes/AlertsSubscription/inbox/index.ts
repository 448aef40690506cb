import type { Resource } from '../../shared/host/operations';
import { getAll } from './getAll';
import { markRead } from './markRead';
import { unreadCount } from './unreadCount';

export const inbox: Resource = {
	name: 'Inbox',
	value: 'inbox',
	operations: [getAll, unreadCount, markRead],
};
