// A stand-in for Chaos. It is not the service: it follows the published contract where there is
// one, and this package's assumptions elsewhere. It imports nothing from nodes/, so that the two
// cannot share a bug.
const { once } = require('node:events');
const http = require('node:http');
const { text } = require('node:stream/consumers');
const { alertRoutes, newAlertsState } = require('./alerts');
const { chatRoutes } = require('./chat');
const { newPortfolioState, portfolioRoutes } = require('./portfolios');
const { Rejection } = require('./rejection');
const { transmit } = require('./transmit');

/** @import { Received, Step } from './types' */

/** @returns {import('./types').State} */
const newState = () => ({ ...newAlertsState(), ...newPortfolioState() });

const ROUTES = Object.entries({ ...chatRoutes, ...alertRoutes, ...portfolioRoutes }).map(
	([route, handle]) => {
		const [method, path] = route.split(' ');
		return { method, handle, pattern: new RegExp(`^${path.replace(/\{\w+\}/g, '([^/]+)')}$`) };
	},
);

/**
 * @param {string} raw
 * @returns {Received['body']}
 */
function parse(raw) {
	try {
		return JSON.parse(raw);
	} catch {
		return undefined;
	}
}

class Simulator {
	apiKey = 'ck-simulated-key';

	url = '';

	#server = http.createServer((request, response) => {
		this.#serve(request, response).catch(() => response.destroy());
	});

	/** @type {Received[]} */
	requests = [];

	state = newState();

	/** @type {Array<Step & { route: string, times: number }>} */
	scripts = [];

	reset() {
		Object.assign(this, { requests: [], state: newState(), scripts: [] });
	}

	async listen(port = 0) {
		await once(this.#server.listen(port, '127.0.0.1'), 'listening');
		const address = /** @type {import('node:net').AddressInfo} */ (this.#server.address());
		this.url = `http://127.0.0.1:${address.port}`;
		return this;
	}

	async close() {
		this.#server.close().closeAllConnections();
		await once(this.#server, 'close');
	}

	/**
	 * Changes the next replies to a route.
	 * @param {string} route such as 'POST /v1/chat/stream'
	 * @param {Step[]} steps
	 */
	script(route, ...steps) {
		this.scripts.push(...steps.map((step) => ({ times: 1, ...step, route })));
	}

	/** @param {string} route */
	sent(route) {
		return this.requests.filter((request) => request.route === route);
	}

	/** @param {Received} request */
	#answer({ route, headers, raw, body, query }) {
		const [method, path] = route.split(' ');
		try {
			if (headers.authorization !== `Bearer ${this.apiKey}`) {
				throw new Rejection(401, 'Invalid API key');
			}
			const known = ROUTES.filter(({ pattern }) => pattern.test(path));
			const found = known.find((each) => each.method === method);
			if (!found) throw new Rejection(known.length ? 405 : 404, `Cannot ${route}`);
			if (raw && !/^application\/json/.test(headers['content-type'] ?? '')) {
				throw new Rejection(415, 'The body must be application/json');
			}
			if (raw && !body) throw new Rejection(400, 'The body is not JSON');
			const ids = (found.pattern.exec(path) ?? []).slice(1).map(decodeURIComponent);
			return found.handle({ state: this.state, ids, query, body: body ?? {} });
		} catch (error) {
			if (!(error instanceof Rejection)) throw error;
			return { status: error.status, body: { error: { message: error.message } } };
		}
	}

	/**
	 * @param {http.IncomingMessage} incoming
	 * @param {http.ServerResponse} response
	 */
	async #serve(incoming, response) {
		const [path, search] = String(incoming.url).split('?');
		const raw = await text(incoming);
		const request = {
			route: `${incoming.method} ${path}`,
			query: new URLSearchParams(search),
			headers: incoming.headers,
			raw,
			body: parse(raw),
			receivedAt: performance.now(),
			fromPort: incoming.socket.remotePort,
			closed: new Promise((resolve) => response.once('close', resolve)),
		};
		this.requests.push(request);
		const step = this.scripts.find(({ route, times }) => route === request.route && times > 0);
		if (step) step.times--;
		const replaces = step && ['status', 'body', 'events'].some((key) => key in step);
		const usual = !replaces || step.applied ? this.#answer(request) : undefined;
		await transmit(response, replaces ? step : { ...usual, ...step });
	}
}

/** @param {number} [port] */
const startSimulator = (port) => new Simulator().listen(port);

module.exports = { startSimulator };
