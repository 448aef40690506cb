import type { INodeProperties } from 'n8n-workflow';

import { filtersOf, notice, optionsOf, shownWhen } from '../shared/host/fields';
import type { FilterName } from '../shared/alerts/senders/sender';
import { SENDERS } from '../shared/alerts/senders';
import { PINGARA_HEADER } from '../shared/alerts/senders/pingara';

export const sender: INodeProperties = {
	displayName: 'Sender',
	name: 'sender',
	type: 'options',
	noDataExpression: true,
	options: SENDERS.map(({ name, label }) => ({ name: label, value: name })),
	default: 'chaos',
	description: 'The service that sends the alerts. Custom covers any that signs with HMAC-SHA256.',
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

export const signatureHeader: INodeProperties = {
	displayName: 'Signature Header',
	name: 'signatureHeader',
	type: 'string',
	required: true,
	default: '',
	placeholder: 'e.g. X-Hub-Signature-256',
};

export const signaturePrefix: INodeProperties = {
	displayName: 'Signature Prefix',
	name: 'signaturePrefix',
	type: 'string',
	default: '',
	placeholder: 'e.g. sha256=',
	description: 'Any text that stands before the digest in the header',
};

export const signatureEncoding: INodeProperties = {
	displayName: 'Signature Encoding',
	name: 'signatureEncoding',
	type: 'options',
	options: [
		{ name: 'Hex', value: 'hex' },
		{ name: 'Base64', value: 'base64' },
	],
	default: 'hex',
};

export const output: INodeProperties = {
	displayName: 'Output',
	name: 'output',
	type: 'options',
	noDataExpression: true,
	options: [
		{ name: 'Payload', value: 'payload', description: 'The alert exactly as it was sent' },
		{
			name: 'Normalized',
			value: 'normalized',
			description: 'The same fields for every sender, with the payload inside',
		},
	],
	default: 'payload',
};

export const severities: INodeProperties = {
	displayName: 'Severities',
	name: 'severities',
	type: 'multiOptions',
	options: [
		{ name: 'Critical', value: 'critical', description: 'Also high' },
		{ name: 'Error', value: 'error', description: 'Also major' },
		{ name: 'Info', value: 'info', description: 'Also low' },
		{ name: 'Unknown', value: 'unknown', description: 'Any other severity, or none' },
		{ name: 'Warning', value: 'warning', description: 'Also medium and minor' },
	],
	default: [],
};

const listFilter = (displayName: string, name: string, examples: string): INodeProperties => ({
	displayName,
	name,
	type: 'string',
	default: '',
	placeholder: `e.g. ${examples}`,
	description: 'Separate several with commas. Letter case does not matter.',
});

export const eventTypes = listFilter(
	'Alert or Event Types',
	'eventTypes',
	'price_change, incident.created',
);
export const chains = listFilter('Chains', 'chains', 'ethereum, base');
export const subscriptionIds = listFilter('Subscription IDs', 'subscriptionIds', 'ua-d7309261');

export const allowDuplicates: INodeProperties = {
	displayName: 'Allow Duplicates',
	name: 'allowDuplicates',
	type: 'boolean',
	default: false,
	description: 'Whether to run again when the sender repeats an alert',
};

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

export const idField: INodeProperties = {
	displayName: 'ID Field',
	name: 'idField',
	type: 'string',
	default: '',
	placeholder: 'e.g. event.uuid',
	description:
		'A body field that is different for every event. Without it, only identical bodies count as copies.',
};

export const timestampHeader: INodeProperties = {
	displayName: 'Timestamp Header',
	name: 'timestampHeader',
	type: 'string',
	default: '',
	placeholder: 'e.g. X-Timestamp',
	description: 'The header with a signed Unix time. More than five minutes off is refused.',
};

export const timestampFormat = {
	displayName: 'Timestamp Signing Format',
	name: 'timestampFormat',
	type: 'string',
	default: '{timestamp}.{body}',
	description: "What the sender signs when there is a 'Timestamp Header'",
} satisfies INodeProperties;

function forSendersWithIt(field: INodeProperties): INodeProperties[] {
	const senders = SENDERS.filter((each) => each.filters.includes(field.name as FilterName));
	return shownWhen({ '/sender': senders.map(({ name }) => name) }, field);
}

export const filters = filtersOf(
	...[severities, eventTypes, chains, subscriptionIds].flatMap(forSendersWithIt),
);

export const options = optionsOf(
	allowDuplicates,
	...forSendersWithIt(ignoreTestEvents),
	...shownWhen({ '/sender': ['chaos'], '/registration': ['automatic'] }, replaceExistingWebhook),
	...shownWhen({ '/sender': ['pingara'] }, sharedHeader),
	...shownWhen({ '/sender': ['custom'] }, idField, timestampHeader, timestampFormat),
);

export const properties: INodeProperties[] = [
	sender,
	...shownWhen({ sender: ['chaos'] }, registration),
	{
		...notice(
			'urlNotice',
			"Give the sender the production URL under 'Webhook URLs' above, and put its secret in the credential",
		),
		displayOptions: { hide: { registration: ['automatic'], sender: ['pingara'] } },
	},
	...shownWhen(
		{ sender: ['pingara'] },
		notice(
			'pingaraNotice',
			'Pingara signs nothing, so this check is weaker: anyone who sees one request can forge others. Give it the HTTPS production URL, and have it send the secret as a header, Bearer token or Basic password.',
		),
	),
	...shownWhen({ sender: ['custom'] }, signatureHeader, signaturePrefix, signatureEncoding),
	output,
	filters,
	options,
];
