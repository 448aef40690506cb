import { normalize, type Normalized } from '../shared/alerts/normalize';
import { readPayload } from '../shared/alerts/payload';
import { getterOf, type Facts, type Get, type Sender } from '../shared/alerts/senders/sender';

/** A delivery whose signature is right, and what it says. */
export interface VerifiedAlert {
	sender: Sender;
	body: Buffer;
	signedId: string | undefined;
	isJson: boolean;
	get: Get;
	facts: Facts;
	normalized: Normalized;
}

export function readAlert(sender: Sender, body: Buffer, signedId?: string): VerifiedAlert {
	const { payload, isJson } = readPayload(body);
	const get = getterOf(payload);
	const facts = sender.facts(get);
	return {
		sender,
		body,
		signedId,
		isJson,
		get,
		facts,
		normalized: normalize(sender, payload, facts),
	};
}
