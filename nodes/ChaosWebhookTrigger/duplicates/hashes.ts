import { createHash } from 'node:crypto';

import type { Get, Sender } from '../../shared/alerts/senders/sender';
import type { Keys } from '../../shared/host/storedHistory';
import type { Json } from '../../shared/json';
import { readTime } from '../../shared/time';

const STARTED_AT = new Date();

const keyOf = (sender: Sender, kind: string, content: Buffer | string) =>
	createHash('sha256').update(`${sender.name} ${kind} `).update(content).digest('base64url');

export const identityKey = (sender: Sender, identity: Json): string =>
	keyOf(sender, 'identity', JSON.stringify(identity));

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
