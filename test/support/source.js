// A source of rows on loopback, such as Aave or CoinGecko. It gives one reply a request, and repeats the last.
const { once } = require('node:events');
const http = require('node:http');

/** A reply is a JSON body, or the status of a failure. */
function useSource() {
	const source = {
		play: (...replies) => Object.assign(source, { replies, asked: 0 }),
	};
	const server = http.createServer((_, response) => {
		const reply = source.replies[source.asked++] ?? source.replies.at(-1);
		if (typeof reply === 'number') return response.writeHead(reply).end('<h1>Bad Gateway</h1>');
		return response.setHeader('Content-Type', 'application/json').end(JSON.stringify(reply));
	});
	beforeAll(async () => {
		await once(server.listen(0, '127.0.0.1'), 'listening');
		source.url = `http://127.0.0.1:${server.address().port}`;
	});
	afterAll(() => server.close().closeAllConnections());
	return source;
}

module.exports = { useSource };
