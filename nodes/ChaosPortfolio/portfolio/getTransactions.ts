import { recordsIn } from '../../shared/api/paging';
import type { Operation } from '../../shared/host/operations';
import { asId } from '../../shared/input/values';
import { isRecord } from '../../shared/json';
import { portfolioId } from '../../shared/host/portfolioLocator';

export const getTransactions: Operation = {
	name: 'Get Transactions',
	value: 'getTransactions',
	action: 'Get portfolio transactions',
	description: "List a portfolio's transactions",
	fields: [portfolioId],
	async run({ parameters, client }) {
		const path = { id: parameters.read(portfolioId, asId) };
		const reply = await client.call('portfolios.transactions', { path });
		// The shape is unpublished, so a reply without one plain list is passed on whole.
		const found = recordsIn(reply, 'transactions') ?? (isRecord(reply) ? reply : undefined);
		if (found) return found;
		throw client.unknownShape('portfolios.transactions', 'a list or an object', reply);
	},
};
