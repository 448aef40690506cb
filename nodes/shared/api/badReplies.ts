// Turns a reply that is not what was asked for into a message that names the cause.
import { Failure, type FailureParts } from '../failure';
import { at, firstText, isRecord, parseJson, withoutSecrets, type Json } from '../json';
import { overrideExample } from './routeOverrides';
import type { Route, RouteKey } from './routes';

/** How much of an error body is worth reading. */
export const MAX_ERROR_BYTES = 64 * 1024;

export const looksLikePage = (text: string): boolean => text.trimStart().startsWith('<');

function wordsOfPage(html: string): string {
	return html
		.slice(0, MAX_ERROR_BYTES)
		.replace(/<(script|style)\b[^]*?(<\/\1>|$)/gi, ' ')
		.replace(/<[^<>]*>/g, ' ')
		.replace(/\s+/g, ' ');
}

/** The shape of Chaos's errors is unpublished, so this tries the usual ones. */
function wordsOfError(body: Json): string {
	const holders = [at(body, 'error'), at(body, 'content'), at(body, 'data'), body];
	const candidates = holders.flatMap((holder) =>
		['message', 'detail', 'error', 'reason'].flatMap((key) => [
			at(holder, key),
			at(holder, key, 'message'),
		]),
	);
	return firstText(...candidates, body) ?? JSON.stringify(withoutSecrets(body));
}

/** Chaos's SDK gives every error a code and a type. Where they stand in a reply is unpublished. */
export function partsOfError(body: Json): FailureParts {
	const holders = [
		at(body, 'error'),
		at(body, 'data', 'error'),
		at(body, 'content', 'error'),
		at(body, 'content'),
		at(body, 'data'),
		body,
	];
	const named = (['code', 'type'] as const).flatMap((name) => {
		const value = firstText(...holders.map((holder) => at(holder, name)));
		return value === null ? [] : [[name, value]];
	});
	return { said: wordsOfError(body), named: Object.fromEntries(named) as FailureParts['named'] };
}

function partsOfBody(text: string): FailureParts {
	if (looksLikePage(text)) return { said: wordsOfPage(text) };
	const { value } = parseJson(text);
	return value === undefined ? { said: text } : partsOfError(value);
}

export function webPageInstead(html: string): Failure {
	return new Failure('The server sent a web page instead of a Chaos reply', {
		said: wordsOfPage(html),
		advice: "Check 'Base URL' in the credential, and any proxy or login page in between.",
	});
}

export function routeAdvice(key: RouteKey, route: Route): string {
	if (route.basis === 'documented') return "Check any ID, and 'Base URL' in the credential.";
	const origin =
		route.basis === 'assumed' ? 'is assumed, as Chaos does not publish it' : 'is overridden';
	return (
		`The route ${key} ${origin}. If it is wrong, put ${overrideExample(key, route)} in the ` +
		"credential's 'Route Overrides', with the real method and path."
	);
}

export function unknownShape(key: RouteKey, route: Route, expected: string, reply: Json): Failure {
	// Names only: the values of an unknown reply could include a secret.
	const found = isRecord(reply)
		? `an object with the fields: ${Object.keys(reply).join(', ')}`
		: Array.isArray(reply)
			? 'a list'
			: `a value of type ${reply === null ? 'null' : typeof reply}`;
	return new Failure(`Chaos's reply to ${key} is not ${expected}`, {
		got: found,
		advice: routeAdvice(key, route),
	});
}

export function redirected(status: number, target: string): Failure {
	return new Failure(`The server answered with a redirect that was not followed (${status})`, {
		status,
		advice: `It points to ${target}. The API key goes only to the credential's 'Base URL': change that if the address is right.`,
	});
}

export function refusal(key: RouteKey, route: Route, status: number, body: string): Failure {
	const failure = (message: string, advice: string) =>
		new Failure(message, { status, ...partsOfBody(body), advice });

	if (status === 401) {
		return failure(
			'Chaos did not accept the API key (401)',
			"Check 'API Key' in the credential, and that it was issued for this 'Base URL'.",
		);
	}
	if (status === 403) {
		return failure('Chaos does not allow this request (403)', 'Ask Chaos what this key may use.');
	}
	if (status === 404 || status === 405) {
		const doubt = route.basis === 'documented' ? '' : `; the route ${key} may be the cause`;
		return failure(
			`Chaos did not find what was asked for (${status})${doubt}`,
			routeAdvice(key, route),
		);
	}
	if (status === 429) {
		return failure(
			'Chaos is limiting requests (429)',
			'Try again later, or send fewer requests at a time.',
		);
	}
	return status >= 500
		? failure(`Chaos had a server error (${status})`, 'Try again later.')
		: failure(`Chaos rejected the request (${status})`, "Check the node's parameters.");
}
