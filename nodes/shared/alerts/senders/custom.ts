import type { Scheme } from '../scheme';
import { commonFacts, type NamedFields } from './commonFacts';
import { identity, type Sender } from './sender';

export const custom: Sender = {
	name: 'custom',
	label: 'Custom',
	setUp:
		"Give the sender the production URL from 'Webhook URLs' above, and put its secret in the credential. Its docs name the header and the format of its signature.",
	// Refuses everything until the form supplies a scheme.
	authentication: { schemes: [] },
	facts: commonFacts,
};

export function customSender(scheme: Scheme, named: NamedFields, bodyIsIdentity: boolean): Sender {
	return {
		...custom,
		authentication: { schemes: [scheme] },
		identities: (get) => (named.id === undefined ? [] : identity(get(named.id))),
		mayRepeatBody: () => !bodyIsIdentity,
		facts: (get) => commonFacts(get, named),
	};
}
