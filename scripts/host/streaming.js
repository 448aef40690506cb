const { createInterface } = require('node:readline');
const { Readable } = require('node:stream');

/**
 * Posts to a streaming webhook, and yields n8n's chunks as they arrive.
 * @param {string} url
 * @returns {AsyncGenerator<import('n8n-workflow').StructuredChunk>}
 */
async function* chunksFrom(url, body = {}, headers = {}) {
	const response = await fetch(url, {
		method: 'POST',
		headers: { 'Content-Type': 'application/json', ...headers },
		body: JSON.stringify(body),
	});
	if (!response.ok || !response.body) throw new Error(`n8n answered ${response.status}.`);
	const input = Readable.from(response.body);
	try {
		for await (const line of createInterface({ input })) yield JSON.parse(line);
	} finally {
		input.destroy();
	}
}

/** @param {Parameters<typeof chunksFrom>} request */
async function allChunksFrom(...request) {
	const chunks = [];
	for await (const chunk of chunksFrom(...request)) chunks.push(chunk);
	return chunks;
}

module.exports = { chunksFrom, allChunksFrom };
