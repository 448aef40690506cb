// The side of a Telegram bot that receives: its one webhook, as the Bot API's documentation has it.

/** @typedef {{ url?: string, secret_token?: string, allowed_updates?: string[] }} Webhook */

class Bot {
	/** @type {Webhook} */
	webhook = {};

	#updates = 0;

	/**
	 * The result of a call about the bot itself, and undefined for any other call.
	 * @param {string} method
	 * @param {Webhook} body
	 */
	resultOf(method, body) {
		if (method === 'getWebhookInfo') return { url: this.webhook.url ?? '' };
		if (method !== 'setWebhook' && method !== 'deleteWebhook') return undefined;
		this.webhook = method === 'setWebhook' ? body : {};
		return true;
	}

	/**
	 * Someone writes to the bot in a private chat. Gives the webhook's status, if it was called.
	 * @param {number} chatId
	 * @param {object} content such as `{ text }` or `{ sticker }`
	 */
	async receive(chatId, content, kind = 'message') {
		const { url, secret_token: secret = '', allowed_updates: wanted = [] } = this.webhook;
		// A made-up message never leaves this machine.
		if (!url || !['127.0.0.1', 'localhost'].includes(new URL(url).hostname)) return undefined;
		if (wanted.length > 0 && !wanted.includes(kind)) return undefined;
		const id = ++this.#updates;
		const message = {
			message_id: id,
			from: { id: chatId, is_bot: false },
			chat: { id: chatId, type: 'private' },
			date: Math.floor(Date.now() / 1000),
			...content,
		};
		const { status } = await fetch(url, {
			method: 'POST',
			headers: { 'Content-Type': 'application/json', 'X-Telegram-Bot-Api-Secret-Token': secret },
			body: JSON.stringify({ update_id: id, [kind]: message }),
			redirect: 'error',
		});
		return status;
	}
}

module.exports = { Bot };
