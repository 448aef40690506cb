import type { ILoadOptionsFunctions, INodeListSearchResult, INodeProperties } from 'n8n-workflow';

import { listRecords, type Listing } from '../api/paging';
import { firstText } from '../json';
import { clientOf } from './clientOf';
import { toOneLineError } from './reportFailure';

/** Chaos has no search, so the list is fetched and filtered here. Beyond this, pick by ID. */
const MAX_SEARCHED = 1000;

type Search = (this: ILoadOptionsFunctions, filter?: string) => Promise<INodeListSearchResult>;

/** A field that picks a record from a searchable list, or by ID. */
export function locator(
	displayName: string,
	name: string,
	searchListMethod: string,
): INodeProperties {
	return {
		displayName,
		name,
		type: 'resourceLocator',
		required: true,
		default: { mode: 'list', value: '' },
		modes: [
			{
				displayName: 'From List',
				name: 'list',
				type: 'list',
				typeOptions: { searchListMethod, searchable: true },
			},
			{ displayName: 'By ID', name: 'id', type: 'string' },
		],
	};
}

export function searchIn(listing: Listing): Search {
	return async function (filter = '') {
		const client = await clientOf(this);
		try {
			const { records } = await listRecords(client, listing, MAX_SEARCHED);
			const wanted = filter.trim().toLowerCase();
			const results = records.flatMap((record) => {
				const value = firstText(record.id);
				if (value === null)
					throw client.unknownShape(listing.route, 'a list of records with IDs', record);
				const name = firstText(record.name, record.title) ?? value;
				return `${name} ${value}`.toLowerCase().includes(wanted) ? [{ name, value }] : [];
			});
			return { results };
		} catch (error) {
			throw toOneLineError(this.getNode(), error, client.secrets);
		}
	};
}
