import type { INodeProperties } from 'n8n-workflow';

import type { Listing } from '../../shared/api/paging';
import { shownWhen } from '../../shared/host/fields';
import { getMany, getManyFields } from '../../shared/host/getMany';
import type { Operation } from '../../shared/host/operations';
import type { Parameters } from '../../shared/input/parameters';
import { asId, asOneOf, asText } from '../../shared/input/values';
import { REPORTS } from './locator';

const ASSET_TYPES = {
	bond: 'Bond',
	commodity: 'Commodity',
	crypto: 'Crypto',
	derivative: 'Derivative',
	equity: 'Equity',
	etf: 'ETF',
	forex: 'Forex',
	index: 'Index',
	stock: 'Stock',
};

const filterBy: INodeProperties = {
	displayName: 'Filter By',
	name: 'filterBy',
	type: 'options',
	noDataExpression: true,
	options: [
		{ name: 'Nothing', value: 'nothing' },
		{ name: 'Tag', value: 'tag' },
		{ name: 'Asset', value: 'asset' },
	],
	default: 'nothing',
};

const tag: INodeProperties = {
	displayName: 'Tag',
	name: 'tag',
	type: 'string',
	required: true,
	default: '',
	placeholder: 'e.g. defi',
};

const assetType: INodeProperties = {
	displayName: 'Asset Type',
	name: 'assetType',
	type: 'options',
	options: Object.entries(ASSET_TYPES).map(([value, name]) => ({ name, value })),
	default: 'crypto',
};

const assetId: INodeProperties = {
	displayName: 'Asset ID',
	name: 'assetId',
	type: 'string',
	required: true,
	default: '',
	placeholder: 'e.g. ethereum',
	description: 'A name for crypto, such as bitcoin, or a ticker for stocks, such as AAPL',
};

function readListing(parameters: Parameters): Listing {
	const by = parameters.read(filterBy, asOneOf(['nothing', 'tag', 'asset']));
	if (by === 'nothing') return REPORTS;
	if (by === 'tag') return { ...REPORTS, query: { tag: parameters.read(tag, asText) } };
	const path = {
		assetType: parameters.read(assetType, asOneOf(Object.keys(ASSET_TYPES))),
		assetId: parameters.read(assetId, asId),
	};
	return { ...REPORTS, route: 'discovery.byAsset', path };
}

export const getAll: Operation = {
	name: 'Get Many',
	value: 'getAll',
	action: 'Get many research reports',
	description: 'List reports, by tag or by asset',
	fields: [
		filterBy,
		...shownWhen({ filterBy: ['tag'] }, tag),
		...shownWhen({ filterBy: ['asset'] }, assetType, assetId),
		...getManyFields,
	],
	run: (item) => getMany(item, readListing(item.parameters)),
};
