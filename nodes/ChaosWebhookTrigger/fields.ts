import type { INodeProperties } from 'n8n-workflow';

import { SENDERS } from '../shared/alerts/senders';
import { PINGARA_HEADER } from '../shared/alerts/senders/pingara';
import type { SpecialFilter } from '../shared/alerts/senders/sender';
import {
	chains,
	eventTypes,
	output,
	severities,
	statuses,
	subscriptionIds,
} from '../shared/host/alertForm';
import { filtersOf, notice, optionsOf, shownWhen } from '../shared/host/fields';
import { keyFieldsOfChaos, meaningOptions } from '../shared/host/namedFields';
import { customOptions, customProperties, timestampHeader } from './customFields';
import { BEFORE_1_5, SENDERS_WITH_SEVERITIES_IN_1_1, SINCE_1_2, SINCE_1_5 } from './versions';

export const sender: INodeProperties = {
	displayName: 'Sender',
	name: 'sender',
	type: 'options',
	noDataExpression: true,
	options: SENDERS.map(({ name, label }) => ({ name: label, value: name })),
	default: 'chaos',
	description:
		'The service that sends the alerts. Custom covers most that put a signature or a token in a header.',
};

export const registration: INodeProperties = {
	displayName: 'Registration',
	name: 'registration',
	type: 'options',
	noDataExpression: true,
	options: [
		{
			name: 'Manual',
			value: 'manual',
			description: 'You give Chaos the production URL and put its secret in the credential',
		},
		{
			name: 'Automatic',
			value: 'automatic',
			description:
				"Publishing sets your Chaos account's one webhook URL, and unpublishing removes it",
		},
	],
	default: 'manual',
};

export const testWith: INodeProperties = {
	displayName: 'Test With',
	name: 'testWith',
	type: 'options',
	noDataExpression: true,
	options: [
		{
			name: 'A Real Alert',
			value: 'delivery',
			description: 'Wait for one at the test URL. If none can come, you get a sample.',
		},
		{
			name: 'A Sample Alert',
			value: 'sample',
			description: 'A made-up one, at once. It needs no secret and no public address.',
		},
	],
	default: 'delivery',
	description: 'What Execute step gives. A published workflow never gets a sample.',
};

export const allowDuplicates: INodeProperties = {
	displayName: 'Allow Duplicates',
	name: 'allowDuplicates',
	type: 'boolean',
	default: false,
	description: 'Whether to run again when the sender repeats an alert',
};

export const duplicateStore: INodeProperties = {
	displayName: 'Duplicate Store',
	name: 'duplicateStore',
	type: 'options',
	noDataExpression: true,
	options: [
		{ name: 'Built-In Database', value: 'n8n', description: 'Needs no set-up' },
		{
			name: 'Redis',
			value: 'redis',
			description: 'Runs each alert only once, also with several queue workers',
		},
	],
	default: 'n8n',
	description: 'Where the trigger remembers the alerts that have run',
};

export const groupBursts: INodeProperties = {
	displayName: 'Group Bursts',
	name: 'groupBursts',
	type: 'boolean',
	default: false,
	description:
		'Whether alerts that arrive together become the items of one execution, which is much faster in a storm',
};

export const burstWait = {
	displayName: 'Burst Wait (Milliseconds)',
	name: 'burstWait',
	type: 'number',
	typeOptions: { minValue: 1, maxValue: 3000 },
	default: 50,
	description:
		'How long to wait for a further alert. A group ends after 4 seconds or 500 alerts at the latest.',
} satisfies INodeProperties;

export const ignoreTestEvents: INodeProperties = {
	displayName: 'Ignore Test Events',
	name: 'ignoreTestEvents',
	type: 'boolean',
	default: false,
	description: "Whether to skip what the sender's own test button sends",
};

export const replaceExistingWebhook: INodeProperties = {
	displayName: 'Replace Existing Webhook',
	name: 'replaceExistingWebhook',
	type: 'boolean',
	default: false,
	description:
		"Whether publishing may take over the account's webhook URL from another receiver, which then gets no alerts",
};

export const sharedHeader: INodeProperties = {
	displayName: 'Secret Header',
	name: 'sharedHeader',
	type: 'string',
	default: PINGARA_HEADER,
	description: 'The header that you set in Pingara',
};

const OPEN_LAYOUTS = SENDERS.filter((each) => each.hasOpenLayout).map(({ name }) => name);

function forSendersWithIt(field: INodeProperties): INodeProperties[] {
	const senders = SENDERS.filter((each) =>
		each.specialFilters?.includes(field.name as SpecialFilter),
	);
	return shownWhen({ '/sender': senders.map(({ name }) => name) }, field);
}

export const filters = filtersOf(
	...shownWhen(
		{ '@version': [1.1], '/sender': SENDERS_WITH_SEVERITIES_IN_1_1 },
		{ ...severities, description: undefined },
	),
	...shownWhen(SINCE_1_2, severities),
	statuses,
	eventTypes,
	...[chains, subscriptionIds].flatMap(forSendersWithIt),
);

export const options = optionsOf(
	allowDuplicates,
	duplicateStore,
	...shownWhen(BEFORE_1_5, groupBursts, ...shownWhen({ groupBursts: [true] }, burstWait)),
	...shownWhen(
		SINCE_1_5,
		{ ...groupBursts, default: true },
		{ ...burstWait, displayOptions: { hide: { groupBursts: [false] } } },
	),
	...shownWhen({ '/sender': ['chaos'] }, keyFieldsOfChaos),
	...forSendersWithIt(ignoreTestEvents),
	...shownWhen({ '/sender': ['chaos'], '/registration': ['automatic'] }, replaceExistingWebhook),
	...shownWhen({ '/sender': ['pingara'] }, sharedHeader),
	...shownWhen({ '/sender': ['grafana'] }, timestampHeader),
	...shownWhen({ '/sender': OPEN_LAYOUTS }, ...meaningOptions),
	...shownWhen({ '/sender': ['custom'] }, ...customOptions),
);

export const properties: INodeProperties[] = [
	sender,
	...shownWhen({ sender: ['chaos'] }, registration),
	...shownWhen(
		{ sender: ['chaos'], registration: ['automatic'] },
		notice(
			'oneUrlNotice',
			'A Chaos account has one webhook URL, so only one workflow can get its alerts this way, and n8n needs a public address. Chaos Inbox Trigger has neither limit.',
		),
	),
	...SENDERS.flatMap(({ name, setUp }) =>
		shownWhen(
			{ sender: [name], ...(name === 'chaos' && { registration: ['manual'] }) },
			notice(`${name}Notice`, `${setUp} Publishing fails until a credential is chosen above.`),
		),
	),
	...shownWhen({ sender: ['custom'] }, ...customProperties),
	output,
	testWith,
	filters,
	options,
];
