import { createHash } from 'node:crypto';

import type { Get, Sender } from '../../shared/alerts/senders/sender';

/** Built from the verified body alone: a replay can change any header. */
export function duplicateKeys(sender: Sender, get: Get, body: Buffer): string[] {
	const key = (kind: string, content: Buffer | string) =>
		createHash('sha256').update(`${sender.name} ${kind} `).update(content).digest('base64url');
	const identities = sender.identities?.(get) ?? [];
	return identities.length > 0
		? identities.map((identity) => key('identity', JSON.stringify(identity)))
		: [key('body', body)];
}
