const { scripts } = require('../../package.json');
const { N8nApi } = require('../../scripts/host/api');
const { ROOT } = require('../../scripts/host/run');
const { Server, freePort, waitFor } = require('../../scripts/host/server');
const { startSimulator } = require('../../simulator');
const { post } = require('../../scripts/host/deliver');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { newFolder } = require('../support/realN8n');
const { SENDER_EVENTS, expectLabelled } = require('../support/senderEvents');
const { SENDER_SAMPLES } = require('../support/senderSamples');

/** Runs `npm start` around the visit, and ends it as Ctrl-C does. */
async function withDemo(settings, visit) {
	const port = await freePort();
	const env = { ...process.env, CHAOS_API_KEY: '', N8N_PORT: port, ...settings };
	const demo = new Server(scripts.start.split(' '), { cwd: ROOT, env });
	try {
		await demo.ready('The demo', () => demo.log.includes('Ctrl-C'));
		const printed = (label) => new RegExp(`^${label}: +(.*)`, 'm').exec(demo.log)[1];
		const login = { email: printed('Email'), password: printed('Password') };
		const api = await new N8nApi(printed('Editor')).signIn(login);
		await visit({
			log: demo.log,
			logNow: () => demo.log,
			api,
			workflows: await api.call('GET /workflows'),
		});
	} finally {
		await demo.stop('SIGINT');
	}
	expect(demo.child.exitCode).toBe(0);
	expect(await freePort(port)).toBe(port);
}

const published = (workflows) =>
	workflows
		.filter(({ activeVersionId }) => activeVersionId)
		.map(({ name }) => name.split('.')[0])
		.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
		.join(' ');

function expectTriedOut(log) {
	expect(log).toMatch(/item: text .*You asked/);
	expect(log).toMatch(/Wallet model[^]*\| Made-up holdings[^]*Equity model[^]*\| Made-up risks/);
	expect(log).not.toContain('| Let me look');
	expect(log).toContain('Signed sample alert: answered 200, and the workflow ran with "ETH price');
	expect(log).toContain('Forged sample alert: answered 401, and no workflow ran.');
}

async function expectWholeWay(log) {
	const page = await fetch(/^Messages: +(.*)/m.exec(log)[1]);

	expect(log).toMatch(/stand-in for Telegram got:\n.*Critical\n.*Made up: ETH is below \$3,000/);
	expect(await page.text()).toContain('<b>Made up: ETH is below $3,000</b>');
}

/** The page of the stand-ins, and its buttons. */
function messagesPageIn(log) {
	const url = /^Messages: +(.*)/m.exec(log)[1];
	const page = async () => (await fetch(url)).text();
	async function press(label) {
		const [, action] = new RegExp(`formaction="([^"]+)">${label}<`).exec(await page());
		await fetch(url + action, { method: 'POST' });
	}
	return { page, press };
}

async function expectBotToAnswer(log) {
	const { page, press } = messagesPageIn(log);

	await press('Ask the bot a question');

	await waitFor('the answer', async () => (await page()).includes('You asked: What do I hold?'));
}

async function expectAlertToWait(log) {
	const { page, press } = messagesPageIn(log);

	await press('Take the chat down');
	await press('Make up an alert');
	await waitFor('a refused try', async () => (await page()).includes('refused so far: 1'));
	expect(await page()).not.toContain('BTC');

	await press('Bring the chat back');
	await waitFor('the alert', async () => (await page()).includes('BTC is below'));
}

async function expectRevokedKeyTold(log) {
	const { page, press } = messagesPageIn(log);

	await press('Revoke the key');
	await waitFor(
		'the notice',
		async () => (await page()).includes('did not accept the API key'),
		60,
	);

	await press('Restore the key');
	await waitFor('its end', async () => (await page()).includes('is checking again'), 60);
}

async function expectEveryEventLabelled(api) {
	const credentials = {
		...(await api.addCredential('chaosApi', {
			apiKey: 'ck-unused',
			baseUrl: api.url,
			webhookSecret: 's',
		})),
		...(await api.addCredential('chaosSenderSecretApi', { secret: 's' })),
	};
	async function expectOfSender([sender, events]) {
		const { sign, parameters } = SENDER_SAMPLES.find((each) => each.sender === sender);
		const form = { sender, output: 'normalized', ...parameters };
		const trigger = node('chaosWebhookTrigger', form, { credentials });
		const workflow = await api.add(chain(sender, trigger));
		await api.publish(workflow);
		for (const body of events.map(({ payload }) => JSON.stringify(payload))) {
			await post(urlOf(api.url, trigger), { body, headers: sign('s', body) });
		}
		const executions = await api.executions(workflow);
		expectLabelled(
			events,
			executions.flatMap((each) => outputOf(each, trigger.name)),
		);
	}
	await Promise.all(Object.entries(SENDER_EVENTS).map(expectOfSender));
}

test('without a key it uses the simulator, and a second start keeps edits', async () => {
	const settings = { N8N_CHAOS_DATA: newFolder() };
	const named = (workflows, start) => workflows.find(({ name }) => name.startsWith(start));

	await withDemo(settings, async ({ log, logNow, api, workflows }) => {
		expect(log).toContain('Using the SIMULATOR, not Chaos');
		await expectWholeWay(log);
		expectTriedOut(log);
		expect([workflows.length, published(workflows)]).toEqual([13, '1 2 6 7 9 10 12 Demo']);
		await expectAlertToWait(log);
		await expectBotToAnswer(log);
		await expectRevokedKeyTold(log);
		expect(logNow().match(/Made up: \w+/g)).toEqual(['Made up: ETH', 'Made up: BTC']);
		await api.call(`PATCH /workflows/${named(workflows, '2').id}`, { name: 'Mine' });
		await api.discard(named(workflows, '3'));
	});

	await withDemo(settings, async ({ log, api, workflows }) => {
		expectTriedOut(log);
		await expectWholeWay(log);
		expect([workflows.length, published(workflows)]).toEqual([12, '1 6 7 9 10 12 Demo Mine']);
		expect((await api.run(await api.get(named(workflows, 'Mine')))).status).toBe('success');
		await expectEveryEventLabelled(api);
		const loan = await api.get(named(workflows, '10'));
		expect(JSON.stringify(loan)).not.toContain('aave.com');
		expect(JSON.stringify(outputOf(await api.run(loan), 'Ask Aave'))).toContain('healthFactor');
	});
}, 600_000);

test('with a key it uses that, and publishes nothing that uses the account by itself', async () => {
	const chaos = await startSimulator();
	chaos.apiKey = 'ck-from-the-environment';
	const settings = {
		N8N_CHAOS_DATA: newFolder(),
		CHAOS_API_KEY: chaos.apiKey,
		CHAOS_BASE_URL: chaos.url,
	};

	await withDemo(settings, ({ log, workflows }) => {
		expect(log).toContain(`Using CHAOS_API_KEY with ${chaos.url}`);
		expect(log).not.toContain(chaos.apiKey);
		expectTriedOut(log);
		expect(published(workflows)).toBe('6 12');
	}).finally(() => chaos.close());

	expect(chaos.requests.map(({ route }) => route)).toEqual(Array(2).fill('POST /v1/chat/stream'));
});
