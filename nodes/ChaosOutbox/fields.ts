import type { INodeProperties } from 'n8n-workflow';

import { notice, optionsOf, shownWhen } from '../shared/host/fields';
import * as messageForm from '../shared/host/messageForm';
import { storeField } from '../shared/host/storeOf';
import { CHANNEL_NAMES } from '../shared/message/message';

export const channel: INodeProperties = {
	...messageForm.channel,
	options: [
		...messageForm.channel.options,
		{
			name: 'Unchanged Items',
			value: 'items',
			description: 'One at a time, for a ticket system or an HTTP call',
		},
	],
};

export const to: INodeProperties = {
	displayName: 'To',
	name: 'to',
	type: 'string',
	default: '',
	placeholder: 'e.g. 123456789',
	description:
		"Who gets the message. Drag the output's 'to' into the next node's Chat ID or the like. With an expression, each recipient gets only their own alerts.",
};

export const { title } = messageForm;

export const cooldownMinutes = {
	displayName: 'Cooldown (Minutes)',
	name: 'cooldownMinutes',
	type: 'number',
	noDataExpression: true,
	typeOptions: { minValue: 0 },
	default: 0,
	description:
		'How long repeats of a problem wait, and how long its end must hold before it is told. A new or worse problem goes at once.',
} satisfies INodeProperties;

export const quietFrom: INodeProperties = {
	displayName: 'Quiet From',
	name: 'quietFrom',
	type: 'string',
	noDataExpression: true,
	default: '',
	placeholder: 'e.g. 22:00',
	hint: "Critical, Error and Unknown alerts still come, unless you change 'Urgent Severities'. A price alert may be only a Warning, and then it waits.",
	description:
		"From this time, in the workflow's time zone, only urgent alerts are sent. The rest come afterwards, as one digest.",
};

export const quietUntil: INodeProperties = {
	displayName: 'Quiet Until',
	name: 'quietUntil',
	type: 'string',
	noDataExpression: true,
	default: '',
	placeholder: 'e.g. 7:00',
	hint: "Both times go by the Timezone in the workflow's Settings. n8n's default is New York.",
	description: 'When the quiet hours end',
};

export const urgentSeverities = {
	displayName: 'Urgent Severities',
	name: 'urgentSeverities',
	type: 'multiOptions',
	noDataExpression: true,
	options: [
		{ name: 'Critical', value: 'critical' },
		{ name: 'Error', value: 'error' },
		{ name: 'Info', value: 'info' },
		{ name: 'Unknown', value: 'unknown' },
		{ name: 'Warning', value: 'warning' },
	],
	default: ['critical', 'error', 'unknown'],
	description: 'These alerts, and their resolutions, are sent in quiet hours too',
} satisfies INodeProperties;

export const giveUpHours = {
	displayName: 'Give Up After (Hours)',
	name: 'giveUpHours',
	type: 'number',
	noDataExpression: true,
	default: 24,
	description:
		'How long to keep trying. Then an execution fails that holds the alerts, and the next message says how many there were.',
} satisfies INodeProperties;

export const filterIsMeant: INodeProperties = {
	displayName: 'Later Nodes May Drop Messages',
	name: 'filterIsMeant',
	type: 'boolean',
	noDataExpression: true,
	default: false,
	description:
		'Whether a Filter or an If after this node is meant to stop some messages. One message may hold several alerts, so it is safer to filter before this node.',
};

export const maxLength = {
	displayName: 'Longest Message (Characters)',
	name: 'maxLength',
	type: 'number',
	noDataExpression: true,
	typeOptions: { minValue: 140 },
	default: 1600,
	description: 'A longer text is sent in numbered parts. Many SMS services take 1,600 characters.',
} satisfies INodeProperties;

export const silenceMinutes = {
	displayName: 'Warn of Silence After (Minutes)',
	name: 'silenceMinutes',
	type: 'number',
	noDataExpression: true,
	default: 15,
	hint: 'Choose at least twice the time between two checks',
	description:
		'Tells you, with the cause, when an Inbox Trigger or a Watch in this workflow has had no good check for this long, and when it works again',
} satisfies INodeProperties;

export const checkInAt: INodeProperties = {
	displayName: 'Daily Check-In At',
	name: 'checkInAt',
	type: 'string',
	noDataExpression: true,
	default: '',
	placeholder: 'e.g. 9:00',
	hint: "This goes by the Timezone in the workflow's Settings. n8n's default is New York.",
	description:
		'One message a day that says what was checked and sent, and which problems are open. If it does not come, something is broken.',
};

export const heartbeatUrl: INodeProperties = {
	displayName: 'Heartbeat URL',
	name: 'heartbeatUrl',
	type: 'string',
	typeOptions: { password: true },
	noDataExpression: true,
	default: '',
	placeholder: 'e.g. https://hc-ping.com/your-check',
	description:
		'Called once a minute while all works. A monitor such as Healthchecks.io or Uptime Kuma then tells you when the calls stop, also if n8n is down.',
};

export const noticesTo: INodeProperties = {
	displayName: 'Notices To',
	name: 'noticesTo',
	type: 'string',
	noDataExpression: true,
	default: '',
	placeholder: 'e.g. 123456789',
	description:
		"Who gets the daily check-in and the warnings of silence. It is needed if 'To' is an expression.",
};

export const fallbackMinutes = {
	displayName: 'Not Delivered After (Minutes)',
	name: 'fallbackMinutes',
	type: 'number',
	noDataExpression: true,
	default: 10,
	description:
		'When sending has failed for this long, the alerts also leave by the output Not Delivered. Connect a second Outbox for another channel there.',
} satisfies INodeProperties;

export const options = optionsOf(
	to,
	filterIsMeant,
	...shownWhen({ '/channel': ['plain'] }, maxLength),
	giveUpHours,
	storeField,
	silenceMinutes,
	checkInAt,
	heartbeatUrl,
	noticesTo,
	...shownWhen({ '@version': [{ _cnd: { gte: 1.1 } }] }, fallbackMinutes),
	...shownWhen(
		{ '/channel': CHANNEL_NAMES },
		title,
		cooldownMinutes,
		quietFrom,
		quietUntil,
		urgentSeverities,
	),
);

export const properties: INodeProperties[] = [
	channel,
	...messageForm.channelHelp,
	...shownWhen(
		{ channel: ['items'] },
		notice('itemsNotice', 'Add the node that creates the ticket or makes the call after this one'),
	),
	...shownWhen(
		{ channel: ['discord'] },
		notice(
			'discordWaitNotice',
			"With a webhook, turn on the Discord node's option Wait. Without it, Discord does not report a lost message.",
		),
	),
	notice(
		'pitfallsNotice',
		'Each message is sent in an execution of its own, which begins here. So later nodes cannot refer to a node before this one.',
	),
	options,
];
