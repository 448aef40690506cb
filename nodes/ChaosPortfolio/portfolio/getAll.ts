import { getMany, getManyFields } from '../../shared/host/getMany';
import type { Operation } from '../../shared/host/operations';
import { PORTFOLIOS } from '../../shared/host/portfolioLocator';

export const getAll: Operation = {
	name: 'Get Many',
	value: 'getAll',
	action: 'Get many portfolios',
	description: 'List your portfolios',
	fields: getManyFields,
	run: (item) => getMany(item, PORTFOLIOS),
};
