import type { Json } from '../../json';
import { readTime } from '../../time';
import { has, type Get, type Sender } from './sender';
import { statusPageFacts } from './statusPageFacts';

const FORMER_SLOT_MS = 20_000;

const isTest = (get: Get) => get('event') === 'test';

const contentOf = (get: Get): Json =>
	['event', 'organization', 'data'].map((field) => get(field) ?? null);

export const fyren: Sender = {
	name: 'fyren',
	label: 'Fyren',
	setUp:
		"Create a Fyren webhook of the type generic with the production URL from 'Webhook URLs' above, and put its secret in the credential. Fyren shows the secret only in its reply to POST /api/v1/admin/webhooks, not on its admin page.",
	authentication: { schemes: [{ header: 'X-Fyren-Signature', prefixes: ['sha256='] }] },
	specialFilters: ['ignoreTestEvents'],
	// A test is sent once, so a second one is a second press of the button.
	contentOfRetry: (get) => (isTest(get) ? undefined : contentOf(get)),
	// The last of the three time slots that were recorded, which an event of a later slot lacks.
	formerIdentities(get) {
		const time = readTime(get('timestamp'));
		return time ? [[Math.floor(time.getTime() / FORMER_SLOT_MS) + 2, contentOf(get)]] : [];
	},
	recognizes: (get) => has(get, 'event', 'organization', 'data'),
	facts: (get) => ({
		...statusPageFacts(get),
		...(isTest(get) && { isTest: true, about: ['test'], headline: 'A test from Fyren' }),
	}),
};
