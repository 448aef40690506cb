import type { INodeProperties } from 'n8n-workflow';

import { shownWhen } from '../shared/host/fields';
import { SINCE_1_2 } from './versions';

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

export const customProperties = [
	signatureHeader,
	signatureFormat,
	...shownWhen({ signatureFormat: ['digest'] }, signaturePrefix),
	signatureEncoding,
];

export const customOptions = [
	algorithm,
	idField,
	titleField,
	severityField,
	statusField,
	timestampFormat,
	...shownWhen({ '/signatureFormat': ['digest'] }, timestampHeader),
	...shownWhen(SINCE_1_2, identicalBodies),
];
