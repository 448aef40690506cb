const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { hostPaths } = require('./install');
const { Server, freePort } = require('./server');

const TURNED_OFF = [
	'N8N_DIAGNOSTICS_ENABLED',
	'N8N_VERSION_NOTIFICATIONS_ENABLED',
	'N8N_VERSION_NOTIFICATIONS_WHATS_NEW_ENABLED',
	'N8N_TEMPLATES_ENABLED',
	'N8N_DYNAMIC_BANNERS_ENABLED',
	'N8N_PERSONALIZATION_ENABLED',
	'N8N_LICENSE_AUTO_RENEW_ENABLED',
	'N8N_VERIFIED_PACKAGES_ENABLED',
	'N8N_PYTHON_ENABLED',
	'N8N_SECURE_COOKIE',
];

const QUIET_ON_LOOPBACK = {
	...Object.fromEntries(TURNED_OFF.map((name) => [name, 'false'])),
	N8N_LISTEN_ADDRESS: '127.0.0.1',
	N8N_HOST: '127.0.0.1',
	N8N_EXPRESSION_ENGINE_LAZY_ACQUIRE: 'true',
};

const READY = /Editor is now accessible|worker is now ready|Webhook listener waiting/;

/**
 * @typedef {object} Launch
 * @property {string} userFolder
 * @property {'start' | 'worker' | 'webhook'} [command]
 * @property {import('./install').Release} [release]
 * @property {number} [port]
 * @property {string[]} [withoutModules]
 * @property {Record<string, string | undefined>} [env] the caller's own is not inherited
 */

/** One process of the pinned n8n. It keeps its port and its log across restarts. */
class N8nProcess {
	url = '';

	earlierLog = '';

	/** @type {Server | undefined} */
	server;

	/** @param {Launch} launch */
	constructor(launch) {
		this.launch = launch;
	}

	get log() {
		return this.earlierLog + (this.server?.log ?? '');
	}

	async start() {
		const { userFolder, command = 'start' } = this.launch;
		const port = String((this.launch.port ??= await freePort()));
		const host = hostPaths(this.launch.release);
		this.url = `http://127.0.0.1:${port}`;
		this.earlierLog = this.log;
		const server = new Server([host.node, host.n8n, command], {
			cwd: userFolder,
			env: {
				N8N_PORT: port,
				N8N_RUNNERS_BROKER_PORT: String(await freePort()),
				...this.#environment(),
			},
		});
		this.server = server;
		await server.ready('n8n', () => READY.test(server.log));
		return this;
	}

	/**
	 * Runs one of n8n's commands, such as export:workflow, on this process's data.
	 * @param {string[]} args
	 */
	command(...args) {
		const host = hostPaths(this.launch.release);
		const options = { cwd: this.launch.userFolder, env: this.#environment() };
		return String(execFileSync(host.node, [host.n8n, ...args], options));
	}

	#environment() {
		const { userFolder, release, withoutModules = [], env } = this.launch;
		// The oldest refuses the names of modules that it does not have.
		const modules = release === 'oldest' ? [] : ['mcp-registry', 'instance-ai'];
		return {
			PATH: hostPaths().PATH,
			HOME: userFolder,
			...QUIET_ON_LOOPBACK,
			N8N_DISABLED_MODULES: [...modules, ...withoutModules].join(','),
			N8N_USER_FOLDER: userFolder,
			...env,
		};
	}

	/**
	 * Runs one statement on n8n's SQLite file, and gives its rows.
	 * @param {string} statement
	 * @returns {object[]}
	 */
	sql(statement) {
		const script = `
			const database = new (require('node:sqlite').DatabaseSync)(process.argv[1], { timeout: 9000 });
			console.log(JSON.stringify(database.prepare(require('node:fs').readFileSync(0, 'utf8')).all()));`;
		const file = path.join(this.launch.userFolder, '.n8n', 'database.sqlite');
		const args = ['--no-warnings', '-e', script, file];
		return JSON.parse(
			String(execFileSync(hostPaths().node, args, { input: statement, maxBuffer: Infinity })),
		);
	}

	/** @param {NodeJS.Signals} [signal] */
	async stop(signal) {
		await this.server?.stop(signal);
	}
}

module.exports = { N8nProcess };
