const fs = require('node:fs');
const path = require('node:path');
const { Server, freePort } = require('../../scripts/host/server');
const { findProgram } = require('./programs');
const { newFolder } = require('./realN8n');

const manual = fs.readFileSync(require.resolve('../../docs/production.md'), 'utf8');
const ON_LOOPBACK_ONLY = '{\nadmin off\nauto_https off\ndefault_bind 127.0.0.1\n}\n';

/** A real Caddy before the n8n on this port, set up as the manual says. */
async function startReadinessProxy(n8nPort) {
	const url = `http://127.0.0.1:${await freePort()}`;
	const site = /```caddyfile\n([^]*?)```/
		.exec(manual)[1]
		.replace('n8n.example.com', url)
		.replaceAll('n8n:5678', `127.0.0.1:${n8nPort}`);
	const folder = newFolder();
	fs.writeFileSync(path.join(folder, 'Caddyfile'), ON_LOOPBACK_ONLY + site);
	const server = new Server([findProgram(['caddy'], 'caddy'), 'run'], {
		cwd: folder,
		env: { PATH: process.env.PATH, HOME: folder },
	});
	await server.ready('Caddy', () => server.log.includes('serving initial configuration'));
	return { url, stop: () => server.stop('SIGKILL') };
}

module.exports = { startReadinessProxy };
