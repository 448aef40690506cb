// One HTTP request and its streamed reply, held to time and size limits.
import { setTimeout as sleep } from 'node:timers/promises';
import type { IHttpRequestOptions } from 'n8n-workflow';

import { Failure, messageOf } from '../failure';

const MEBIBYTE = 1024 * 1024;
const MAX_RESPONSE_BYTES = 64 * MEBIBYTE;

/** n8n's own timer reports a stall as a cut connection, so ours has to fire first. */
const HOST_TIMER_MARGIN_MS = 5000;

export interface TimeLimits {
	silenceSeconds: number;
	totalSeconds: number;
	/** Tells the user what to do when a limit is reached. */
	advice: string;
}

export interface HostReply {
	statusCode: number;
	headers: Record<string, unknown>;
	body: AsyncIterable<Buffer> | Iterable<Buffer>;
}

/** One of n8n's request helpers, which bring the user's proxy and network policy. */
export type Send = (request: IHttpRequestOptions) => Promise<HostReply>;

export interface Reply {
	status: number;
	header(name: string): string | undefined;
	/** Must be read, if only in part: leaving the loop closes the connection. */
	chunks: AsyncGenerator<Buffer>;
}

export const stopped = (): Failure => new Failure('The execution was stopped');

export async function pause(seconds: number, stop: AbortSignal | undefined): Promise<void> {
	await sleep(seconds * 1000, undefined, { signal: stop }).catch(() => Promise.reject(stopped()));
}

function timeLimitReached(limits: TimeLimits, isSilence: boolean): Failure {
	const { silenceSeconds, totalSeconds, advice } = limits;
	return isSilence
		? new Failure(`Chaos sent nothing for ${silenceSeconds} s`, { advice, interrupted: true })
		: new Failure(`Chaos had not finished after ${totalSeconds} s`, { advice });
}

async function watch(limits: TimeLimits, lastHeard: () => number, control: AbortController) {
	const totalEnd = performance.now() + limits.totalSeconds * 1000;
	while (!control.signal.aborted) {
		const silenceEnd = lastHeard() + limits.silenceSeconds * 1000;
		const remaining = Math.min(silenceEnd, totalEnd) - performance.now();
		if (remaining <= 0) control.abort(timeLimitReached(limits, silenceEnd <= totalEnd));
		else await sleep(remaining, undefined, { signal: control.signal }).catch(() => undefined);
	}
}

type Thrown = { name?: string; description?: string; cause?: unknown } | undefined;

/** n8n's network policy has refused, perhaps below the HTTP library's own error. */
function policyRefusalIn(error: unknown): Thrown {
	let thrown = error as Thrown;
	for (let depth = 0; thrown && depth < 5; depth++, thrown = thrown.cause as Thrown) {
		if (thrown.name?.startsWith('Ssrf')) return thrown;
	}
	return undefined;
}

function unreachable(url: string, error: unknown): Failure {
	const refusal = policyRefusalIn(error);
	if (refusal) {
		const advice = `${messageOf(refusal)}. ${refusal.description ?? ''}`.trim();
		return new Failure(`n8n's network policy does not allow requests to ${new URL(url).origin}`, {
			advice,
		});
	}
	const cause = messageOf(error) || (error as { code?: string }).code;
	return new Failure(`Could not reach Chaos at ${new URL(url).origin}`, {
		advice: `The connection failed (${cause}). Check 'Base URL' in the credential, and the network or proxy.`,
		interrupted: true,
	});
}

const cutOff = (): Failure =>
	new Failure('The connection to Chaos was cut before the reply was complete', {
		advice: 'Run it again. If it keeps happening, look for a proxy that ends long requests.',
		interrupted: true,
	});

export async function exchange(
	send: Send,
	request: IHttpRequestOptions,
	limits: TimeLimits,
	stop: AbortSignal | undefined,
): Promise<Reply> {
	if (stop?.aborted) throw stopped();
	const control = new AbortController();
	const onStop = () => control.abort(stopped());
	stop?.addEventListener('abort', onStop);
	const close = () => {
		stop?.removeEventListener('abort', onStop);
		control.abort();
	};
	/** The first reason wins: a limit or a stop also shows up later as a broken connection. */
	const fail = (failure: Failure): Failure => {
		control.abort(failure);
		close();
		return control.signal.reason as Failure;
	};

	let lastHeard = performance.now();
	void watch(limits, () => lastHeard, control);
	const { statusCode, headers, body } = await send({
		...request,
		abortSignal: control.signal,
		timeout: Math.ceil(limits.silenceSeconds * 1000) + HOST_TIMER_MARGIN_MS,
	}).catch((error: unknown) => Promise.reject(fail(unreachable(request.url, error))));
	lastHeard = performance.now();

	async function* chunks(): AsyncGenerator<Buffer> {
		let size = 0;
		try {
			for await (const chunk of body) {
				size += chunk.length;
				if (size > MAX_RESPONSE_BYTES) {
					const message = `Chaos sent more than ${MAX_RESPONSE_BYTES / MEBIBYTE} MiB`;
					fail(new Failure(message, { advice: 'Ask for less at a time.' }));
				}
				control.signal.throwIfAborted();
				yield chunk;
				lastHeard = performance.now();
			}
			control.signal.throwIfAborted();
		} catch {
			throw fail(cutOff());
		} finally {
			close();
		}
	}
	return { status: statusCode, header: (name) => headers[name]?.toString(), chunks: chunks() };
}
