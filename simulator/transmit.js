const { setImmediate: nextTurn, setTimeout: sleep } = require('node:timers/promises');

/** @param {import('./types').Reply} reply */
function piecesOf({ body = '', events, split }) {
	const isRaw = typeof body === 'string' || Buffer.isBuffer(body);
	const pieces = events
		? events.map((event) => `${JSON.stringify(event)}\n`)
		: [isRaw ? body : JSON.stringify(body)];
	if (!split) return pieces;
	const bytes = Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
	return Array.from({ length: Math.ceil(bytes.length / split) }, (_, index) =>
		bytes.subarray(index * split, (index + 1) * split),
	);
}

/**
 * @param {Array<string | Buffer>} pieces
 * @param {boolean} isEndless
 */
function* sequence(pieces, isEndless) {
	do yield* pieces;
	while (isEndless);
}

/**
 * Sends a reply, as badly as it asks for.
 * @param {import('node:http').ServerResponse} response
 * @param {import('./types').Reply} reply
 */
async function transmit(response, reply) {
	const { status = 200, headers, events, split, delayMs, gapMs, end, onPiece } = reply;
	if (delayMs) await sleep(delayMs, undefined, { ref: false });
	if (end === 'drop') return response.destroy();
	const type = events ? 'application/x-ndjson' : 'application/json';
	response.writeHead(status, { 'Content-Type': type, ...headers }).flushHeaders();
	for (const piece of sequence(piecesOf(reply), end === 'repeat')) {
		if (response.destroyed) return;
		onPiece?.(piece);
		await new Promise((written) => response.write(piece, written));
		if (gapMs) await sleep(gapMs);
		else if (split || end === 'repeat') await nextTurn();
	}
	if (end === 'cut') response.socket?.end();
	else if (end !== 'stall') response.end();
}

module.exports = { transmit };
