import type { Operation } from '../../shared/host/operations';
import { asId } from '../../shared/input/values';
import { portfolioId } from '../../shared/host/portfolioLocator';

export const remove: Operation = {
	name: 'Delete',
	value: 'delete',
	action: 'Delete a portfolio',
	description: 'Delete a portfolio for good',
	fields: [portfolioId],
	run: ({ parameters, client }) =>
		client.remove('portfolios.delete', { path: { id: parameters.read(portfolioId, asId) } }),
};
