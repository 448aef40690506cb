import type { INodeProperties } from 'n8n-workflow';

import { filtersOf, notice, optionsOf, shownWhen } from '../shared/host/fields';
import type { SpecialFilter } from '../shared/alerts/senders/sender';
import { SENDERS } from '../shared/alerts/senders';
import { PINGARA_HEADER } from '../shared/alerts/senders/pingara';
import { SENDERS_WITH_SEVERITIES_IN_1_1 } from './versions';

const SINCE_1_2 = { '@version': [{ _cnd: { gte: 1.2 } }] };

export const sender: INodeProperties = {
	displayName: 'Sender',
	name: 'sender',
	type: 'options',
	noDataExpression: true,
	options: SENDERS.map(({ name, label }) => ({ name: label, value: name })),
	default: 'chaos',
	description:
		'The service that sends the alerts. Custom covers most that put an HMAC signature in a header.',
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

export const signatureFormat: INodeProperties = {
	displayName: 'Signature Format',
	name: 'signatureFormat',
	type: 'options',
	noDataExpression: true,
	options: [
		{
			name: 'Digest',
			value: 'digest',
			description:
				'The header holds the digest, or a list of them. GitHub and PagerDuty send this.',
		},
		{
			name: 'Time and Digest',
			value: 'timeAndDigest',
			description: 'The header reads t=…,v1=…. Stripe sends this.',
		},
	],
	default: 'digest',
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
		{ name: 'Critical', value: 'critical', description: 'Also high, fatal and P1' },
		{ name: 'Error', value: 'error', description: 'Also major and P2' },
		{ name: 'Info', value: 'info', description: 'Also low, P4 and routine notices' },
		{ name: 'Unknown', value: 'unknown', description: 'Any other severity, or none' },
		{ name: 'Warning', value: 'warning', description: 'Also medium, minor and P3' },
	],
	default: [],
};

export const statuses: INodeProperties = {
	displayName: 'Statuses',
	name: 'statuses',
	type: 'multiOptions',
	options: [
		{ name: 'Acknowledged', value: 'acknowledged', description: 'Someone is working on it' },
		{ name: 'Resolved', value: 'resolved', description: 'A problem has ended' },
		{ name: 'Triggered', value: 'triggered', description: 'A new alert, or one that got worse' },
		{ name: 'Updated', value: 'updated', description: 'News of a problem, or a routine notice' },
	],
	default: [],
	description: 'An alert whose status cannot be read always passes',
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

export const titleField = namedField('Title Field', 'titleField', 'check.name');
export const severityField = namedField('Severity Field', 'severityField', 'labels.level');
export const statusField = namedField('Status Field', 'statusField', 'check.state');

export const identicalBodies: INodeProperties = {
	displayName: 'Identical Bodies Are Duplicates',
	name: 'identicalBodiesAreDuplicates',
	type: 'boolean',
	default: false,
	description:
		'Whether to skip a body that came before. Turn it on only if every body has a time or an ID in it, or a second outage will be skipped too.',
};

export const algorithm: INodeProperties = {
	displayName: 'Algorithm',
	name: 'algorithm',
	type: 'options',
	options: [
		{ name: 'SHA-1', value: 'sha1' },
		{ name: 'SHA-256', value: 'sha256' },
		{ name: 'SHA-512', value: 'sha512' },
	],
	default: 'sha256',
	description: 'The hash that the sender signs with',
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
	description: 'What the sender signs when it signs a time',
} satisfies INodeProperties;

function forSendersWithIt(field: INodeProperties): INodeProperties[] {
	const senders = SENDERS.filter((each) =>
		each.specialFilters?.includes(field.name as SpecialFilter),
	);
	return shownWhen({ '/sender': senders.map(({ name }) => name) }, field);
}

export const filters = filtersOf(
	...shownWhen({ '@version': [1.1], '/sender': SENDERS_WITH_SEVERITIES_IN_1_1 }, severities),
	...shownWhen(SINCE_1_2, {
		...severities,
		description:
			'An alert whose severity cannot be read passes too, and so does the resolution of one that passed',
	}),
	statuses,
	eventTypes,
	...[chains, subscriptionIds].flatMap(forSendersWithIt),
);

export const options = optionsOf(
	allowDuplicates,
	...forSendersWithIt(ignoreTestEvents),
	...shownWhen({ '/sender': ['chaos'], '/registration': ['automatic'] }, replaceExistingWebhook),
	...shownWhen({ '/sender': ['pingara'] }, sharedHeader),
	...shownWhen(
		{ '/sender': ['custom'] },
		algorithm,
		idField,
		titleField,
		severityField,
		statusField,
		timestampFormat,
		...shownWhen({ '/signatureFormat': ['digest'] }, timestampHeader),
		...shownWhen(SINCE_1_2, identicalBodies),
	),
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
	...shownWhen(
		{ sender: ['custom'] },
		signatureHeader,
		signatureFormat,
		...shownWhen({ signatureFormat: ['digest'] }, signaturePrefix),
		signatureEncoding,
	),
	output,
	filters,
	options,
];
