import type { IDisplayOptions, INodeProperties } from 'n8n-workflow';

/** Copies of the fields that show only when other parameters have the given values. */
export function shownWhen(
	show: NonNullable<IDisplayOptions['show']>,
	...fields: INodeProperties[]
): INodeProperties[] {
	return fields.map((field) => ({
		...field,
		displayOptions: { ...field.displayOptions, show: { ...show, ...field.displayOptions?.show } },
	}));
}

/** A group of optional fields, in the alphabetical order n8n's own nodes use. */
export function collection(
	displayName: string,
	name: string,
	placeholder: string,
	fields: INodeProperties[],
): INodeProperties {
	const options = fields.toSorted((a, b) => a.displayName.localeCompare(b.displayName));
	return { displayName, name, type: 'collection', placeholder, default: {}, options };
}

export const optionsOf = (...fields: INodeProperties[]): INodeProperties =>
	collection('Options', 'options', 'Add Option', fields);

export const filtersOf = (...fields: INodeProperties[]): INodeProperties =>
	collection('Filters', 'filters', 'Add Filter', fields);

export function notice(name: string, text: string): INodeProperties {
	return { displayName: text, name, type: 'notice', default: '' };
}

/** For lists whose full set of values Chaos has not published. */
export function openChoice(field: INodeProperties): INodeProperties {
	const custom = 'For a value that is not listed, switch to Expression and type it.';
	const description = field.description ? `${field.description}. ${custom}` : custom;
	return { ...field, description, allowArbitraryValues: true };
}

export const chainField = openChoice({
	displayName: 'Chain',
	name: 'chain',
	type: 'options',
	options: [
		{ name: 'Arbitrum', value: 'arbitrum' },
		{ name: 'Base', value: 'base' },
		{ name: 'Ethereum', value: 'ethereum' },
		{ name: 'Optimism', value: 'optimism' },
	],
	default: 'ethereum',
});

/** Chooses between rows in the form, one list, and the node's input. */
export function listSource(
	displayName: string,
	name: string,
	usual = { name: 'Enter Below', value: 'form' },
): INodeProperties {
	const options = [
		usual,
		{ name: 'List', value: 'list', description: 'Pasted, or mapped from an earlier node' },
		{
			name: 'All Input Items',
			value: 'items',
			description: 'The rows of a Sheets or Extract From File node, taken together',
		},
	];
	const field = { displayName, name, noDataExpression: true, default: usual.value };
	return { ...field, type: 'options', options };
}

/** The editor picks a node's field preview by its resource, so this stands in for one. */
export const previewFor = (
	show: NonNullable<IDisplayOptions['show']>,
	name: string,
): INodeProperties[] =>
	shownWhen(show, { displayName: 'Resource', name: 'resource', type: 'hidden', default: name });

/** An option that names one of a list's columns. */
export const columnChoice = (
	title: string,
	name: string,
	example: string,
	isOptional = false,
): INodeProperties => ({
	displayName: `${title} Column`,
	name,
	type: 'string',
	default: '',
	placeholder: `e.g. ${example}`,
	description: `The header of that column, if it is not found by itself${isOptional ? '. Write "none" to use no column.' : ''}`,
});

export const decimalMark: INodeProperties = {
	displayName: 'Decimal Mark',
	name: 'decimalMark',
	type: 'options',
	options: [
		{ name: 'Point (1,234.5)', value: '.' },
		{ name: 'Comma (1.234,5)', value: ',' },
	],
	default: '.',
	description: 'For a list whose numbers do not show it themselves',
};
