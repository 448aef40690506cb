import type { INodeProperties } from 'n8n-workflow';

import { listSource, shownWhen } from '../../shared/host/fields';
import { at, type Json } from '../../shared/json';
import type { Operation } from '../../shared/host/operations';
import { asText } from '../../shared/input/values';
import { asHoldings } from './holdings';

const name: INodeProperties = {
	displayName: 'Name',
	name: 'name',
	type: 'string',
	required: true,
	default: '',
	placeholder: 'e.g. Treasury',
};

const holdingSource = listSource('Holdings Source', 'holdingSource');

const holdingRows: INodeProperties = {
	displayName: 'Holdings',
	name: 'holdings',
	type: 'fixedCollection',
	typeOptions: { multipleValues: true },
	placeholder: 'Add Holding',
	default: {},
	options: [
		{
			displayName: 'Holding',
			name: 'holding',
			values: [
				{
					displayName: 'Symbol',
					name: 'symbol',
					type: 'string',
					default: '',
					placeholder: 'e.g. ETH',
				},
				{
					displayName: 'Quantity',
					name: 'quantity',
					type: 'string',
					default: '',
					placeholder: 'e.g. 2.5',
				},
				{
					displayName: 'Purchase Price',
					name: 'purchasePrice',
					type: 'string',
					default: '',
					placeholder: 'e.g. 2,200',
				},
				{ displayName: 'Purchase Date', name: 'purchaseDate', type: 'dateTime', default: '' },
			],
		},
	],
};

const holdingList: INodeProperties = {
	displayName: 'Holdings List',
	name: 'holdingList',
	type: 'json',
	required: true,
	default: '[]',
	hint: 'Rows with symbol and quantity, and optionally purchasePrice and purchaseDate',
};

export const create: Operation = {
	name: 'Create',
	value: 'create',
	action: 'Create a portfolio',
	description: 'Create a portfolio from holdings that you list',
	fields: [
		name,
		holdingSource,
		...shownWhen({ holdingSource: ['form'] }, holdingRows),
		...shownWhen({ holdingSource: ['list'] }, holdingList),
	],
	async run({ parameters, client }) {
		const holdings =
			parameters.read(holdingSource, asText) === 'list'
				? parameters.read(holdingList, asHoldings)
				: parameters.read(holdingRows, (form, label) =>
						asHoldings(at(form as Json, 'holding') ?? [], label),
					);
		const body = { name: parameters.read(name, asText), holdings };
		return await client.record('portfolios.createManual', { body });
	},
};
