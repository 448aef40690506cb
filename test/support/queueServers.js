const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { Server, freePort } = require('../../scripts/host/server');
const { findProgram } = require('./programs');

/** PostgreSQL refuses to run as root. */
function unprivilegedUser() {
	if (process.getuid() !== 0) return {};
	const id = (flag) => Number(execFileSync('id', [flag, 'nobody']));
	return { uid: id('-u'), gid: id('-g') };
}

/** A new PostgreSQL and Redis on loopback, and the settings that put n8n in queue mode on them. */
async function startQueueServers() {
	const [initdb, postgres] = ['initdb', 'postgres'].map((name) =>
		findProgram([name], 'postgresql'),
	);
	const redis = findProgram(['redis-server'], 'redis-server');
	const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'chaos-postgres-'));
	const options = {
		...unprivilegedUser(),
		cwd: folder,
		env: { PATH: process.env.PATH, LC_ALL: 'C' },
	};
	if (options.uid) fs.chownSync(folder, options.uid, options.gid);
	execFileSync(
		initdb,
		['-D', folder, '-U', 'n8n', '-A', 'trust', '-E', 'UTF8', '--no-sync'],
		options,
	);

	const [databasePort, redisPort] = [String(await freePort()), String(await freePort())];
	const servers = [
		new Server(
			[postgres, '-D', folder, '-h', '127.0.0.1', '-p', databasePort, '-k', '', '-F'],
			options,
		),
		new Server([redis, '--bind', '127.0.0.1', '--port', redisPort, '--save', ''], options),
	];
	for (const server of servers) {
		await server.ready('PostgreSQL or Redis', () =>
			/ready to accept connections/i.test(server.log),
		);
	}
	return {
		redisPort: Number(redisPort),
		env: {
			EXECUTIONS_MODE: 'queue',
			DB_TYPE: 'postgresdb',
			DB_POSTGRESDB_HOST: '127.0.0.1',
			DB_POSTGRESDB_PORT: databasePort,
			DB_POSTGRESDB_DATABASE: 'postgres',
			DB_POSTGRESDB_USER: 'n8n',
			QUEUE_BULL_REDIS_HOST: '127.0.0.1',
			QUEUE_BULL_REDIS_PORT: redisPort,
			// So that the queue notices a killed worker sooner.
			QUEUE_WORKER_LOCK_DURATION: '20000',
			QUEUE_WORKER_LOCK_RENEW_TIME: '5000',
			QUEUE_WORKER_STALLED_INTERVAL: '10000',
			N8N_ENCRYPTION_KEY: 'only-for-tests',
		},
		sql(statement) {
			const login = ['-h', '127.0.0.1', '-p', databasePort, '-U', 'n8n', 'postgres'];
			return execFileSync(findProgram(['psql'], 'postgresql'), ['-At', '-c', statement, ...login], {
				encoding: 'utf8',
				maxBuffer: Infinity,
			});
		},
		async stop() {
			for (const server of servers) await server.stop('SIGINT');
			fs.rmSync(folder, { recursive: true, force: true });
		},
	};
}

module.exports = { startQueueServers };
