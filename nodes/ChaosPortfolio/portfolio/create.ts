import type { INodeProperties } from 'n8n-workflow';

import {
	columnChoice,
	decimalMark,
	listSource,
	optionsOf,
	shownWhen,
} from '../../shared/host/fields';
import type { Item } from '../../shared/host/itemLoop';
import type { Operation } from '../../shared/host/operations';
import { asOneOf, asText, type Reader } from '../../shared/input/values';
import { at, type Json } from '../../shared/json';
import { readHoldings, type Holding } from './holdings';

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
	type: 'string',
	typeOptions: { rows: 4 },
	required: true,
	default: '',
	placeholder: 'e.g. Symbol, Quantity\nETH, 2.5',
	description:
		'Cells or CSV pasted with their header, or rows from an earlier node. Purchase Price and Purchase Date are optional.',
};

const symbolColumn = columnChoice('Symbol', 'symbolColumn', 'Ticker');
const quantityColumn = columnChoice('Quantity', 'quantityColumn', 'Balance');
const priceColumn = columnChoice('Purchase Price', 'priceColumn', 'Price', true);
const dateColumn = columnChoice('Purchase Date', 'dateColumn', 'Date', true);

const units: INodeProperties = {
	displayName: 'Quantities Are In',
	name: 'units',
	type: 'options',
	options: [
		{ name: 'Coins', value: 'coins', description: 'Such as 2500 for 2,500 USDC' },
		{
			name: 'Raw Units',
			value: 'raw',
			description: 'Such as 2500000000 for 2,500 USDC. The list needs a Decimals column.',
		},
	],
	default: 'coins',
	description: 'For a list whose numbers do not show it themselves',
};

const options = optionsOf(
	symbolColumn,
	quantityColumn,
	priceColumn,
	dateColumn,
	decimalMark,
	units,
);

function holdingsOf({ parameters, checks, allInput }: Item): Holding[] {
	const source = parameters.read(holdingSource, asText);
	if (source === 'form') {
		return parameters.read(holdingRows, (form, label) =>
			readHoldings(at(form as Json, 'holding') ?? [], label, {
				columns: {},
				usualMark: '.',
				checks,
			}),
		);
	}
	const added = parameters.within(options);
	const [symbol, quantity, price, date] = [
		symbolColumn,
		quantityColumn,
		priceColumn,
		dateColumn,
	].map((field) => added.maybe(field, asText));
	const settings = {
		columns: { symbol, quantity, price, date },
		decimalMark: added.maybe(decimalMark, asOneOf(['.', ','])),
		units: added.maybe(units, asOneOf(['coins', 'raw'])),
		checks,
	};
	const read: Reader<Holding[]> = (list, label) => readHoldings(list, label, settings);
	return source === 'items' ? read(allInput(), 'Input') : parameters.read(holdingList, read);
}

export const create: Operation = {
	name: 'Create',
	value: 'create',
	action: 'Create a portfolio',
	description: 'Create a portfolio from holdings that you list',
	fields: [
		name,
		holdingSource,
		...shownWhen({ holdingSource: ['form'] }, holdingRows),
		...shownWhen({ holdingSource: ['list'], '@version': [1] }, { ...holdingList, default: '[]' }),
		...shownWhen({ holdingSource: ['list'], '@version': [{ _cnd: { gt: 1 } }] }, holdingList),
		...shownWhen({ holdingSource: ['list', 'items'] }, options),
	],
	source: holdingSource,
	async run(item) {
		const { parameters, client } = item;
		const body = { name: parameters.read(name, asText), holdings: holdingsOf(item) };
		return await client.record('portfolios.createManual', { body });
	},
};
