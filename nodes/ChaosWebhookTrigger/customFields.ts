import type { INodeProperties } from 'n8n-workflow';

import { notice, shownWhen } from '../shared/host/fields';
import { idField } from '../shared/host/namedFields';
import { SINCE_1_2 } from './versions';

export const verification: INodeProperties = {
	displayName: 'Verify By',
	name: 'verification',
	type: 'options',
	noDataExpression: true,
	options: [
		{
			name: 'Signature',
			value: 'signature',
			description: 'An HMAC of the body, in a header. Choose this if the sender offers it.',
		},
		{
			name: 'Bearer Token or Basic Password',
			value: 'token',
			description: "The credential's secret is the token, or the password under any user name",
		},
		{
			name: 'Fixed Header',
			value: 'header',
			description: "The credential's secret is the whole value of one header",
		},
	],
	default: 'signature',
	description: 'How the sender proves that a request is its own',
};

export const fixedHeader: INodeProperties = {
	displayName: 'Header Name',
	name: 'fixedHeader',
	type: 'string',
	required: true,
	default: 'Authorization',
	description: 'The header in which the sender puts the secret',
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
	description: 'What the sender signs when it signs a time, which may also follow the body',
} satisfies INodeProperties;

export const signedHeader: INodeProperties = {
	displayName: 'Signed Header',
	name: 'signedHeader',
	type: 'string',
	default: '',
	placeholder: 'e.g. Date',
	description:
		"Another header that the sender signs with the body. Its age is not checked, so for a Unix time use 'Timestamp Header'.",
};

export const signedHeaderFormat = {
	displayName: 'Signed Header Format',
	name: 'signedHeaderFormat',
	type: 'string',
	default: '{body}{header}',
	description: 'What the sender signs. If the header comes first, write {header}{body}.',
} satisfies INodeProperties;

export const customProperties = [
	verification,
	...shownWhen(
		{ verification: ['token', 'header'] },
		notice(
			'fixedTokenNotice',
			'A fixed token is weaker than a signature: anyone who sees one request can forge others. Use HTTPS, and a long random secret.',
		),
	),
	...shownWhen({ verification: ['header'] }, fixedHeader),
	...shownWhen(
		{ verification: ['signature'] },
		signatureHeader,
		signatureFormat,
		...shownWhen({ signatureFormat: ['digest'] }, signaturePrefix),
		signatureEncoding,
	),
];

export const customOptions = [
	idField,
	...shownWhen(
		{ '/verification': ['signature'] },
		algorithm,
		timestampFormat,
		...shownWhen(
			{ '/signatureFormat': ['digest'] },
			timestampHeader,
			signedHeader,
			signedHeaderFormat,
		),
	),
	...shownWhen(SINCE_1_2, identicalBodies),
];
