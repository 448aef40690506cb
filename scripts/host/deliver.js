const { createHmac } = require('node:crypto');
const http = require('node:http');
const https = require('node:https');
const { text } = require('node:stream/consumers');
const sampleAlert = require('../../examples/sample-alert.json');

/** @typedef {{ body: string | Buffer, headers?: http.OutgoingHttpHeaders }} Delivery */

/**
 * The sample alert, with any changes, signed as Chaos would sign it.
 * @param {string} secret
 * @param {object} [changes]
 * @returns {Delivery}
 */
function signedAlert(secret, changes) {
	const body = JSON.stringify({ ...sampleAlert, ...changes });
	const signature = createHmac('sha256', secret).update(body).digest('hex');
	return { body, headers: { 'X-Chaos-Signature': signature } };
}

/**
 * Not fetch, which cannot repeat a header and costs more time per request.
 * @param {string} url
 * @param {Delivery} delivery
 * @returns {Promise<{ status?: number, body: string }>}
 */
async function post(url, { body, headers }) {
	/** @type {http.IncomingMessage} */
	const response = await new Promise((resolve, reject) => {
		const options = { method: 'POST', headers: { 'Content-Type': 'application/json', ...headers } };
		(url.startsWith('https') ? https : http)
			.request(url, { ...options, agent: false }, resolve)
			.on('error', reject)
			.end(body);
	});
	return { status: response.statusCode, body: await text(response) };
}

/**
 * Runs the work for every entry, so many at a time.
 * @template T, R
 * @param {T[]} entries
 * @param {number} atOnce
 * @param {(entry: T, index: number) => Promise<R>} work
 */
async function inParallel(entries, atOnce, work) {
	/** @type {R[]} */
	const results = [];
	const queue = entries.entries();
	const worker = async () => {
		for (const [index, entry] of queue) results[index] = await work(entry, index);
	};
	await Promise.all(Array.from({ length: atOnce }, worker));
	return results;
}

module.exports = { signedAlert, post, inParallel };
