import type { INodeProperties } from 'n8n-workflow';

import { decimalMark, notice, optionsOf, shownWhen } from '../shared/host/fields';
import { storeField } from '../shared/host/storeOf';

export const operation: INodeProperties = {
	displayName: 'Operation',
	name: 'operation',
	type: 'options',
	noDataExpression: true,
	options: [
		{
			name: 'Changes',
			value: 'changes',
			action: 'Report what changed',
			description: 'Pass on the rows that differ from what was last reported',
		},
		{
			name: 'Limit',
			value: 'limit',
			action: 'Warn once at a limit',
			description: 'Give an alert when a row crosses a limit, and a resolution when it is back',
		},
	],
	default: 'changes',
};

export const valueColumn: INodeProperties = {
	displayName: 'Value Column',
	name: 'valueColumn',
	type: 'string',
	required: true,
	requiresDataPath: 'single',
	default: 'quantity',
	placeholder: 'e.g. Health Factor',
	description: 'The name of the column with the number to watch. Type it, or drag the column here.',
};

export const condition: INodeProperties = {
	displayName: 'Warn When It Is',
	name: 'condition',
	type: 'options',
	noDataExpression: true,
	options: [
		{ name: 'Below', value: 'below' },
		{ name: 'Above', value: 'above' },
	],
	default: 'below',
};

export const limit: INodeProperties = {
	displayName: 'Limit',
	name: 'limit',
	type: 'string',
	required: true,
	default: '',
	placeholder: 'e.g. 1.3',
};

export const margin: INodeProperties = {
	displayName: 'Margin',
	name: 'margin',
	type: 'string',
	default: '',
	placeholder: 'e.g. 0.05 or 5%',
	description:
		'How far the value must come back past the limit to count as resolved. It keeps a value that hovers there from warning you again and again.',
};

export const severity: INodeProperties = {
	displayName: 'Severity',
	name: 'severity',
	type: 'options',
	options: [
		{ name: 'Critical', value: 'critical' },
		{ name: 'Error', value: 'error' },
		{ name: 'Warning', value: 'warning' },
		{ name: 'Info', value: 'info' },
	],
	default: 'warning',
	description: "By default, only Critical and Error pass an Outbox's quiet hours",
};

export const minimumChange: INodeProperties = {
	displayName: 'Minimum Change',
	name: 'minimumChange',
	type: 'string',
	default: '',
	placeholder: 'e.g. 0.5 or 5%',
	description:
		'Smaller changes are not reported. They add up, as this is measured from the value that was last reported.',
};

export const keyColumns: INodeProperties = {
	displayName: 'Naming Columns',
	name: 'keyColumns',
	type: 'string',
	requiresDataPath: 'multiple',
	default: '',
	placeholder: 'e.g. Wallet, Asset',
	description: 'The columns that tell one row from another, if those that the node picks are wrong',
};

export const isPartial: INodeProperties = {
	displayName: 'Rows Come a Few at a Time',
	name: 'isPartial',
	type: 'boolean',
	default: false,
	description:
		'Whether each run brings only some of the rows, as a webhook does. A row that is missing is then not reported.',
};

export const options = optionsOf(keyColumns, decimalMark, isPartial, storeField);

export const properties: INodeProperties[] = [
	operation,
	...shownWhen({ operation: ['changes'] }, valueColumn, minimumChange),
	...shownWhen(
		{ operation: ['limit'] },
		{ ...valueColumn, default: '' },
		condition,
		limit,
		margin,
		severity,
	),
	notice(
		'outboxNotice',
		'News is given only once, so add Chaos Outbox next, which sees that it is sent. To hear when no rows come, open Settings in the node before this one: turn on Always Output Data, and set On Error to Continue.',
	),
	options,
];
