// The output and filters that both triggers have.
import type { INodeProperties } from 'n8n-workflow';

import type { Filters } from '../alerts/filters';
import type { Normalized } from '../alerts/normalize';
import { asItem } from '../alerts/payload';
import type { Parameters } from '../input/parameters';
import { asList, asText } from '../input/values';
import type { JsonRecord } from '../json';

export const output: INodeProperties = {
	displayName: 'Output',
	name: 'output',
	type: 'options',
	noDataExpression: true,
	options: [
		{ name: 'Payload', value: 'payload', description: 'The alert exactly as it was sent' },
		{
			name: 'Normalized',
			value: 'normalized',
			description: 'The same fields for every sender, with the payload inside',
		},
	],
	default: 'payload',
};

export const severities: INodeProperties = {
	displayName: 'Severities',
	name: 'severities',
	type: 'multiOptions',
	options: [
		{ name: 'Critical', value: 'critical', description: 'Also high, fatal and P1' },
		{ name: 'Error', value: 'error', description: 'Also major and P2' },
		{ name: 'Info', value: 'info', description: 'Also low, P4 and routine notices' },
		{ name: 'Unknown', value: 'unknown', description: 'Any other severity, or none' },
		{ name: 'Warning', value: 'warning', description: 'Also medium, minor and P3' },
	],
	default: [],
	description:
		'An alert whose severity cannot be read passes too, and so does the resolution of one that passed',
};

export const statuses: INodeProperties = {
	displayName: 'Statuses',
	name: 'statuses',
	type: 'multiOptions',
	options: [
		{ name: 'Acknowledged', value: 'acknowledged', description: 'Someone is working on it' },
		{ name: 'Resolved', value: 'resolved', description: 'A problem has ended' },
		{ name: 'Triggered', value: 'triggered', description: 'A new alert, or one that got worse' },
		{ name: 'Updated', value: 'updated', description: 'News of a problem, or a routine notice' },
	],
	default: [],
	description: 'An alert whose status cannot be read always passes',
};

const listFilter = (displayName: string, name: string, examples: string): INodeProperties => ({
	displayName,
	name,
	type: 'string',
	default: '',
	placeholder: `e.g. ${examples}`,
	description: 'Separate several with commas. Letter case does not matter.',
});

export const eventTypes = listFilter(
	'Alert or Event Types',
	'eventTypes',
	'price_change, incident.created',
);
export const chains = listFilter('Chains', 'chains', 'ethereum, base');
export const subscriptionIds = listFilter('Subscription IDs', 'subscriptionIds', 'ua-d7309261');

/** @param hidden filters that are read as empty */
export function readFilters(added: Parameters, hidden: INodeProperties[] = []): Filters {
	const read = (filter: INodeProperties) =>
		hidden.includes(filter) ? [] : added.read(filter, asList);
	return {
		severities: read(severities),
		statuses: read(statuses),
		eventTypes: read(eventTypes),
		chains: read(chains),
		subscriptionIds: read(subscriptionIds),
	};
}

export const wantsNormalized = (parameters: Parameters): boolean =>
	parameters.read(output, asText) === 'normalized';

export const outputOf = (alert: Normalized, isNormalized: boolean): JsonRecord =>
	isNormalized ? alert : asItem(alert.payload);
