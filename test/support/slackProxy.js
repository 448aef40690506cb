const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const net = require('node:net');
const path = require('node:path');
const tls = require('node:tls');

/**
 * The stock Slack node cannot be given another address. This proxy on loopback answers in place of
 * slack.com, by handing the call to a stand-in, and refuses every other host.
 */
async function startSlackProxy(folder) {
	const [key, cert] = ['slack.key', 'slack.crt'].map((name) => path.join(folder, name));
	const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=slack.com'.split(' ');
	const output = ['-addext', 'subjectAltName=DNS:slack.com', '-keyout', key, '-out', cert];
	execFileSync('openssl', [...request, ...output], { stdio: 'ignore' });
	const secureContext = tls.createSecureContext({
		key: fs.readFileSync(key),
		cert: fs.readFileSync(cert),
	});
	const server = http.createServer((_, response) => response.writeHead(403).end());
	server.on('connect', ({ url }, socket) => {
		if (url !== 'slack.com:443') return socket.destroy();
		socket.write('HTTP/1.1 200 Connection Established\r\n\r\n');
		const client = new tls.TLSSocket(socket, { isServer: true, secureContext });
		const standIn = net.connect(proxy.standInPort, '127.0.0.1');
		for (const end of [client, standIn]) end.on('error', () => socket.destroy());
		client.pipe(standIn).pipe(client);
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	const proxy = {
		standInPort: 0,
		env: {
			HTTPS_PROXY: `http://127.0.0.1:${server.address().port}`,
			NO_PROXY: '127.0.0.1',
			NODE_EXTRA_CA_CERTS: cert,
		},
		close: () => server.close(),
	};
	return proxy;
}

module.exports = { startSlackProxy };
