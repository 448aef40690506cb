// The trigger's options that say where a body keeps its meaning. Message and Outbox read them too.
import type { INodeProperties } from 'n8n-workflow';

import type { NamedFields } from '../alerts/senders/sender';
import type { Parameters } from '../input/parameters';
import { asList, asText } from '../input/values';

export const idField: INodeProperties = {
	displayName: 'ID Field',
	name: 'idField',
	type: 'string',
	default: '',
	placeholder: 'e.g. event.uuid',
	description:
		'A field of the body that is different for every event, so that a repeated one is recognized',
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

export const meaningOptions = [titleField, severityField, statusField, resolvedValues];

export const readNamedFields = (options: Parameters): NamedFields => ({
	id: options.maybe(idField, asText),
	title: options.maybe(titleField, asText),
	severity: options.maybe(severityField, asText),
	status: options.maybe(statusField, asText),
	resolvedValues: options.maybe(resolvedValues, asList),
});
