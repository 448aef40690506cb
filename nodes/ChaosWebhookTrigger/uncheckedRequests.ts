// Requests that have reached this process, but whose signature has not been checked yet. n8n builds
// a sandbox for each before the trigger sees it, so a storm reaches the trigger with gaps in it.
import { subscribe } from 'node:diagnostics_channel';
import type { IncomingMessage, ServerResponse } from 'node:http';

/** When each began, by URL path. Only a path that has had a verified alert is followed. */
const byPath = new Map<string, Map<IncomingMessage, number>>();

const pathOf = (url = '') => url.split('?', 1)[0];

function onRequest(message: unknown): void {
	const { request, response } = message as { request: IncomingMessage; response: ServerResponse };
	const unchecked = byPath.get(pathOf(request.url));
	if (!unchecked) return;
	unchecked.set(request, performance.now());
	response.once('close', () => unchecked.delete(request));
}

/** Tells whether a request that began before this time is still unchecked. */
export type IsAnyUnchecked = (beganBefore: number) => boolean;

/** Gives a way to ask about the other requests to the same URL. */
export function markVerified(request: IncomingMessage & { originalUrl?: string }): IsAnyUnchecked {
	if (byPath.size === 0) subscribe('http.server.request.start', onRequest);
	const path = pathOf(request.originalUrl ?? request.url);
	const unchecked = byPath.get(path) ?? new Map<IncomingMessage, number>();
	byPath.set(path, unchecked);
	unchecked.delete(request);
	// Anyone can begin a request and never send its body.
	return (time) => [...unchecked].some(([{ complete }, beganAt]) => complete && beganAt < time);
}
