/** Posts to a streaming webhook, and yields n8n's chunks as they arrive. */
async function* chunksFrom(url, body = {}, headers = {}) {
	const response = await fetch(url, {
		method: 'POST',
		headers: { 'Content-Type': 'application/json', ...headers },
		body: JSON.stringify(body),
	});
	let rest = '';
	for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
		const lines = (rest + text).split('\n');
		rest = lines.pop();
		yield* lines.filter(Boolean).map((line) => JSON.parse(line));
	}
	if (rest) throw new Error(`n8n answered ${response.status}: ${rest}`);
}

async function allChunksFrom(...request) {
	const chunks = [];
	for await (const chunk of chunksFrom(...request)) chunks.push(chunk);
	return chunks.filter(({ type }) => type !== 'keepalive');
}

module.exports = { chunksFrom, allChunksFrom };
