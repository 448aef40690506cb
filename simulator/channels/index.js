// Stand-ins on loopback for where messages go, which n8n's own nodes can be pointed at.
const { EventEmitter, once } = require('node:events');
const http = require('node:http');
const { json } = require('node:stream/consumers');
const { simpleParser } = require('mailparser');
const { SMTPServer } = require('smtp-server');
const { pageOf } = require('./page');
const { parseAsTelegram } = require('./telegram');

/**
 * @typedef {object} Message
 * @property {'Telegram' | 'Discord' | 'Email'} channel
 * @property {string} text
 * @property {import('tdlib-types').textEntity[]} [entities]
 * @property {string} [subject]
 * @property {string} [html]
 */

const DISCORD_MAX_LENGTH = 2000;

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

	url = '';

	/** @type {number[]} */
	ports = [];

	/** @type {Record<string, object>} what each of n8n's credential types needs to send here */
	accounts = {};

	#web = http.createServer((request, response) => {
		if (request.method === 'GET') {
			return void response.setHeader('Content-Type', 'text/html').end(pageOf(this.messages));
		}
		response.setHeader('Content-Type', 'application/json');
		this.#take(request).then(
			() => response.end('{"ok":true,"result":{}}'),
			({ message }) =>
				response.writeHead(400).end(JSON.stringify({ ok: false, description: message })),
		);
	});

	#mail = new SMTPServer({
		disabledCommands: ['STARTTLS', 'AUTH'],
		disableReverseLookup: true,
		closeTimeout: 100,
		onData: (stream, _, done) =>
			void simpleParser(stream).then(({ subject, html, text = '' }) => {
				this.#accept({ channel: 'Email', subject, html: html || undefined, text });
				done();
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

	async close() {
		this.#web.close().closeAllConnections();
		await new Promise((closed) => this.#mail.close(() => closed(undefined)));
	}

	/** @param {Message} message */
	#accept(message) {
		this.messages.push(message);
		this.emit('message', message);
	}

	/** @param {http.IncomingMessage} request */
	async #take(request) {
		const {
			text,
			parse_mode: mode,
			content,
		} = /** @type {Record<string, string>} */ (await json(request));
		if (request.url?.endsWith('/sendMessage'))
			return this.#accept({ channel: 'Telegram', ...parseAsTelegram(text, mode) });
		if (!content || content.length > DISCORD_MAX_LENGTH) throw new Error('Invalid Form Body');
		this.#accept({ channel: 'Discord', text: content });
	}
}

/** @param {number[]} [ports] those of an earlier run */
const startChannels = (ports = []) => new Channels().listen(ports);

module.exports = { startChannels };
