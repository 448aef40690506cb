import { commonFacts } from './commonFacts';
import type { Sender } from './sender';

export const kaplaix: Sender = {
	name: 'kaplaix',
	label: 'Kaplaix',
	authentication: { schemes: [{ header: 'X-Kaplaix-Signature', timestamp: {} }] },
	filters: ['severities', 'eventTypes'],
	facts: commonFacts,
};
