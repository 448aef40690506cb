// For senders that sign nothing, and send the secret itself with each request.
import { createHash, timingSafeEqual } from 'node:crypto';

import { ACCEPTED, refused, valuesOf, type Delivery, type Verdict } from './delivery';
import type { Authentication } from './scheme';

/** Node reads header bytes as Latin-1, so this gives the bytes back. */
const bytesOf = (headerValue: string) => Buffer.from(headerValue, 'latin1');

function secretsInLogin(delivery: Delivery): Buffer[] {
	const [, kind = '', token = ''] =
		/^(\w+) +(\S.*)$/.exec(valuesOf(delivery, 'authorization')[0] ?? '') ?? [];
	if (kind.toLowerCase() === 'bearer') return [bytesOf(token)];
	const login = Buffer.from(kind.toLowerCase() === 'basic' ? token : '', 'base64');
	return login.includes(':') ? [login.subarray(login.indexOf(':') + 1)] : [];
}

function whatIsMissing({ schemes, secretHeader, takesLogin }: Authentication): string {
	const headers = [...schemes.map(({ header }) => header), secretHeader ?? []].flat();
	return [...headers, takesLogin ? 'Bearer token or Basic password' : []].flat().join(', ');
}

/** Judged by the request alone, so it tells the caller nothing about the secret. */
function slipIn(presented: Buffer[]): string {
	const isWrapped = (value: Buffer) => /^(bearer\s|authorization:|["'`“‘])/i.test(value.toString());
	return presented.some(isWrapped)
		? ', and begins with "Bearer", a header name or a quote. If that is no part of it, remove it at the sender'
		: '';
}

export function verifyToken(
	authentication: Authentication,
	delivery: Delivery,
	secrets: string[],
): Verdict {
	const { secretHeader, takesLogin } = authentication;
	const repeated = [secretHeader, takesLogin && 'Authorization'].find(
		(name) => name && valuesOf(delivery, name).length > 1,
	);
	if (repeated) return refused(`${repeated} is repeated`);
	const presented = [
		...(secretHeader ? valuesOf(delivery, secretHeader).map(bytesOf) : []),
		...(takesLogin ? secretsInLogin(delivery) : []),
	];
	if (presented.length === 0) return refused(`there is no ${whatIsMissing(authentication)}`);
	// Hashing evens out the lengths, so the comparison reveals nothing about them.
	const hash = (value: Buffer | string) => createHash('sha256').update(value).digest();
	return presented.some((value) =>
		secrets.some((secret) => timingSafeEqual(hash(value), hash(secret))),
	)
		? ACCEPTED
		: refused(`the shared secret does not match${slipIn(presented)}`);
}
