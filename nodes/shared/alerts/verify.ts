import { createHash, createHmac, timingSafeEqual } from 'node:crypto';

import { toMilliseconds } from '../time';
import type { Algorithm, Authentication, Scheme } from './scheme';

export interface Delivery {
	/** Every value of each header, under its lower-case name. */
	headers: Record<string, string[] | undefined>;
	body: Buffer;
}

/** The reason is for the log. It never repeats what the caller sent. */
export type Verdict = { ok: true; signedId?: string } | { ok: false; reason: string };

const MAX_SKEW_MS = 5 * 60 * 1000;
const TIMESTAMP = /^\d{1,16}$/;
const DIGEST_BYTES: Record<Algorithm, number> = { sha1: 20, sha256: 32, sha512: 64 };

const ACCEPTED: Verdict = { ok: true };
const refused = (reason: string): Verdict => ({ ok: false, reason });

function valuesOf({ headers }: Delivery, name: string): string[] {
	const key = name.toLowerCase();
	return (Object.hasOwn(headers, key) && headers[key]) || [];
}

/** Node skips what it cannot decode, so only a text that comes back the same is well formed. */
function decode(text: string, encoding: 'hex' | 'base64'): Buffer | undefined {
	const bytes = Buffer.from(text, encoding);
	const written = bytes.toString(encoding);
	const forms = encoding === 'hex' ? [text.toLowerCase()] : [text, `${text}=`, `${text}==`];
	return bytes.length > 0 && forms.includes(written) ? bytes : undefined;
}

function readSignature(scheme: Scheme, delivery: Delivery): { texts: string[]; times: string[] } {
	const { header, prefixes = [''], isList, timestamp } = scheme;
	const after = (parts: string[], prefix: string) =>
		parts.filter((part) => part.startsWith(prefix)).map((part) => part.slice(prefix.length).trim());
	const value = valuesOf(delivery, header)[0].trim();
	const commaParts = value.split(',').map((part) => part.trim());
	if (timestamp && timestamp.header === undefined) {
		return { texts: after(commaParts, 'v1='), times: after(commaParts, 't=') };
	}
	// Split both ways, because a prefix may itself hold a comma or a space.
	const entries = isList ? [value, ...commaParts, ...value.split(' ')] : [value];
	return {
		texts: prefixes.flatMap((prefix) => after(entries, prefix)),
		times: timestamp?.header === undefined ? [] : valuesOf(delivery, timestamp.header),
	};
}

function keysOf({ secretIsBase64 }: Scheme, secrets: string[]): Array<string | Buffer> {
	if (!secretIsBase64) return secrets;
	// The text stays a key too: some senders show the secret before they encode it.
	return secrets.flatMap((secret) => [
		decode(secret.replace(/^whsec_/, ''), 'base64') ?? secret,
		secret,
	]);
}

function verifyScheme(scheme: Scheme, delivery: Delivery, secrets: string[], now: number): Verdict {
	const { header, algorithm = 'sha256', encoding = 'hex', timestamp, idHeader } = scheme;
	if (valuesOf(delivery, header).length > 1) return refused(`${header} is repeated`);
	const { texts, times } = readSignature(scheme, delivery);
	const digests = texts
		.flatMap((text) => decode(text, encoding) ?? [])
		.filter((digest) => digest.length === DIGEST_BYTES[algorithm]);
	if (digests.length === 0) {
		return refused(
			`${header} does not hold a ${encoding} ${algorithm.replace('sha', 'SHA-')} digest`,
		);
	}
	const ids = idHeader ? valuesOf(delivery, idHeader) : [];
	if (idHeader && (ids.length !== 1 || ids[0] === '')) {
		return refused(`${idHeader} is missing or repeated`);
	}
	const signedId = ids.at(0);

	const isSigned = (beforeBody: string) =>
		keysOf(scheme, secrets).some((key) => {
			const hmac = createHmac(algorithm, key);
			if (signedId) hmac.update(`${signedId}.`, 'latin1');
			const expected = hmac.update(beforeBody).update(delivery.body).digest();
			return digests.some((digest) => timingSafeEqual(digest, expected));
		});
	const mismatch = refused(`${header} does not match: the secret differs, or the body was changed`);
	if (!timestamp) return isSigned('') ? ACCEPTED : mismatch;

	const time = times.length === 1 && TIMESTAMP.test(times[0]) ? times[0] : undefined;
	if (time && isSigned((timestamp.beforeBody ?? '{timestamp}.').replace('{timestamp}', time))) {
		return Math.abs(now - toMilliseconds(Number(time))) <= MAX_SKEW_MS
			? { ok: true, signedId }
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
