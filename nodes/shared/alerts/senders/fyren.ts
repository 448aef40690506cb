import { readTime } from '../../time';
import type { Sender } from './sender';
import { statusPageFacts } from './statusPageFacts';

const SLOT_MS = 20_000;

export const fyren: Sender = {
	name: 'fyren',
	label: 'Fyren',
	authentication: { schemes: [{ header: 'X-Fyren-Signature', prefixes: ['sha256='] }] },
	filters: ['severities', 'eventTypes', 'ignoreTestEvents'],
	// Each retry has a new timestamp and there is no ID, yet a component may really fail twice.
	// So equal content is a copy only when signed close together: three slots overlap for attempts
	// up to 40 s apart, and never from 60 s on. A replay keeps its timestamp, so it always matches.
	identities(get) {
		const time = readTime(get('timestamp'));
		const content = [get('event') ?? null, get('organization') ?? null, get('data') ?? null];
		if (!time || get('data') === undefined) return [];
		const slot = Math.floor(time.getTime() / SLOT_MS);
		return [slot, slot + 1, slot + 2].map((each) => [each, content]);
	},
	facts: (get) => ({ ...statusPageFacts(get), isTest: get('event') === 'test' }),
};
