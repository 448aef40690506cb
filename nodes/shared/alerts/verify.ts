import { createHash, createHmac, timingSafeEqual } from 'node:crypto';

import { toMilliseconds } from '../time';

export interface Delivery {
	/** Every value of each header, under its lower-case name. */
	headers: Record<string, string[] | undefined>;
	body: Buffer;
}

/** An HMAC-SHA256 signature in a header. */
export interface Scheme {
	header: string;
	/** What may stand before the digest. By default, nothing. */
	prefixes?: string[];
	encoding?: 'hex' | 'base64';
	timestamp?: {
		/** Without one, the signature header is a list: t=<time>,v1=<digest>. */
		header?: string;
		/** What is signed before the body. By default, "{timestamp}.". */
		beforeBody?: string;
		/** The sender also has versions that sign the body alone. */
		optional?: boolean;
	};
}

export type Authentication = { schemes: Scheme[] } | { sharedSecretHeader: string };

/** The reason is for the log. It never repeats what the caller sent. */
export type Verdict = { ok: true } | { ok: false; reason: string };

const MAX_SKEW_MS = 5 * 60 * 1000;
const TIMESTAMP = /^\d{1,16}$/;
const DIGESTS = { hex: /^[\da-f]{64}$/i, base64: /^[A-Za-z\d+/]{42}[AEIMQUYcgkosw048]=?$/ };

const ACCEPTED: Verdict = { ok: true };
const refused = (reason: string): Verdict => ({ ok: false, reason });

function valuesOf({ headers }: Delivery, name: string): string[] {
	const key = name.toLowerCase();
	return (Object.hasOwn(headers, key) && headers[key]) || [];
}

function readSignature(scheme: Scheme, delivery: Delivery): { texts: string[]; times: string[] } {
	const { header, prefixes = [''], timestamp } = scheme;
	const after = (parts: string[], prefix: string) =>
		parts.filter((part) => part.startsWith(prefix)).map((part) => part.slice(prefix.length));
	const value = valuesOf(delivery, header)[0].trim();
	if (timestamp && timestamp.header === undefined) {
		const parts = value.split(',').map((part) => part.trim());
		return { texts: after(parts, 'v1='), times: after(parts, 't=') };
	}
	return {
		texts: prefixes.flatMap((prefix) => after([value], prefix)).map((text) => text.trim()),
		times: timestamp?.header === undefined ? [] : valuesOf(delivery, timestamp.header),
	};
}

function verifyScheme(scheme: Scheme, delivery: Delivery, secrets: string[], now: number): Verdict {
	const { header, encoding = 'hex', timestamp } = scheme;
	if (valuesOf(delivery, header).length > 1) return refused(`${header} is repeated`);
	const { texts, times } = readSignature(scheme, delivery);
	const digests = texts
		.filter((text) => DIGESTS[encoding].test(text))
		.map((text) => Buffer.from(text, encoding));
	if (digests.length === 0) return refused(`${header} does not hold a ${encoding} SHA-256 digest`);

	const isSigned = (beforeBody: string) =>
		secrets.some((secret) => {
			const expected = createHmac('sha256', secret)
				.update(beforeBody)
				.update(delivery.body)
				.digest();
			return digests.some((digest) => timingSafeEqual(digest, expected));
		});
	const mismatch = refused(`${header} does not match: the secret differs, or the body was changed`);
	if (!timestamp) return isSigned('') ? ACCEPTED : mismatch;

	const time = times.length === 1 && TIMESTAMP.test(times[0]) ? times[0] : undefined;
	if (time && isSigned((timestamp.beforeBody ?? '{timestamp}.').replace('{timestamp}', time))) {
		return Math.abs(now - toMilliseconds(Number(time))) <= MAX_SKEW_MS
			? ACCEPTED
			: refused("the signed time is more than five minutes from this machine's clock");
	}
	if (!timestamp.optional) {
		return time ? mismatch : refused('the timestamp is missing, repeated or not a number');
	}
	// An expired delivery would pass as "body alone" if its time were moved into the body.
	const hidesTime = /^\d+\./.test(delivery.body.toString('latin1', 0, 20));
	return !hidesTime && isSigned('') ? ACCEPTED : mismatch;
}

function presentedSecrets(header: string, delivery: Delivery): Buffer[] {
	// Node reads header bytes as Latin-1, so this gives the bytes back.
	const presented = valuesOf(delivery, header).map((value) => Buffer.from(value, 'latin1'));
	const [, kind = '', token = ''] =
		/^(\w+) +(\S.*)$/.exec(valuesOf(delivery, 'authorization')[0] ?? '') ?? [];
	if (kind.toLowerCase() === 'bearer') presented.push(Buffer.from(token, 'latin1'));
	if (kind.toLowerCase() === 'basic') {
		const login = Buffer.from(token, 'base64');
		if (login.includes(':')) presented.push(login.subarray(login.indexOf(':') + 1));
	}
	return presented;
}

function verifySharedSecret(header: string, delivery: Delivery, secrets: string[]): Verdict {
	const repeated = [header, 'Authorization'].find((name) => valuesOf(delivery, name).length > 1);
	if (repeated) return refused(`${repeated} is repeated`);
	const presented = presentedSecrets(header, delivery);
	if (presented.length === 0)
		return refused(`there is no ${header}, Bearer token or Basic password`);
	// Hashing evens out the lengths, so the comparison reveals nothing about them.
	const hash = (value: Buffer | string) => createHash('sha256').update(value).digest();
	return presented.some((value) =>
		secrets.some((secret) => timingSafeEqual(hash(value), hash(secret))),
	)
		? ACCEPTED
		: refused('the shared secret does not match');
}

export function verify(
	authentication: Authentication,
	delivery: Delivery,
	secrets: string[],
	now: number,
): Verdict {
	const usable = secrets.filter((secret) => secret !== '');
	if ('sharedSecretHeader' in authentication) {
		return verifySharedSecret(authentication.sharedSecretHeader, delivery, usable);
	}
	const scheme = authentication.schemes.find(({ header }) => valuesOf(delivery, header).length > 0);
	return scheme
		? verifyScheme(scheme, delivery, usable, now)
		: refused(`${authentication.schemes.map(({ header }) => header).join(' or ')} is missing`);
}
