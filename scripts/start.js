const path = require('node:path');
const { addCredentials } = require('./demo/addCredentials');
const { addExamples } = require('./demo/addExamples');
const { Buttons } = require('./demo/buttons');
const { chooseService } = require('./demo/service');
const { reminderOfSwitches, startStandIns } = require('./demo/standIns');
const { newState, readState, saveState, userFolder } = require('./demo/state');
const { keepFiring } = require('./demo/subscriptions');
const { tryOut } = require('./demo/tryOut');
const { N8nApi } = require('./host/api');
const { ensureHost } = require('./host/install');
const { N8nProcess } = require('./host/n8n');
const { installInto, pack } = require('./host/package');
const { main } = require('./host/run');
const { freePort, waitFor } = require('./host/server');

const PASSED_ON = /^((https?|no)_proxy|NODE_EXTRA_CA_CERTS|N8N_WEBHOOK_URL|GENERIC_TIMEZONE)$/i;

const HINTS = `To watch an alert wait and arrive, open Messages, take the chat down, and make up an alert.
To see that a broken workflow does not stay silent, revoke the key there.
To follow a guide, choose the credentials that are there, and 1 as your Chat ID.
`;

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

	const channels = await startStandIns(state, port, (isRevoked) => {
		if (simulator) simulator.apiKey = isRevoked ? `not-${account.apiKey}` : account.apiKey;
	});
	// Or a restart would forget the subscriptions, and the URLs that triggers have registered.
	process.once('exit', () => saveState(state));

	const env = Object.fromEntries(
		Object.entries(process.env).filter(([key]) => PASSED_ON.test(key)),
	);
	env.GENERIC_TIMEZONE ??= Intl.DateTimeFormat().resolvedOptions().timeZone;
	// Insights would log an error for each check workflow that has been deleted again.
	const n8n = new N8nProcess({ userFolder, port, env, withoutModules: ['insights'] });
	for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
		process.on(signal, () => void n8n.stop().then(() => process.exit(0)));
	}
	await n8n.start();
	console.log(`\n${notice}`);
	const api = new N8nApi(n8n.url);
	const buttons = new Buttons(api, state, channels.bot);
	try {
		await api.signIn(state.login);
		const isFirstStart = state.examples.length === 0;
		const credentials = await addCredentials(api, state, {
			chaosApi: account,
			...channels.accounts,
		});
		await addExamples(api, state, credentials, channels.aaveUrl);
		// With the simulator's key of the moment, as the user's may be revoked.
		await tryOut(api, { ...account, apiKey: simulator?.apiKey ?? account.apiKey });
		if (simulator && isFirstStart) {
			console.log("\nSending a made-up alert through the demo's own workflow.");
			await buttons.alertOwnWorkflow();
			await waitFor('its message', () => channels.messages[0], 30);
		}
	} catch (error) {
		// A changed password, say, must not keep the user from their workflows.
		console.log(`The start-up checks stopped: ${error instanceof Error ? error.message : error}`);
	}

	channels.page.demo = buttons;
	if (simulator) void keepFiring(api, state);

	console.log(`
Messages:  ${channels.url}
Editor:    ${n8n.url}
Email:     ${state.login.email}
Password:  ${state.login.password}
${simulator ? HINTS : ''}\
Examples that would send by themselves are left for you to publish.
${reminderOfSwitches(channels.page.settings)}\
Your work is kept in ${userFolder}. Ctrl-C stops everything.
`);
	n8n.server?.child.stdout?.on('data', (text) => process.stdout.write(text));
	await n8n.server?.exited;
	if (!n8n.server?.child.killed) throw new Error(`n8n stopped:\n${n8n.log.slice(-2000)}`);
});
