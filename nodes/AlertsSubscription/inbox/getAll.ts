import type { INodeProperties } from 'n8n-workflow';

import { filtersOf, openChoice } from '../../shared/host/fields';
import { getMany, getManyFields } from '../../shared/host/getMany';
import type { Operation } from '../../shared/host/operations';
import { simplifier, simplifyField } from '../../shared/host/simplify';
import { asBoolean, asList, asOneOf, asWholeNumber, type Reader } from '../../shared/input/values';

const readState: INodeProperties = {
	displayName: 'Read State',
	name: 'readState',
	type: 'options',
	options: [
		{ name: 'All', value: 'all' },
		{ name: 'Unread', value: 'unread' },
	],
	default: 'unread',
};

const severity = openChoice({
	displayName: 'Severities',
	name: 'severity',
	type: 'multiOptions',
	options: [
		{ name: 'Critical', value: 'critical' },
		{ name: 'Warning', value: 'warning' },
	],
	default: [],
});

const category = openChoice({
	displayName: 'Categories',
	name: 'category',
	type: 'multiOptions',
	options: [{ name: 'Wallet Activity', value: 'wallet-activity' }],
	default: [],
});

const includeArchived: INodeProperties = {
	displayName: 'Include Archived',
	name: 'includeArchived',
	type: 'boolean',
	default: false,
	description: 'Whether to list archived alerts too',
};

const offset: INodeProperties = {
	displayName: 'Offset',
	name: 'offset',
	type: 'number',
	typeOptions: { minValue: 0 },
	default: 0,
	description: 'How many alerts to skip',
};

const filters = filtersOf(readState, severity, category, includeArchived, offset);

const asKeywords: Reader<string[]> = (value, label) =>
	asList(value, label).map((word) => word.toLowerCase());

const SIMPLE = [
	'id',
	'title',
	'summary',
	'severity',
	'chain',
	'subscriptionId',
	'readState',
	'triggeredAt',
];

export const getAll: Operation = {
	name: 'Get Many',
	value: 'getAll',
	action: 'Get many inbox alerts',
	description: 'List alerts that have fired',
	fields: [...getManyFields, simplifyField, filters],
	async run(item) {
		const added = item.parameters.within(filters);
		const simplify = simplifier(item.parameters, SIMPLE);
		const query = {
			readState: added.ifAdded(readState, asOneOf(['all', 'unread'])),
			severity: added.read(severity, asKeywords),
			category: added.read(category, asKeywords),
			includeArchived: added.ifAdded(includeArchived, asBoolean),
		};
		const skip = added.ifAdded(offset, asWholeNumber(0));
		const alerts = await getMany(item, {
			route: 'inbox.list',
			field: 'events',
			pagedBy: 'offset',
			query,
			skip,
		});
		return alerts.map(simplify);
	},
};
