import type { IHttpRequestOptions } from 'n8n-workflow';

import { asFailure, Failure } from '../failure';
import { isRecord, parseJson, withoutSecrets, type Json, type JsonRecord } from '../json';
import { readAccount, secretsOf, type Account, type CredentialData } from './account';
import * as badReplies from './badReplies';
import { exchange, type Reply, type Send, type TimeLimits } from './exchange';
import { isThrottled, isUncertain, readRetryAfter, withRetries } from './retry';
import { PLACEHOLDER, ROUTES, type RouteKey } from './routes';

export type Query = Record<string, string | number | boolean | string[] | undefined>;

export interface Call {
	path?: Record<string, string>;
	query?: Query;
	body?: object;
}

const MAX_REDIRECTS = 3;
const CALL_LIMITS: TimeLimits = {
	silenceSeconds: 120,
	totalSeconds: 600,
	advice: 'Try again later.',
};

async function readText({ chunks }: Reply, enoughBytes = Infinity): Promise<string> {
	const parts: Buffer[] = [];
	let size = 0;
	for await (const chunk of chunks) {
		parts.push(chunk);
		size += chunk.length;
		if (size >= enoughBytes) break;
	}
	return new TextDecoder().decode(Buffer.concat(parts));
}

export class ChaosClient {
	/** Hidden from every error. A caller that sends a further secret adds it here. */
	readonly secrets: string[];

	private checkedAccount?: Account;

	constructor(
		private readonly send: Send,
		readonly credential: CredentialData,
		readonly stop?: AbortSignal,
	) {
		this.secrets = secretsOf(credential);
	}

	/** Read on first use, so that a refusal can be cleaned with `secrets` like any other. */
	private get account(): Account {
		return (this.checkedAccount ??= readAccount(this.credential));
	}

	/** Opens a streamed reply. Once it is open, nothing is resent. */
	async stream(key: RouteKey, call: Call, limits: TimeLimits): Promise<Reply['chunks']> {
		const isBusy = (failure: Failure) => isThrottled(failure) || failure.parts.status === 503;
		return (await withRetries(() => this.open(key, call, limits), isBusy, this.stop)).chunks;
	}

	/** Gives null for an empty reply. A change is resent only after a 429, which means "not done". */
	async call(key: RouteKey, call: Call = {}): Promise<Json> {
		const isRead = ROUTES[key].method === 'GET';
		const mayRetry = (failure: Failure) => isThrottled(failure) || (isRead && isUncertain(failure));
		try {
			return await withRetries(() => this.callOnce(key, call), mayRetry, this.stop);
		} catch (error) {
			const failure = asFailure(error);
			if (!isRead && isUncertain(failure)) {
				failure.parts.advice += ' It was not resent: check first whether Chaos made the change.';
			}
			throw failure;
		}
	}

	async callOnce(key: RouteKey, call: Call, limits = CALL_LIMITS): Promise<Json> {
		const text = await readText(await this.open(key, call, limits));
		if (text.trim() === '') return null;
		if (badReplies.looksLikePage(text)) throw badReplies.webPageInstead(text);
		const parsed = parseJson(text);
		if (parsed.problem === undefined) return parsed.value;
		throw new Failure(`Chaos's reply to ${key} ${parsed.problem}`, {
			advice: this.routeAdvice(key),
		});
	}

	async record(key: RouteKey, call?: Call): Promise<JsonRecord> {
		const reply = await this.call(key, call);
		if (!isRecord(reply)) throw this.unknownShape(key, 'an object', reply);
		return withoutSecrets(reply);
	}

	/** For a change whose reply is unpublished: its fields if it has any, and none if it is empty. */
	async change(key: RouteKey, call?: Call): Promise<JsonRecord> {
		const reply = withoutSecrets(await this.call(key, call));
		if (isRecord(reply)) return reply;
		return reply === null ? {} : { result: reply };
	}

	/** Deletes, and does not take a 2xx that says otherwise for success. */
	async remove(key: RouteKey, call?: Call): Promise<JsonRecord> {
		const reply = await this.change(key, call);
		if (reply.success !== false && reply.deleted !== false) return { deleted: true };
		throw new Failure('Chaos did not delete it', badReplies.partsOfError(reply));
	}

	routeAdvice(key: RouteKey): string {
		return badReplies.routeAdvice(key, this.account.routes[key]);
	}

	unknownShape(key: RouteKey, expected: string, reply: Json): Failure {
		return badReplies.unknownShape(key, this.account.routes[key], expected, reply);
	}

	private requestFor(key: RouteKey, { path = {}, query = {}, body }: Call): IHttpRequestOptions {
		const { baseUrl, routes, authorization } = this.account;
		const route = routes[key];
		const filled = route.path.replace(PLACEHOLDER, (_, name: string) =>
			encodeURIComponent(path[name]),
		);
		const url = new URL(baseUrl + filled);
		for (const [name, values] of Object.entries(query)) {
			for (const value of [values ?? []].flat()) url.searchParams.append(name, String(value));
		}
		return {
			method: route.method,
			url: url.href,
			headers: {
				Authorization: authorization,
				...(body && { 'Content-Type': 'application/json' }),
			},
			body: body && JSON.stringify(body),
		};
	}

	private async open(key: RouteKey, call: Call, limits: TimeLimits): Promise<Reply> {
		const request = this.requestFor(key, call);
		for (let redirects = 0; ; redirects++) {
			const reply = await exchange(this.send, request, limits, this.stop);
			const { status } = reply;
			if (status < 300) return reply;
			// The status is the news, so a body that breaks off must not hide it.
			const body = await readText(reply, badReplies.MAX_ERROR_BYTES).catch(() => '');
			const location = reply.header('location');
			if (status >= 400 || location === undefined || !URL.canParse(location, request.url)) {
				const failure = badReplies.refusal(key, this.account.routes[key], status, body);
				failure.parts.retryAfterSeconds = readRetryAfter(reply.header('retry-after'), Date.now());
				throw failure;
			}
			// Followed here because n8n would carry the body, which may hold a secret, to any host.
			const target = new URL(location, request.url);
			const keepsMethod = request.method === 'GET' || status === 307 || status === 308;
			const isSameOrigin = target.origin === new URL(request.url).origin;
			if (!isSameOrigin || !keepsMethod || redirects === MAX_REDIRECTS) {
				throw badReplies.redirected(status, target.origin);
			}
			request.url = target.href;
		}
	}
}
