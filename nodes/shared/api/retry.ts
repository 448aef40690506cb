import { asFailure, type Failure } from '../failure';
import { pause } from './exchange';

const MAX_RETRIES = 3;
const FIRST_WAIT_SECONDS = 0.5;
const MAX_WAIT_SECONDS = 60;

export type MayRetry = (failure: Failure) => boolean;

/** Chaos may or may not have acted on the request. */
export const isUncertain: MayRetry = ({ parts }) =>
	parts.interrupted === true || (parts.status ?? 0) >= 500;

export const isThrottled: MayRetry = ({ parts }) => parts.status === 429;

/** Retry-After holds seconds or an HTTP date. */
export function readRetryAfter(header: string | undefined, now: number): number | undefined {
	const text = header?.trim() ?? '';
	if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
	const date = /^[a-z]{3}/i.test(text) ? Date.parse(text) : NaN;
	return Number.isNaN(date) ? undefined : Math.max(0, (date - now) / 1000);
}

export async function withRetries<T>(
	attempt: () => Promise<T>,
	mayRetry: MayRetry,
	stop: AbortSignal | undefined,
): Promise<T> {
	for (let retries = 0; ; retries++) {
		try {
			return await attempt();
		} catch (error) {
			const failure = asFailure(error);
			if (retries === MAX_RETRIES || !mayRetry(failure)) throw failure;
			const seconds = failure.parts.retryAfterSeconds ?? FIRST_WAIT_SECONDS * 2 ** retries;
			if (seconds > MAX_WAIT_SECONDS) {
				failure.parts.advice = `Chaos asks for a pause of ${Math.ceil(seconds)} s. Try again after that.`;
				throw failure;
			}
			await pause(seconds, stop);
		}
	}
}
