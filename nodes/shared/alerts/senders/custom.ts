import type { Scheme } from '../verify';
import { commonFacts } from './commonFacts';
import { identity, type Sender } from './sender';

export const custom: Sender = {
	name: 'custom',
	label: 'Custom',
	// Refuses everything until the form supplies a scheme.
	authentication: { schemes: [] },
	filters: ['severities', 'eventTypes'],
	facts: commonFacts,
};

export function customSender(scheme: Scheme, idField: string | undefined): Sender {
	const sender = { ...custom, authentication: { schemes: [scheme] } };
	if (idField === undefined) return sender;
	return {
		...sender,
		identities: (get) => identity(get(idField)),
		facts: (get) => ({ ...commonFacts(get), id: get(idField) }),
	};
}
