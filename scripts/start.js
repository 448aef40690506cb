const path = require('node:path');
const { addExamples } = require('./demo/addExamples');
const { addKeyWatcher } = require('./demo/keyWatcher');
const { chooseService } = require('./demo/service');
const { newState, readState, saveState, userFolder } = require('./demo/state');
const { makeUpAlert, tryOut, trySubscription } = require('./demo/tryOut');
const { N8nApi } = require('./host/api');
const { ensureHost } = require('./host/install');
const { N8nProcess } = require('./host/n8n');
const { installInto, pack } = require('./host/package');
const { main } = require('./host/run');
const { freePort } = require('./host/server');

const PASSED_ON = /^((https?|no)_proxy|NODE_EXTRA_CA_CERTS|N8N_WEBHOOK_URL|GENERIC_TIMEZONE)$/i;

main(async () => {
	const port = Number(process.env.N8N_PORT || 5678);
	await freePort(port).catch(() => {
		throw new Error(`Port ${port} cannot be used. Stop what runs there, or set N8N_PORT.`);
	});
	const state = readState() ?? newState();
	const { account, notice, simulator } = await chooseService(state, port);
	await ensureHost();
	console.log('Building the package and starting n8n...');
	installInto(pack(path.join(userFolder, 'package')), userFolder);

	// Not before: on a new machine, packing is what installs its libraries.
	const channels = await require('../simulator/channels').startChannels(state.channelPorts);
	state.channelPorts = channels.ports;
	saveState(state);
	channels.on('message', ({ channel, text }) =>
		console.log(`\nThe stand-in for ${channel} got:\n${text.replace(/^/gm, '  | ')}`),
	);

	if (simulator) {
		channels.on('alertWanted', () => makeUpAlert(simulator));
		channels.on('keySwitched', (isRevoked) => {
			simulator.apiKey = isRevoked ? `not-${account.apiKey}` : account.apiKey;
		});
	}

	const env = Object.fromEntries(
		Object.entries(process.env).filter(([key]) => PASSED_ON.test(key)),
	);
	env.GENERIC_TIMEZONE ??= Intl.DateTimeFormat().resolvedOptions().timeZone;
	// Insights would log an error for each check workflow that has been deleted again.
	const n8n = new N8nProcess({ userFolder, port, env, withoutModules: ['insights'] });
	for (const signal of ['SIGINT', 'SIGTERM']) {
		process.on(signal, () => void n8n.stop().then(() => process.exit(0)));
	}
	await n8n.start();
	console.log(`\n${notice}`);
	try {
		const api = await new N8nApi(n8n.url).signIn(state.login);
		const accounts = { chaosApi: account, ...channels.accounts };
		const isUrlTaken = () => Boolean(simulator?.state.contacts.webhookUrl);
		await addExamples(api, state, accounts, isUrlTaken, channels.aaveUrl);
		if (simulator) await addKeyWatcher(api, state);
		saveState(state);
		await tryOut(api, account);
		if (simulator && state.credentials) await trySubscription(api, state.credentials, channels);
	} catch (error) {
		// A changed password, say, must not keep the user from their workflows.
		console.log(`The start-up checks stopped: ${error instanceof Error ? error.message : error}`);
	}

	console.log(`
Messages:  ${channels.url}
Editor:    ${n8n.url}
Email:     ${state.login.email}
Password:  ${state.login.password}
To watch an alert wait and arrive, open Messages, and take the chat down.
${simulator ? 'To see that a broken workflow does not stay silent, revoke the key there.\n' : ''}\
Your work is kept in ${userFolder}. Ctrl-C stops everything.
`);
	n8n.server?.child.stdout?.on('data', (text) => process.stdout.write(text));
	await n8n.server?.exited;
	if (!n8n.server?.child.killed) throw new Error(`n8n stopped:\n${n8n.log.slice(-2000)}`);
});
