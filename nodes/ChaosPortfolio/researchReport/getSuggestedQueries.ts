import { listRecords } from '../../shared/api/paging';
import { limitField } from '../../shared/host/getMany';
import type { Operation } from '../../shared/host/operations';
import { asWholeNumber } from '../../shared/input/values';

export const getSuggestedQueries: Operation = {
	name: 'Get Suggested Queries',
	value: 'getSuggestedQueries',
	action: 'Get suggested queries',
	description: 'List reports with the questions they suggest',
	fields: [limitField],
	async run({ parameters, client }) {
		const limit = parameters.read(limitField, asWholeNumber(1));
		const { records } = await listRecords(
			client,
			{
				route: 'discovery.suggestedQueries',
				field: 'reports',
				pagedBy: 'nothing',
				query: { limit },
			},
			limit,
		);
		return records;
	},
};
