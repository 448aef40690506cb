import type { IExecuteFunctions, INodeExecutionData, INodeProperties } from 'n8n-workflow';

import { refuse } from '../input/values';
import { shownWhen } from './fields';
import { runItems, type ItemWork } from './itemLoop';

export interface Operation {
	name: string;
	value: string;
	action: string;
	description: string;
	fields: INodeProperties[];
	/** Its `listSource` field, if it has one. */
	source?: INodeProperties;
	run: ItemWork;
}

export interface Resource {
	name: string;
	value: string;
	/** The first is the default. */
	operations: Operation[];
}

const resourceField = { displayName: 'Resource', name: 'resource' };
const operationField = { displayName: 'Operation', name: 'operation' };

function selector(
	field: typeof resourceField,
	choices: Array<{ name: string; value: string }>,
): INodeProperties {
	const options = choices.toSorted((a, b) => a.name.localeCompare(b.name));
	return { ...field, type: 'options', noDataExpression: true, options, default: choices[0].value };
}

/** The node's whole form. The first resource is the default. */
export function propertiesOf(resources: Resource[]): INodeProperties[] {
	const formOf = ({ value, operations }: Resource) =>
		shownWhen(
			{ resource: [value] },
			selector(
				operationField,
				operations.map(({ name, value, action, description }) => ({
					name,
					value,
					action,
					description,
				})),
			),
			...operations.flatMap((operation) =>
				shownWhen({ operation: [operation.value] }, ...operation.fields),
			),
		);
	const choices = resources.map(({ name, value }) => ({ name, value }));
	return [selector(resourceField, choices), ...resources.flatMap(formOf)];
}

export async function runOperation(
	context: IExecuteFunctions,
	resources: Resource[],
): Promise<INodeExecutionData[][]> {
	const chosen = <T extends { value: string }>(field: typeof resourceField, choices: T[]): T => {
		const value = context.getNodeParameter(field.name, 0, '');
		return (
			choices.find((choice) => choice.value === value) ??
			refuse(field.displayName, 'is unknown', value)
		);
	};
	const run: ItemWork = (item) =>
		chosen(operationField, chosen(resourceField, resources).operations).run(item);
	// n8n drops the parameters that the form does not show, so only the chosen operation's is set.
	const source = resources
		.flatMap(({ operations }) => operations.flatMap((operation) => operation.source ?? []))
		.find(({ name }) => name in context.getNode().parameters);
	return await runItems(context, run, { source });
}
