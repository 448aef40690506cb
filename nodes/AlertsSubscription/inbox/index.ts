import type { Resource } from '../../shared/host/operations';
import { oncePerRun } from '../oncePerRun';
import { getAll } from './getAll';
import { markRead } from './markRead';
import { unreadCount } from './unreadCount';

export const inbox: Resource = {
	name: 'Inbox',
	value: 'inbox',
	operations: [oncePerRun(getAll), unreadCount, markRead],
};
