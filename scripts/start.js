const path = require('node:path');
const { startSimulator } = require('../simulator');
const { addExamples } = require('./demo/addExamples');
const { apiKey, newState, readState, saveState, userFolder } = require('./demo/state');
const { tryOut } = require('./demo/tryOut');
const { N8nApi } = require('./host/api');
const { ensureHost } = require('./host/install');
const { N8nProcess } = require('./host/n8n');
const { installInto, pack } = require('./host/package');
const { main } = require('./host/run');
const { freePort } = require('./host/server');

const PASSED_ON = /^((https?|no)_proxy|NODE_EXTRA_CA_CERTS|N8N_WEBHOOK_URL|GENERIC_TIMEZONE)$/i;

/** @param {import('./demo/state').State} state */
async function chooseService(state) {
	if (apiKey) {
		const baseUrl = process.env.CHAOS_BASE_URL || 'https://ai.chaoslabs.co';
		return { account: { apiKey, baseUrl }, notice: `Using CHAOS_API_KEY with ${baseUrl}.` };
	}
	const simulator = await startSimulator(state.simulatorPort).catch(() => startSimulator());
	state.simulatorPort = Number(new URL(simulator.url).port);
	return {
		account: { apiKey: simulator.apiKey, baseUrl: simulator.url },
		notice:
			'Using the SIMULATOR, not Chaos: answers are made up. Set CHAOS_API_KEY for the real service.',
	};
}

main(async () => {
	const port = Number(process.env.N8N_PORT || 5678);
	await freePort(port).catch(() => {
		throw new Error(`Port ${port} cannot be used. Stop what runs there, or set N8N_PORT.`);
	});
	const state = readState() ?? newState();
	const { account, notice } = await chooseService(state);
	saveState(state);
	await ensureHost();
	console.log('Building the package and starting n8n...');
	installInto(pack(path.join(userFolder, 'package')), userFolder);

	const env = Object.fromEntries(
		Object.entries(process.env).filter(([key]) => PASSED_ON.test(key)),
	);
	// Insights would log an error for each check workflow that has been deleted again.
	const n8n = new N8nProcess({ userFolder, port, env, withoutModules: ['insights'] });
	for (const signal of ['SIGINT', 'SIGTERM']) {
		process.on(signal, () => void n8n.stop().then(() => process.exit(0)));
	}
	await n8n.start();
	console.log(`\n${notice}`);
	try {
		const api = await new N8nApi(n8n.url).signIn(state.login);
		await addExamples(api, state, account);
		await tryOut(api, account);
	} catch (error) {
		// A changed password, say, must not keep the user from their workflows.
		console.log(`The start-up checks stopped: ${error instanceof Error ? error.message : error}`);
	}

	console.log(`
Editor:    ${n8n.url}
Email:     ${state.login.email}
Password:  ${state.login.password}
Your work is kept in ${userFolder}. Ctrl-C stops everything.
`);
	n8n.server?.child.stdout?.on('data', (text) => process.stdout.write(text));
	await n8n.server?.exited;
	if (!n8n.server?.child.killed) throw new Error(`n8n stopped:\n${n8n.log.slice(-2000)}`);
});
