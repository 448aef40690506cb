import type { INodeProperties } from 'n8n-workflow';

import { listRecords, type Listing } from '../api/paging';
import { asBoolean, asWholeNumber } from '../input/values';
import { withoutSecrets, type JsonRecord } from '../json';
import { shownWhen } from './fields';
import type { Item } from './itemLoop';

const returnAll: INodeProperties = {
	displayName: 'Return All',
	name: 'returnAll',
	type: 'boolean',
	default: false,
	description: 'Whether to return all results or only up to a given limit',
};

export const limitField: INodeProperties = {
	displayName: 'Limit',
	name: 'limit',
	type: 'number',
	typeOptions: { minValue: 1 },
	default: 50,
	description: 'Max number of results to return',
};

export const getManyFields = [returnAll, ...shownWhen({ returnAll: [false] }, limitField)];

export async function getMany(
	{ parameters, client, checks }: Item,
	listing: Listing,
): Promise<JsonRecord[]> {
	const limit = parameters.read(returnAll, asBoolean)
		? Infinity
		: parameters.read(limitField, asWholeNumber(1));
	const { records, isCutShort } = await listRecords(client, listing, limit);
	if (isCutShort)
		checks.warn('Chaos sent the same page twice, or an empty one, so this list may be incomplete.');
	return withoutSecrets(records);
}
