// Reads why a try failed, from the errors of n8n's Telegram, Slack, Discord, Send Email and HTTP
// Request nodes. Their text may hold a secret, so none of it is kept.
import { at, firstText, type Json } from '../../shared/json';
import { hashOf } from './item';

const CAUSES = {
	down: 'the service cannot be reached',
	busy: 'the service asked for a pause',
	access: 'the service refuses the credential or the recipient',
	text: 'the service refuses the text',
	everyText: 'the service refuses every text, so check the settings of the node that sends',
	unclear: 'a node after the Outbox fails',
	notTried: 'no node tried to send it',
	noResult: 'n8n did not run the execution to its end',
};
export type Cause = keyof typeof CAUSES;

export interface Refusal {
	cause: Cause;
	waitMs?: number;
	/** The same for the same error. */
	fingerprint?: string;
	/** A service gives this status also for one item that it cannot take. */
	mayBeOfOneItem?: boolean;
	/** In our own words, such as the node at which a message stopped. */
	detail?: string;
}

export const causeInWords = ({ cause, detail }: Pick<Refusal, 'cause' | 'detail'>): string =>
	detail ? `${CAUSES[cause]}: ${detail}` : CAUSES[cause];

const BUSY = /too many requests|rate.?limit/i;

const ACCESS = new RegExp(
	[
		// Telegram gives these the status of a bad text.
		'chat not found|chat_id is empty|peer_id_invalid|not enough rights|have no rights|need administrator rights|upgraded to a supergroup|thread not found|topic_closed|chat_write_forbidden|chat_restricted|logged out',
		// Slack and Discord give no status.
		'invalid_auth|not_authed|token_(revoked|expired)|account_inactive|channel_not_found|not_in_channel|is_archived|restricted_action|no_permission|oauth scopes',
		'unknown (webhook|channel)|invalid webhook token|missing (access|permissions)|unauthorized',
		'invalid login|recipients were rejected|no recipients defined|mail command failed',
	].join('|'),
	'i',
);

const DETAILS: Array<[RegExp, string]> = [
	[/bot was blocked/i, 'the bot was blocked'],
	[/bot was kicked|not_in_channel/i, 'the bot is not in the chat'],
	[/chat not found|channel_not_found|unknown channel/i, 'the chat was not found'],
];

const TEXT = new RegExp(
	[
		"can't parse|can't find end|too.long|text is empty|text must be|entit(y|ies)_",
		'no_text|invalid_blocks|message_contains_',
		'invalid form body|empty message|blocked by|entity too large',
	].join('|'),
	'i',
);

const DOWN =
	/\bE(CONN[A-Z]*|TIMEDOUT|NOTFOUND|AI_AGAIN|[A-Z]*UNREACH|SOCKET|PIPE|DNS)\b|socket hang up|timed? ?out|unavailable|bad gateway|internal.(server.)?error|refused the connection|connection (was|to the server|cannot)/i;

const LONGEST_WAIT_MS = 24 * 60 * 60 * 1000;

const RETRY_AFTER = /retry[ _-]?after(?<inMs>[ _-]?(?:ms|millis[a-z]*))?\W{0,6}(?<value>.{1,40})/i;
const DATE =
	/^(\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:?\d\d)|[a-z]{3}, \d\d? [a-z]{3} \d{4} [\d:]+ GMT)/i;
const AMOUNT = /^(\d+(?:\.\d+)?)(?![-:\d])\s*(ms\b|milli|min|h\b|hour)?/i;
const UNIT_MS: Record<string, number> = {
	ms: 1,
	milli: 1,
	min: 60_000,
	h: 3_600_000,
	hour: 3_600_000,
};

/** NaN if the words ask for none. */
function waitMsIn(words: string, now: number): number {
	const { inMs, value = '' } = RETRY_AFTER.exec(words)?.groups ?? {};
	const date = DATE.exec(value)?.[0];
	if (date) return Date.parse(date) - now;
	const [, amount, unit = inMs ? 'ms' : ''] = AMOUNT.exec(value) ?? [];
	return Number(amount) * (UNIT_MS[unit.toLowerCase()] ?? 1000);
}

/** Without what differs from one try to the next: request IDs, and places in the text. */
const fingerprintOf = (words: string): string =>
	hashOf(words.replace(/[\w+/=.-]+/g, (word) => (/\d|^[a-f]{6,}$/i.test(word) ? '' : word)));

function causeOf(status: number, words: string): Cause {
	// With another status, the words may only echo what was sent.
	if (status === 429 || (!status && BUSY.test(words))) return 'busy';
	// A mail server's reply to the text itself. Below 500 it asks for another try.
	const reply = /Message failed: ([45]\d\d)/.exec(words)?.[1];
	if (reply) return reply.startsWith('5') ? 'text' : 'down';
	if (status >= 500 || status === 408) return 'down';
	if ([401, 403].includes(status) || ACCESS.test(words)) return 'access';
	if ([400, 413, 422].includes(status) || TEXT.test(words)) return 'text';
	if (status === 404 && /"ok":false/.test(words)) return 'access';
	return DOWN.test(words) ? 'down' : 'unclear';
}

export function refusalIn(error: Json | undefined, now: number): Refusal {
	const field = (...path: string[]) => at(error, ...path);
	const bodies = [field('errorResponse'), field('context', 'data')];
	const logged = firstText(field('messages', '0')) ?? '';
	const words = [field('message'), field('description'), field('httpCode'), logged]
		.map((text) => firstText(text) ?? '')
		.concat(bodies.map((body) => JSON.stringify(body) ?? ''))
		.join(' ');
	const status = Number(field('httpCode')) || Number(/^(\d{3}) - /.exec(logged)?.[1]);
	const cause = causeOf(status, words);
	const waitMs = waitMsIn(words, now);
	const mayAskToWait =
		cause !== 'text' && cause !== 'access' && (!status || [429, 503].includes(status));
	if (waitMs > 0 && mayAskToWait)
		return { cause: 'busy', waitMs: Math.min(waitMs, LONGEST_WAIT_MS) };
	const detail =
		cause === 'access' ? DETAILS.find(([pattern]) => pattern.test(words))?.[1] : undefined;
	return {
		cause,
		detail,
		fingerprint: fingerprintOf(words),
		mayBeOfOneItem: [403, 500].includes(status),
	};
}
