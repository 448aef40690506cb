import { asUrl, isBlank, refuse } from '../input/values';
import { unwrapped, unwrappings } from './pasted';
import { applyOverrides } from './routeOverrides';
import type { RouteTable } from './routes';

export const DEFAULT_BASE_URL = 'https://ai.chaoslabs.co';

export type CredentialData = Record<string, unknown>;

export interface Account {
	authorization: string;
	baseUrl: string;
	routes: RouteTable;
}

export function authorizationOf(credential: CredentialData): string {
	const key = unwrapped(credential.apiKey);
	const advice = 'Copy the key into the Chaos credential again.';
	if (key === '') refuse('API Key', 'is empty', undefined, advice);
	if (/[^!-~]/.test(key)) refuse('API Key', 'has a character no key has', undefined, advice);
	return `Bearer ${key}`;
}

function baseUrlOf({ baseUrl }: CredentialData): string {
	if (isBlank(baseUrl)) return DEFAULT_BASE_URL;
	const url = new URL(asUrl(baseUrl, 'Base URL'));
	if (url.username || url.password || url.search || url.hash) {
		const advice = `Write it like ${DEFAULT_BASE_URL}.`;
		refuse('Base URL', 'must have no login, query or fragment', undefined, advice);
	}
	return [url.origin, ...url.pathname.split('/').filter(Boolean)].join('/');
}

export function readAccount(credential: CredentialData): Account {
	return {
		authorization: authorizationOf(credential),
		baseUrl: baseUrlOf(credential),
		routes: applyOverrides(credential.routeOverrides),
	};
}

/** Each secret as written too: a space or a quote is nearly always a slip, but need not be. */
export function secretForms(secrets: unknown[], ownHeader?: string): string[] {
	const forms = secrets.flatMap((secret) => unwrappings(String(secret ?? ''), ownHeader));
	return [...new Set(forms.filter((form) => !isBlank(form)))];
}

export function secretsOf(credential: CredentialData): string[] {
	const { apiKey, webhookSecret, previousWebhookSecret } = credential;
	return secretForms([unwrapped(apiKey), webhookSecret, previousWebhookSecret]);
}
