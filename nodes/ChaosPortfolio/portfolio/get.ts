import type { Operation } from '../../shared/host/operations';
import { asId } from '../../shared/input/values';
import { portfolioId } from '../../shared/host/portfolioLocator';

export const get: Operation = {
	name: 'Get',
	value: 'get',
	action: 'Get a portfolio',
	description: 'Retrieve one portfolio',
	fields: [portfolioId],
	run: ({ parameters, client }) =>
		client.record('portfolios.get', { path: { id: parameters.read(portfolioId, asId) } }),
};
