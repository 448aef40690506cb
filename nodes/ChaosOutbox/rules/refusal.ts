// Reads why a try failed, from the errors of n8n's Telegram, Slack, Discord, Send Email and HTTP
// Request nodes. Their text may hold a secret, so none of it is kept.
import { at, firstText, type Json } from '../../shared/json';
import { hashOf } from './problem';

export const CAUSES = {
	down: 'the service cannot be reached',
	busy: 'the service asked for a pause',
	access: 'the service refuses the credential or the recipient',
	text: 'the service refuses the text',
	everyText: 'the service refuses every text, so check the settings of the node that sends',
	unclear: 'a node after the Outbox fails',
	noResult: 'n8n did not run the execution to its end',
};
export type Cause = keyof typeof CAUSES;

export interface Refusal {
	cause: Cause;
	waitMs?: number;
	/** The same for the same error. */
	fingerprint?: string;
}

const BUSY = /too many requests|rate.?limit/i;

const ACCESS = new RegExp(
	[
		// Telegram gives these the status of a bad text.
		'chat not found|chat_id is empty|peer_id_invalid|not enough rights|have no rights|need administrator rights|upgraded to a supergroup|thread not found|topic_closed|chat_write_forbidden|chat_restricted',
		// Slack and Discord give no status.
		'invalid_auth|not_authed|token_(revoked|expired)|account_inactive|channel_not_found|not_in_channel|is_archived|restricted_action|no_permission|oauth scopes',
		'unknown (webhook|channel)|invalid webhook token|missing (access|permissions)|unauthorized',
		'invalid login|recipients were rejected|no recipients defined|mail command failed',
	].join('|'),
	'i',
);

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

const MAX_WAIT_SECONDS = 24 * 60 * 60;

function causeOf(status: number, words: string): Cause {
	if (status === 429 || BUSY.test(words)) return 'busy';
	// A mail server's reply to the text itself. Below 500 it asks for another try.
	const reply = /Message failed: ([45]\d\d)/.exec(words)?.[1];
	if (reply) return reply.startsWith('5') ? 'text' : 'down';
	if (status >= 500 || status === 408) return 'down';
	if ([401, 403].includes(status) || ACCESS.test(words)) return 'access';
	if ([400, 413, 422].includes(status) || TEXT.test(words)) return 'text';
	if (status === 404 && /"ok":false/.test(words)) return 'access';
	return DOWN.test(words) ? 'down' : 'unclear';
}

export function refusalIn(error: Json | undefined): Refusal {
	const field = (...path: string[]) => at(error, ...path);
	const bodies = [field('errorResponse'), field('context', 'data')];
	const logged = firstText(field('messages', '0')) ?? '';
	const words = [field('message'), field('description'), field('httpCode'), logged]
		.map((text) => firstText(text) ?? '')
		.concat(bodies.map((body) => JSON.stringify(body) ?? ''))
		.join(' ');
	const status = Number(field('httpCode')) || Number(/^(\d{3}) - /.exec(logged)?.[1]);
	const cause = causeOf(status, words);
	const seconds = Number(/retry[ _-]?after\W{0,6}(\d+(\.\d+)?)/i.exec(words)?.[1]);
	if (seconds > 0 && cause !== 'text' && cause !== 'access') {
		return { cause: 'busy', waitMs: Math.min(seconds, MAX_WAIT_SECONDS) * 1000 };
	}
	// Without digits, as an error may name the place in the text.
	return { cause, fingerprint: hashOf(words.replace(/\d+/g, '')) };
}
