// How each service reads a call and words its reply, as their public documentation has it.
const { parseAsTelegram } = require('./telegram');

/** @import { Message, Refusal } from './index' */

/**
 * @typedef {object} Call
 * @property {Message} message
 * @property {Refusal} [flaw] why the real service would refuse it
 * @property {(refusal?: Refusal) => { status: number, body: object }} replyTo
 */

/** @typedef {(body: Record<string, string>) => Call} Service */

const DISCORD_MAX_LENGTH = 2000;

/** @type {Service} */
function telegram({ text, parse_mode: mode, chat_id: chat, disable_notification: silent }) {
	/** @type {Call} */
	const call = {
		message: { channel: 'Telegram', to: String(chat), text, isSilent: Boolean(silent) },
		replyTo(refusal) {
			const result = { message_id: 1, chat: { id: Number(chat) } };
			if (!refusal) return { status: 200, body: { ok: true, result } };
			const { status, words, retryAfter } = refusal;
			const wait = retryAfter && { parameters: { retry_after: retryAfter } };
			return { status, body: { ok: false, error_code: status, description: words, ...wait } };
		},
	};
	try {
		Object.assign(call.message, parseAsTelegram(text, mode));
	} catch (error) {
		call.flaw = { status: 400, words: `Bad Request: ${/** @type {Error} */ (error).message}` };
	}
	return call;
}

/** @type {Service} */
const discord = ({ content = '' }) => ({
	message: { channel: 'Discord', text: content },
	flaw:
		content === '' || content.length > DISCORD_MAX_LENGTH
			? { status: 400, words: 'Invalid Form Body' }
			: undefined,
	replyTo: (refusal) => ({
		status: refusal?.status ?? 200,
		body: refusal ? { message: refusal.words, retry_after: refusal.retryAfter } : { id: '1' },
	}),
});

/** @type {Service} */
const slack = ({ text, channel }) => ({
	message: { channel: 'Slack', to: channel, text },
	replyTo: (refusal) => ({
		// Slack refuses with 200, unless it is overloaded or down.
		status: refusal && refusal.status >= 429 ? refusal.status : 200,
		body: refusal ? { ok: false, error: refusal.words } : { ok: true, message: { ts: '1' } },
	}),
});

/** @type {Service} */
const anyService = (body) => ({
	message: { channel: 'HTTP', text: JSON.stringify(body) },
	replyTo: (refusal) => ({
		status: refusal?.status ?? 200,
		body: refusal ? { error: refusal.words } : { ok: true },
	}),
});

/** @type {Record<string, Service>} by the end of the path */
const SERVICES = { sendMessage: telegram, discord, 'chat.postMessage': slack };

/** @param {string} url */
const methodIn = (url) => url.split('?')[0].split('/').at(-1) ?? '';

/**
 * @param {string} method
 * @param {Record<string, string>} body
 */
function callIn(method, body) {
	return (Object.hasOwn(SERVICES, method) ? SERVICES[method] : anyService)(body);
}

/**
 * A mail server that is down says 421, as 503 would mean a command out of order.
 * @param {Refusal} refusal
 */
const mailRefusal = ({ status, words }) =>
	Object.assign(new Error(words), { responseCode: status === 503 ? 421 : status });

module.exports = { callIn, mailRefusal, methodIn };
