import { getMany, getManyFields } from '../../shared/host/getMany';
import type { Operation } from '../../shared/host/operations';
import { SUBSCRIPTIONS } from './locator';

export const getAll: Operation = {
	name: 'Get Many',
	value: 'getAll',
	action: 'Get many subscriptions',
	description: 'List what Chaos is watching',
	fields: getManyFields,
	run: (item) => getMany(item, SUBSCRIPTIONS),
};
