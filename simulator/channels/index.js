// Stand-ins on loopback for where messages go, which n8n's own nodes can be pointed at.
const { EventEmitter, once } = require('node:events');
const http = require('node:http');
const { text: textOf } = require('node:stream/consumers');
const { simpleParser } = require('mailparser');
const { SMTPServer } = require('smtp-server');
const { AAVE_PATH, answerAsAave } = require('../aave');
const { Bot } = require('./bot');
const { DOWN, MessagesPage } = require('./page');
const { callIn, mailRefusal, methodIn } = require('./services');

/**
 * @typedef {object} Message
 * @property {'Telegram' | 'Discord' | 'Slack' | 'Email' | 'HTTP'} channel
 * @property {string} text
 * @property {string} [to]
 * @property {boolean} [isSilent]
 * @property {import('tdlib-types').textEntity[]} [entities]
 * @property {string} [subject]
 * @property {string} [html]
 */

/**
 * @typedef {object} Refusal
 * @property {number} status an HTTP status, or for email an SMTP code
 * @property {string} words
 * @property {number} [retryAfter] in seconds
 */

/** @typedef {{ at: number, message: Message, refusal?: Refusal }} Try */

/**
 * On the wanted port if that is free, and otherwise on any.
 * @param {import('node:net').Server} server
 */
async function listenOnLoopback(server, wanted = 0) {
	/** @param {number} port */
	const listen = (port) => once(server.listen(port, '127.0.0.1'), 'listening');
	await listen(wanted).catch(() => listen(0));
	return /** @type {import('node:net').AddressInfo} */ (server.address()).port;
}

/** Emits "message" for each one that it accepts. */
class Channels extends EventEmitter {
	/** @type {Message[]} */
	messages = [];

	/** @type {Try[]} accepted or not */
	tries = [];

	isDown = false;

	/** @type {MessagesPage} */
	page = new MessagesPage(this);

	bot = new Bot();

	/** @type {(message: Message) => Refusal | undefined | Promise<Refusal | undefined>} */
	fault = () => undefined;

	/** @type {(address: string) => Refusal | undefined} the mail server's answer to one address */
	faultOfAddress = () => undefined;

	url = '';

	/** @type {number[]} */
	ports = [];

	/** @type {Record<string, object>} what each of n8n's credential types needs to send here */
	accounts = {};

	#web = http.createServer((request, response) => {
		if (request.url === AAVE_PATH) return answerAsAave(response, this.page.settings.healthFactor);
		const answered = this.page.serves(request)
			? this.page.serve(request, response)
			: this.#answer(request, response);
		answered.catch(() => response.writeHead(400).end());
	});

	#mail = new SMTPServer({
		disabledCommands: ['STARTTLS', 'AUTH'],
		disableReverseLookup: true,
		closeTimeout: 100,
		onRcptTo: ({ address }, _, done) => {
			const refusal = this.faultOfAddress(address);
			done(refusal && mailRefusal(refusal));
		},
		onData: (stream, { envelope }, done) =>
			void simpleParser(stream).then(async ({ subject, html, text = '' }) => {
				const to = envelope.rcptTo.map(({ address }) => address).join(',');
				const mail = { to, subject, html: html || undefined, text };
				const refusal = await this.#take({ channel: 'Email', ...mail });
				done(refusal && mailRefusal(refusal));
			}, done),
	});

	/** @param {number[]} ports */
	async listen([webPort, mailPort]) {
		// A client that hangs up is no reason to stop.
		this.#mail.on('error', () => {});
		this.ports = [
			await listenOnLoopback(this.#web, webPort),
			await listenOnLoopback(this.#mail.server, mailPort),
		];
		this.url = `http://127.0.0.1:${this.ports[0]}`;
		this.accounts = {
			telegramApi: { baseUrl: this.url, accessToken: 'stand-in' },
			discordWebhookApi: { webhookUri: `${this.url}/discord` },
			smtp: { host: '127.0.0.1', port: this.ports[1], secure: false, disableStartTls: true },
		};
		return this;
	}

	get aaveUrl() {
		return this.url + AAVE_PATH;
	}

	async close() {
		this.#web.close().closeAllConnections();
		await new Promise((closed) => this.#mail.close(() => closed(undefined)));
	}

	/**
	 * @param {Message} message
	 * @param {Refusal} [flaw] what the real service would say of this message
	 */
	async #take(message, flaw) {
		const at = Date.now();
		const refusal = this.isDown
			? DOWN
			: (this.page.refusalOf(message) ?? (await this.fault(message)) ?? flaw);
		this.tries.push({ at, message, refusal });
		if (refusal) return refusal;
		this.messages.push(message);
		this.emit('message', message);
		return undefined;
	}

	/**
	 * @param {http.IncomingMessage} request
	 * @param {http.ServerResponse} response
	 */
	async #answer(request, response) {
		const method = methodIn(request.url ?? '');
		/** @type {Record<string, string>} */
		const body = JSON.parse((await textOf(request)) || '{}');
		const result = this.bot.resultOf(method, body);
		if (result !== undefined) {
			response.setHeader('Content-Type', 'application/json');
			return void response.end(JSON.stringify({ ok: true, result }));
		}
		const { message, flaw, replyTo } = callIn(method, body);
		const refusal = await this.#take(message, flaw);
		const reply = replyTo(refusal);
		if (refusal?.retryAfter) response.setHeader('Retry-After', refusal.retryAfter);
		response.writeHead(reply.status, { 'Content-Type': 'application/json' });
		response.end(JSON.stringify(reply.body));
	}
}

/** @param {number[]} [ports] those of an earlier run */
const startChannels = (ports = []) => new Channels().listen(ports);

module.exports = { Channels, startChannels };
