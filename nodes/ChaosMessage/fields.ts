import type { INodeProperties } from 'n8n-workflow';

import { notice, optionsOf, previewFor, shownWhen } from '../shared/host/fields';

export const channel: INodeProperties = {
	displayName: 'Channel',
	name: 'channel',
	type: 'options',
	noDataExpression: true,
	options: [
		{ name: 'Discord', value: 'discord' },
		{ name: 'Email', value: 'email' },
		{ name: 'Plain Text', value: 'plain' },
		{ name: 'Slack', value: 'slack' },
		{ name: 'Telegram', value: 'telegram' },
	],
	default: 'telegram',
	description: 'Where the next node sends the message',
};

const HOW_TO_SEND = {
	telegram:
		"Add a Telegram node after this one, and drag 'text' into its Text. Leave its Parse Mode unset.",
	slack: "Add a Slack node after this one, and drag 'text' into its Message Text",
	discord: "Add a Discord node after this one, and drag 'text' into its Message",
	email:
		"Add a Send Email node after this one, and drag 'subject' into its Subject and 'html' into its HTML",
	plain: "Drag 'text' into any node that reads no markup in it, such as one that sends an SMS",
};

export const combine: INodeProperties = {
	displayName: 'Combine',
	name: 'combine',
	type: 'boolean',
	noDataExpression: true,
	default: true,
	description:
		'Whether to make one message of all input items. Many alerts become a digest, worst first.',
};

export const title: INodeProperties = {
	displayName: 'Title',
	name: 'title',
	type: 'string',
	default: '',
	placeholder: 'e.g. Morning portfolio',
	description: "A first line for the message, and an email's subject",
};

export const maxParts = {
	displayName: 'Maximum Parts',
	name: 'maxParts',
	type: 'number',
	typeOptions: { minValue: 1 },
	default: 10,
	description:
		'How many messages a long one may be split into. The last says how much did not fit.',
} satisfies INodeProperties;

export const options = optionsOf(
	title,
	...shownWhen({ '/channel': ['telegram', 'slack', 'discord'] }, maxParts),
);

export const properties: INodeProperties[] = [
	channel,
	...Object.entries(HOW_TO_SEND).flatMap(([name, text]) =>
		shownWhen({ channel: [name] }, notice(`${name}Notice`, text)),
	),
	...previewFor({ channel: ['telegram', 'slack', 'discord', 'plain'] }, 'chat'),
	...previewFor({ channel: ['email'] }, 'email'),
	combine,
	options,
];
