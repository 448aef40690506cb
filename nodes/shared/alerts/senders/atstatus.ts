import { wordOf } from '../severity';
import { has, type Sender } from './sender';
import { statusPageFacts } from './statusPageFacts';

// Its advised duplicate key, X-Request-ID, is unsigned: a replay could change it.
export const atstatus: Sender = {
	name: 'atstatus',
	label: 'ATStatus',
	setUp:
		"In ATStatus, go to Admin > Notifications > Add Notification and choose Webhook. Enter the production URL from 'Webhook URLs' above, and a webhook secret. Put the same secret in the credential.",
	// Its two pages disagree about the prefix.
	authentication: { schemes: [{ header: 'X-Webhook-Signature', prefixes: ['', 'sha256='] }] },
	recognizes: (get) =>
		has(get, 'data') &&
		!has(get, 'organization') &&
		!has(get, 'data.urgency') &&
		/^(incident|maintenance|component)\./.test(wordOf(get('event'))),
	facts: statusPageFacts,
};
