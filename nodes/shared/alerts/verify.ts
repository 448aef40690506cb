import { createHmac, timingSafeEqual } from 'node:crypto';

import { isRecordOrList, parseJson } from '../json';
import { toMilliseconds } from '../time';
import { ACCEPTED, refused, valuesOf, type Delivery, type Verdict } from './delivery';
import type { Algorithm, Authentication, Scheme } from './scheme';
import { verifyToken } from './verifyToken';

const MAX_SKEW_MS = 5 * 60 * 1000;
const TIMESTAMP = /^\d{1,16}$/;
const DIGEST_BYTES: Record<Algorithm, number> = { sha1: 20, sha256: 32, sha512: 64 };

/** In this format the first character after the digits shows where the body begins. */
const TIME_THEN_SEPARATOR = /\{timestamp\}[^{}\d][^{}]*\{body\}$/;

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

/** The bytes that are signed before the body, and those after it. */
const aroundBody = (format: string, placeholder: string, headerValue: string): Buffer[] =>
	Buffer.from(format)
		.toString('latin1')
		.split('{body}')
		.map((side) => Buffer.from(side.split(placeholder).join(headerValue), 'latin1'));

/**
 * Where a header and the body are signed end to end, bytes could be moved from one to the other.
 * That always breaks a JSON object or list.
 */
function isWholeJson(body: Buffer): boolean {
	const { value } = parseJson(new TextDecoder().decode(body));
	return isRecordOrList(value);
}

const NOT_WHOLE_JSON = refused('with this signing format, the body must be a JSON object or list');

function verifyScheme(scheme: Scheme, delivery: Delivery, secrets: string[], now: number): Verdict {
	const {
		header,
		algorithm = 'sha256',
		encoding = 'hex',
		timestamp,
		idHeader,
		signedHeader,
	} = scheme;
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

	const matches = ([beforeBody, afterBody = '']: Array<string | Buffer>) =>
		keysOf(scheme, secrets).some((key) => {
			const hmac = createHmac(algorithm, key);
			if (signedId) hmac.update(`${signedId}.`, 'latin1');
			const expected = hmac.update(beforeBody).update(delivery.body).update(afterBody).digest();
			return digests.some((digest) => timingSafeEqual(digest, expected));
		});
	const mismatch = refused(`${header} does not match: the secret differs, or the body was changed`);
	if (signedHeader) {
		const values = valuesOf(delivery, signedHeader.name);
		if (values.length !== 1) return refused(`${signedHeader.name} is missing or repeated`);
		if (!matches(aroundBody(signedHeader.format, '{header}', values[0]))) return mismatch;
		return isWholeJson(delivery.body) ? ACCEPTED : NOT_WHOLE_JSON;
	}
	if (!timestamp) return matches(['']) ? ACCEPTED : mismatch;

	const { format = '{timestamp}.{body}' } = timestamp;
	const time = times.length === 1 && TIMESTAMP.test(times[0]) ? times[0] : undefined;
	if (time && matches(aroundBody(format, '{timestamp}', time))) {
		if (!TIME_THEN_SEPARATOR.test(format) && !isWholeJson(delivery.body)) return NOT_WHOLE_JSON;
		return Math.abs(now - toMilliseconds(Number(time))) <= MAX_SKEW_MS
			? { ok: true, signedId }
			: refused("the signed time is more than five minutes from this machine's clock");
	}
	if (!timestamp.optional) {
		return time ? mismatch : refused('the timestamp is missing, repeated or not a number');
	}
	// An expired delivery would pass as "body alone" if its time were moved into the body.
	const hidesTime = /^\d+\./.test(delivery.body.toString('latin1', 0, 20));
	return !hidesTime && matches(['']) ? ACCEPTED : mismatch;
}

export function verify(
	authentication: Authentication,
	delivery: Delivery,
	secrets: string[],
	now: number,
): Verdict {
	const usable = secrets.filter((secret) => secret !== '');
	const { schemes, secretHeader, takesLogin } = authentication;
	const scheme = schemes.find(({ header }) => valuesOf(delivery, header).length > 0);
	if (scheme) return verifyScheme(scheme, delivery, usable, now);
	return secretHeader || takesLogin
		? verifyToken(authentication, delivery, usable)
		: refused(`${schemes.map(({ header }) => header).join(' or ')} is missing`);
}
