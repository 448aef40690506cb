const { once } = require('node:events');
const http = require('node:http');
const { text } = require('node:stream/consumers');
const { setTimeout: sleep } = require('node:timers/promises');
const { ID } = require('./calls');

/** Enough for a call that reads before it writes. */
const REPLY = JSON.stringify({ id: ID, channels: {}, data: [], hasMore: false });

async function startRecorder() {
	/** @type {{ route: string, line: string } | undefined} */
	let last;
	const server = http.createServer(async (request, response) => {
		const { method, url = '' } = request;
		const line = `${method} ${url} ${await text(request)}`.trim();
		last = { route: `${method} ${url.split('?')[0].replace(ID, '{id}')}`, line };
		response.setHeader('Content-Type', 'application/json').end(REPLY);
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
	return {
		account: { apiKey: 'ck-not-a-real-key', baseUrl: `http://127.0.0.1:${port}` },
		/**
		 * Gives the call's last request. The reply is made up, so the call itself may well fail.
		 * @param {() => unknown} call
		 */
		async record(call) {
			last = undefined;
			const attempt = (async () => call())().catch(() => undefined);
			await Promise.race([attempt, sleep(5000)]);
			return /** @type {{ route: string, line: string } | undefined} */ (last);
		},
	};
}

module.exports = { startRecorder };
