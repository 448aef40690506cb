const Redis = require('ioredis');
const { Server, freePort } = require('../../scripts/host/server');
const { findProgram } = require('./programs');

/** A Redis on loopback that saves nothing, so a restart empties it. */
class RedisServer {
	async start(...settings) {
		const port = this.account?.port ?? (await freePort());
		this.account = { host: '127.0.0.1', port, password: 'redis-password-for-tests' };
		const args = `--bind 127.0.0.1 --port ${port} --requirepass ${this.account.password}`;
		const program = findProgram(['redis-server'], 'redis-server');
		this.server = new Server([program, ...args.split(' '), '--save', '', ...settings]);
		await this.server.ready('Redis', () => /ready to accept/i.test(this.server.log));
		this.client = new Redis(this.account);
		return this;
	}

	async stop() {
		this.client?.disconnect();
		await this.server?.stop('SIGKILL');
	}
}

module.exports = { RedisServer };
