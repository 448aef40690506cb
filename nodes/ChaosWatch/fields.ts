import type { INodeProperties } from 'n8n-workflow';

import { decimalMark, notice, optionsOf, shownWhen } from '../shared/host/fields';
import { storeField } from '../shared/host/storeOf';
import { FROM_1_1 } from './versions';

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
			action: 'Warn at a limit',
			description:
				'Give an alert when a row crosses a limit or gets worse, and a resolution when it is back',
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
	description: 'The name of the column to watch. Type it, or drag the column here.',
};

export const condition: INodeProperties = {
	displayName: 'Warn When It Is',
	name: 'condition',
	type: 'options',
	noDataExpression: true,
	options: [
		{ name: 'Below', value: 'below' },
		{ name: 'Above', value: 'above' },
		{ name: 'Outside a Range', value: 'outside', description: 'For a peg, such as 0.99 to 1.01' },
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

export const lowerLimit: INodeProperties = {
	...limit,
	displayName: 'Lower Limit',
	placeholder: 'e.g. 0.99',
};

export const upperLimit: INodeProperties = {
	...limit,
	displayName: 'Upper Limit',
	name: 'upperLimit',
	placeholder: 'e.g. 1.01',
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

export const furtherLimit: INodeProperties = { ...limit, placeholder: 'e.g. 1.1' };

export const furtherSeverity: INodeProperties = { ...severity, default: 'critical' };

export const levels: INodeProperties = {
	displayName: 'Further Limits',
	name: 'levels',
	type: 'fixedCollection',
	typeOptions: { multipleValues: true },
	placeholder: 'Add Limit',
	default: {},
	description: 'Each is worse than the one before it, and gives a new alert when it is crossed',
	options: [
		{ displayName: 'Further Limit', name: 'level', values: [furtherLimit, furtherSeverity] },
	],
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

export const addUp: INodeProperties = {
	displayName: 'Add Up',
	name: 'addUp',
	type: 'boolean',
	default: true,
	description:
		'Whether to watch the total of the rows. There is no total while a row or a wallet cannot be read.',
};

export const label: INodeProperties = {
	displayName: 'Label',
	name: 'label',
	type: 'string',
	default: '',
	placeholder: 'e.g. Treasury on Aave',
	description: 'What messages call the thing that is watched',
};

export const noneValues: INodeProperties = {
	displayName: 'Values That Mean None',
	name: 'noneValues',
	type: 'string',
	default: '',
	placeholder: 'e.g. -1, null',
	description:
		'They mean that there is nothing to watch, as for a loan that is repaid. Write "empty" for an empty cell, and "missing" for a row that has left the list.',
};

export const remindMinutes: INodeProperties = {
	displayName: 'Remind Every (Minutes)',
	name: 'remindMinutes',
	type: 'number',
	typeOptions: { minValue: 0 },
	default: 60,
	description:
		'Repeats an open warning, or that the value cannot be read. A reminder comes with a run, so not more often than the schedule.',
};

export const showColumns: INodeProperties = {
	displayName: 'Show Columns',
	name: 'showColumns',
	type: 'string',
	requiresDataPath: 'multiple',
	default: '',
	placeholder: 'e.g. Debt, Link',
	description: 'Other columns of the row, for its message',
};

export const severityOfChanges: INodeProperties = { ...severity, default: 'critical' };

export const options = optionsOf(
	keyColumns,
	decimalMark,
	isPartial,
	storeField,
	...shownWhen(FROM_1_1, addUp, label, noneValues, showColumns),
	...shownWhen({ ...FROM_1_1, '/operation': ['limit'] }, remindMinutes),
	...shownWhen({ ...FROM_1_1, '/operation': ['changes'] }, severityOfChanges),
);

export const properties: INodeProperties[] = [
	operation,
	...shownWhen({ operation: ['changes'] }, valueColumn, minimumChange),
	...shownWhen(
		{ operation: ['limit'] },
		{ ...valueColumn, default: '' },
		...shownWhen({ '@version': [1] }, { ...condition, options: condition.options?.slice(0, 2) }),
		...shownWhen(FROM_1_1, condition),
		{ ...limit, displayOptions: { hide: { condition: ['outside'] } } },
		...shownWhen({ condition: ['outside'] }, lowerLimit, upperLimit),
		severity,
		...shownWhen(FROM_1_1, levels),
		margin,
	),
	notice(
		'outboxNotice',
		'Add Chaos Outbox next, which sees that the news is sent. To hear when no rows come, open Settings in the node before this one: turn on Always Output Data, and set On Error to Continue.',
	),
	options,
];
