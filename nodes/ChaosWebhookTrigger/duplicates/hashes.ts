import { createHash } from 'node:crypto';

import type { Normalized } from '../../shared/alerts/normalize';
import type { Get, Sender } from '../../shared/alerts/senders/sender';
import { SEVERITIES } from '../../shared/alerts/severity';
import { STATUSES } from '../../shared/alerts/status';
import type { Keys } from '../../shared/host/storedHistory';
import type { Json } from '../../shared/json';
import { readTime } from '../../shared/time';
import type { VerifiedAlert } from '../verifiedAlert';

const STARTED_AT = new Date();

const keyOf = (sender: Sender, kind: string, content: Buffer | string) =>
	createHash('sha256').update(`${sender.name} ${kind} `).update(content).digest('base64url');

export const identityKey = (sender: Sender, identity: Json): string =>
	keyOf(sender, 'identity', JSON.stringify(identity));

/** A resolution may state any severity, or none. */
function stateOf({ status, severity }: Pick<Normalized, 'status' | 'severity'>): string {
	if (status === 'resolved' || status === 'acknowledged') return status;
	return status === 'updated' ? `${severity} update` : severity;
}

const STATES = [
	...new Set(
		STATUSES.flatMap((status) => SEVERITIES.map((severity) => stateOf({ status, severity }))),
	),
];

/** Only the newest state under an ID is known, so that down, up, down all run. */
export function keysOfState({ sender, get, normalized }: VerifiedAlert): Keys | undefined {
	const identity = sender.identityMayRecur ? sender.identities?.(get).at(0) : undefined;
	if (identity === undefined) return undefined;
	const state = stateOf(normalized);
	const keyFor = (each: string) => keyOf(sender, 'state', JSON.stringify([identity, each]));
	return {
		keys: [keyFor(state)],
		// Releases up to 0.3.0 recorded the ID alone.
		formerKeys: [identityKey(sender, identity)],
		replacesFormerKeys: true,
		keysToForget: STATES.filter((each) => each !== state).map(keyFor),
	};
}

/** Built from what is signed alone: a replay can change any other header. */
export function duplicateKeys(sender: Sender, get: Get, body: Buffer, signedId?: string): Keys {
	const keysOf = (identities: Json[] = []) =>
		identities.map((identity) => identityKey(sender, identity));

	const keys = keysOf(signedId === undefined ? sender.identities?.(get) : [[signedId]]);
	if (keys.length === 0 && !sender.mayRepeatBody?.(get)) keys.push(keyOf(sender, 'body', body));
	// Only an event from before this process can have reached an earlier release.
	const isEarly =
		sender.formerIdentities && (readTime(get('timestamp')) ?? STARTED_AT) < STARTED_AT;
	return { keys, formerKeys: isEarly ? keysOf(sender.formerIdentities?.(get)) : [] };
}
