import { readTime } from '../../time';
import { commonFacts } from './commonFacts';
import type { Sender } from './sender';

export const kaplaix: Sender = {
	name: 'kaplaix',
	label: 'Kaplaix',
	authentication: { schemes: [{ header: 'X-Kaplaix-Signature', timestamp: {} }] },
	// Its payload is unpublished, and without the event's time a second failure looks like the first.
	mayRepeatBody: (get) => readTime(get('timestamp', 'occurredAt')) === undefined,
	facts: commonFacts,
};
