const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { post } = require('./deliver');
const { Server, freePort } = require('./server');

const PROGRAM = 'prometheus-alertmanager';

/**
 * Debian's Alertmanager, on loopback.
 * @param {string} folder
 * @param {object} config
 */
async function startAlertmanager(folder, config) {
	if (spawnSync(PROGRAM, ['--version']).error) {
		throw new Error(`${PROGRAM} is not on PATH. On Debian: apt-get install ${PROGRAM}`);
	}
	const [file, address] = [path.join(folder, 'alertmanager.yml'), `127.0.0.1:${await freePort()}`];
	// JSON is YAML too.
	fs.writeFileSync(file, JSON.stringify(config));
	const server = new Server([
		PROGRAM,
		`--config.file=${file}`,
		`--storage.path=${path.join(folder, 'alertmanager')}`,
		`--web.listen-address=${address}`,
		`--web.external-url=http://${address}`,
		'--cluster.listen-address=',
	]);
	await server.ready('Alertmanager', () => /Listening on/.test(server.log));
	return {
		/** @param {object[]} alerts as Prometheus sends them */
		fire: (...alerts) => post(`http://${address}/api/v2/alerts`, { body: JSON.stringify(alerts) }),
		stop: () => server.stop('SIGKILL'),
	};
}

module.exports = { startAlertmanager };
