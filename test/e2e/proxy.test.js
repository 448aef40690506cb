const { once } = require('node:events');
const http = require('node:http');
const net = require('node:net');
const { useRealN8n } = require('../support/realN8n');

/** The local ports of the proxy's own connections, which tell what came through it. */
const proxyPorts = new Set();
const noted = (socket) => socket.once('connect', () => proxyPorts.add(socket.localPort));

const proxy = http
	.createServer((request, response) => {
		const { method, headers } = request;
		const { port, pathname, search } = new URL(request.url);
		const target = {
			host: '127.0.0.1',
			port,
			path: pathname + search,
			method,
			headers,
			agent: false,
		};
		const onward = http.request(target, (reply) =>
			reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
		);
		request.pipe(onward.on('socket', noted).on('error', () => response.destroy()));
	})
	.on('connect', (request, client) => {
		const onward = noted(net.connect(request.url.split(':')[1], '127.0.0.1'));
		client.write('HTTP/1.1 200 OK\r\n\r\n');
		client
			.on('error', () => onward.destroy())
			.pipe(onward.on('error', () => client.destroy()))
			.pipe(client);
	});

const n8n = useRealN8n(async () => {
	await once(proxy.listen(0, '127.0.0.1'), 'listening');
	return { env: { HTTP_PROXY: `http://127.0.0.1:${proxy.address().port}` } };
});
afterAll(() => proxy.close().closeAllConnections());

test('chat, the other calls, registration and the credential test all use the proxy', async () => {
	expect((await n8n.run('chaosChat', { prompt: 'Hi', output: 'answer' })).items).toHaveLength(1);
	expect((await n8n.run('chaosPortfolio', { resource: 'researchReport' })).items).toHaveLength(2);
	expect((await n8n.testCredential(n8n.account())).status).toBe('OK');
	await n8n.publishTrigger({ registration: 'automatic' });

	expect(n8n.chaos.requests.length).toBeGreaterThan(4);
	expect(n8n.chaos.requests.filter(({ fromPort }) => !proxyPorts.has(fromPort))).toEqual([]);
});
