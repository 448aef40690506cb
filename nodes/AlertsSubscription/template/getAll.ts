import { getMany, getManyFields } from '../../shared/host/getMany';
import type { Operation } from '../../shared/host/operations';

export const getAll: Operation = {
	name: 'Get Many',
	value: 'getAll',
	action: 'Get many templates',
	description: "List Chaos's ready-made alerts",
	fields: getManyFields,
	run: (item) => getMany(item, { route: 'templates.list', field: 'templates', pagedBy: 'nothing' }),
};
