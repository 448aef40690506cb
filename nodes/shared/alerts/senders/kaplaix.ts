import { readTime } from '../../time';
import { nestedFacts } from './nestedFacts';
import type { Sender } from './sender';

export const kaplaix: Sender = {
	name: 'kaplaix',
	label: 'Kaplaix',
	setUp:
		"Create a Kaplaix notification channel (POST /v1/notification-channels) with the production URL from 'Webhook URLs' above. Kaplaix shows its secret once: put it in the credential.",
	authentication: { schemes: [{ header: 'X-Kaplaix-Signature', timestamp: {} }] },
	// Its payload is unpublished, and without the event's time a second failure looks like the first.
	mayRepeatBody: (get) => readTime(get('timestamp', 'occurredAt')) === undefined,
	hasOpenLayout: true,
	facts: nestedFacts,
};
