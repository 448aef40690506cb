import type { Scheme } from '../scheme';
import { nestedFacts } from './nestedFacts';
import type { Sender } from './sender';

// Svix sends the same under its own name.
const schemes = ['webhook', 'svix'].map((family): Scheme => ({
	header: `${family}-signature`,
	prefixes: ['v1,'],
	isList: true,
	encoding: 'base64',
	timestamp: { header: `${family}-timestamp` },
	idHeader: `${family}-id`,
	secretIsBase64: true,
}));

export const standardWebhooks: Sender = {
	name: 'standardWebhooks',
	label: 'Standard Webhooks',
	setUp:
		"Add the production URL from 'Webhook URLs' above as an endpoint in the sender's webhook settings. Put its signing secret, which begins with whsec_, in the credential.",
	authentication: { schemes },
	hasOpenLayout: true,
	facts: nestedFacts,
};
