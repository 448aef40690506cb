import { atFieldPath } from '../fieldPath';
import type { Authentication } from '../scheme';
import { nestedFacts } from './nestedFacts';
import { identity, type Sender } from './sender';

export const custom: Sender = {
	name: 'custom',
	label: 'Custom',
	setUp:
		"Give the sender the production URL from 'Webhook URLs' above, and put its secret in the credential. Its docs say how it signs its requests, or where it sends a token.",
	// Refuses everything until the form says what to check.
	authentication: { schemes: [] },
	hasOpenLayout: true,
	facts: nestedFacts,
};

export function customSender(
	authentication: Authentication,
	idPath: string | undefined,
	bodyIsIdentity: boolean,
): Sender {
	return {
		...custom,
		authentication,
		identities: ({ payload }) => (idPath ? identity(atFieldPath(payload, idPath)) : []),
		identityMayRecur: true,
		mayRepeatBody: () => !bodyIsIdentity,
	};
}
