import type { INodeProperties } from 'n8n-workflow';

import { optionsOf, shownWhen } from '../shared/host/fields';
import { channel, channelHelp, title } from '../shared/host/messageForm';

export { channel, title };

export const combine: INodeProperties = {
	displayName: 'Combine',
	name: 'combine',
	type: 'boolean',
	noDataExpression: true,
	default: true,
	description:
		'Whether to make one message of all input items. Many alerts become a digest, worst first.',
};

export const maxParts = {
	displayName: 'Maximum Parts',
	name: 'maxParts',
	type: 'number',
	typeOptions: { minValue: 1 },
	default: 10,
	description:
		'How many messages a long one may be split into. The last says how much did not fit. Warnings are never left out.',
} satisfies INodeProperties;

export const options = optionsOf(
	title,
	...shownWhen({ '/channel': ['telegram', 'slack', 'discord'] }, maxParts),
);

export const properties: INodeProperties[] = [channel, ...channelHelp, combine, options];
