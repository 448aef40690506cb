// The trigger's options that say where a body keeps its meaning. Message and Outbox read them too.
import type { INodeProperties } from 'n8n-workflow';

import { atNamedField } from '../alerts/fieldPath';
import { keyFieldAt } from '../alerts/key';
import type { FieldName, NamedFields } from '../alerts/senders/sender';
import type { Parameters } from '../input/parameters';
import { asList, asText } from '../input/values';
import type { Json } from '../json';

export const idField: INodeProperties = {
	displayName: 'ID Field',
	name: 'idField',
	type: 'string',
	default: '',
	placeholder: 'e.g. event.uuid',
	description:
		"A field of the body that is different for every event, so that a repeated one is recognized. A monitor's ID belongs in 'Key Fields'.",
};

const namedField = (displayName: string, name: string, example: string): INodeProperties => ({
	displayName,
	name,
	type: 'string',
	default: '',
	placeholder: `e.g. ${example}`,
	description: 'The name of the field in the body, with a dot between levels',
});

const titleField = namedField('Title Field', 'titleField', 'check.name');
const severityField = namedField('Severity Field', 'severityField', 'labels.level');
const statusField = namedField('Status Field', 'statusField', 'check.state');

const resolvedValues: INodeProperties = {
	displayName: 'Resolved Values',
	name: 'resolvedValues',
	type: 'string',
	default: '',
	placeholder: 'e.g. monitor.up, done',
	description:
		'The statuses or event names that mean a problem is over. Separate several with commas. Words such as ok, up and closed then count only if you list them.',
};

export const keyFields: INodeProperties = {
	displayName: 'Key Fields',
	name: 'keyFields',
	type: 'string',
	default: '',
	placeholder: 'e.g. host, check.name',
	description:
		'The fields of the body that name the thing that fails, separated by commas. Alerts with the same values are one problem, which an Outbox can calm.',
};

export const keyFieldsOfChaos: INodeProperties = {
	...keyFields,
	placeholder: 'e.g. subscriptionId',
	description:
		"Alerts with the same values in these fields are one problem, which an Outbox can calm. Write subscriptionId for each subscription's alerts.",
};

export const meaningOptions = [keyFields, titleField, severityField, statusField, resolvedValues];

const NAMED_FIELDS: Array<[FieldName, INodeProperties]> = [
	['id', idField],
	['title', titleField],
	['severity', severityField],
	['status', statusField],
];

export const readNamedFields = (options: Parameters): NamedFields => ({
	id: options.maybe(idField, asText),
	title: options.maybe(titleField, asText),
	severity: options.maybe(severityField, asText),
	status: options.maybe(statusField, asText),
	resolvedValues: options.maybe(resolvedValues, asList),
	keyFields: options.maybe(keyFields, asList),
});

/** A warning for each named field that the body lacks. */
export function missingFieldsIn(body: Json, named: NamedFields): string[] {
	const lacks = (label: string, path: string) =>
		`The body has no value in "${path}", which '${label}' names.`;
	return [
		...(named.keyFields ?? [])
			.filter((path) => keyFieldAt(body, path) === null)
			.map((path) => lacks(keyFields.displayName, path)),
		...NAMED_FIELDS.flatMap(([name, { displayName }]) => {
			const path = named[name];
			return path && (atNamedField(body, path) ?? null) === null ? lacks(displayName, path) : [];
		}),
	];
}
