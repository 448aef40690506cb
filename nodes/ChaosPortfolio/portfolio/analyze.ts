import type { INodeProperties } from 'n8n-workflow';

import { optionsOf } from '../../shared/host/fields';
import type { Operation } from '../../shared/host/operations';
import { asId, asProse, asText } from '../../shared/input/values';
import { portfolioId } from '../../shared/host/portfolioLocator';

const query: INodeProperties = {
	displayName: 'Question',
	name: 'query',
	type: 'string',
	typeOptions: { rows: 2 },
	default: '',
	placeholder: 'e.g. How concentrated is this portfolio?',
};

const clientRequestId: INodeProperties = {
	displayName: 'Client Request ID',
	name: 'clientRequestId',
	type: 'string',
	default: '',
	description: 'Your own ID for this request',
};

const options = optionsOf(clientRequestId);

export const analyze: Operation = {
	name: 'Analyze',
	value: 'analyze',
	action: 'Analyze a portfolio',
	description: 'Start an analysis and get its session',
	fields: [portfolioId, query, options],
	run: ({ parameters, client }) =>
		client.record('portfolios.analyse', {
			path: { id: parameters.read(portfolioId, asId) },
			body: {
				query: parameters.maybe(query, asProse),
				clientRequestId: parameters.within(options).maybe(clientRequestId, asText),
			},
		}),
};
