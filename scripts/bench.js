// Usage: npm run bench [-- alerts chat growth outbox watch backlog default-settings]
const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { startSimulator } = require('../simulator');
const { benchAlerts } = require('./bench/alerts');
const { benchBacklog } = require('./bench/backlog');
const { benchChat, manyEvents } = require('./bench/chat');
const { benchGrowth } = require('./bench/growth');
const { benchOutbox } = require('./bench/outbox');
const { benchWatch } = require('./bench/watch');
const { installReadyMade } = require('./bench/readyMade');
const { printRow } = require('./bench/measure');
const { N8nApi } = require('./host/api');
const { ensureHost } = require('./host/install');
const { N8nProcess } = require('./host/n8n');
const { installInto, pack } = require('./host/package');
const { main } = require('./host/run');

/** @type {Record<string, (bench: import('./bench/measure').Bench) => Promise<void>>} */
const PARTS = {
	alerts: (bench) => benchAlerts(bench, true),
	chat: benchChat,
	growth: benchGrowth,
	outbox: benchOutbox,
	watch: benchWatch,
	backlog: benchBacklog,
	async 'default-settings'(bench) {
		await bench.n8n.stop();
		bench.n8n.launch.env = { N8N_EXPRESSION_ENGINE_LAZY_ACQUIRE: undefined };
		await bench.n8n.start();
		await benchAlerts(bench, false);
	},
};

main(async () => {
	const wanted = process.argv.slice(2);
	const parts = Object.keys(PARTS).filter((name) => wanted.length === 0 || wanted.includes(name));
	if (parts.length < wanted.length)
		throw new Error(`The parts are: ${Object.keys(PARTS).join(', ')}.`);
	await ensureHost();
	const userFolder = fs.mkdtempSync(path.join(os.tmpdir(), 'chaos-bench-'));
	const n8n = new N8nProcess({ userFolder });
	const chaos = await startSimulator();
	try {
		installInto(pack(userFolder), userFolder);
		installReadyMade(userFolder, manyEvents(20_000));
		await n8n.start();
		const api = await new N8nApi(n8n.url).signIn({
			email: 'owner@example.com',
			password: `A1${randomUUID()}`,
		});
		const secret = randomUUID();
		const account = { apiKey: chaos.apiKey, baseUrl: chaos.url, webhookSecret: secret };
		const credentials = await api.addCredential('chaosApi', account);

		const memory = Math.round(os.totalmem() / 2 ** 30);
		console.log(
			`${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${memory} GiB, ${os.type()}\n`,
		);
		printRow('Work', 'Medians', 'Ratio', 'Target');
		printRow('---', '---', '---', '---');
		for (const name of parts) await PARTS[name]({ n8n, api, chaos, credentials, secret });
	} finally {
		await n8n.stop('SIGKILL');
		await chaos.close();
		fs.rmSync(userFolder, { recursive: true, force: true });
	}
});
