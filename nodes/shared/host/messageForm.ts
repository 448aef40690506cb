// The fields that Message and Outbox share.
import type { INodeProperties } from 'n8n-workflow';

import { notice, previewFor, shownWhen } from './fields';

export const channel = {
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
} satisfies INodeProperties;

const HOW_TO_SEND = {
	telegram:
		"Add a Telegram node after this one, and drag 'text' into its Text. Leave its Parse Mode unset.",
	slack: "Add a Slack node after this one, and drag 'text' into its Message Text",
	discord: "Add a Discord node after this one, and drag 'text' into its Message",
	email:
		"Add a Send Email node after this one, and drag 'subject' into its Subject and 'html' into its HTML",
	plain: "Drag 'text' into any node that reads no markup in it, such as one that sends an SMS",
};

export const channelHelp: INodeProperties[] = [
	...Object.entries(HOW_TO_SEND).flatMap(([name, text]) =>
		shownWhen({ channel: [name] }, notice(`${name}Notice`, text)),
	),
	...previewFor({ channel: ['telegram', 'slack', 'discord', 'plain'] }, 'chat'),
	...previewFor({ channel: ['email'] }, 'email'),
];

export const title: INodeProperties = {
	displayName: 'Title',
	name: 'title',
	type: 'string',
	default: '',
	placeholder: 'e.g. Morning portfolio',
	description: "A first line for the message, and an email's subject",
};
