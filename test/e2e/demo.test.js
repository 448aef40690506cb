const fs = require('node:fs');
const path = require('node:path');
const { scripts } = require('../../package.json');
const { readExample } = require('../../scripts/demo/examples');
const { N8nApi } = require('../../scripts/host/api');
const { ROOT } = require('../../scripts/host/run');
const { Server, freePort, waitFor } = require('../../scripts/host/server');
const { startSimulator } = require('../../simulator');
const { inParallel, post } = require('../../scripts/host/deliver');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const RELEASED = require('../fixtures/0.3.0-demo/folder.json');
const { Guides } = require('../support/guidesInDemo');
const { messagesPageAt } = require('../support/messagesPage');
const { newFolder } = require('../support/realN8n');
const { SENDER_EVENTS, expectLabelled } = require('../support/senderEvents');
const { SENDER_SAMPLES } = require('../support/senderSamples');

const OWN_SUBSCRIPTION = {
	id: 'ua-own',
	name: 'Of the user',
	alert: { alert_type: 'price_change', asset: 'ETH', condition: 'below', target_price: 2000 },
};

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
			page: messagesPageAt(printed('Messages')),
			workflows: await api.workflows(),
		});
	} catch (error) {
		console.error(demo.log);
		throw error;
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

const named = (workflows, start) => workflows.find(({ name }) => name.startsWith(start));

const stateFileOf = ({ N8N_CHAOS_DATA }) => path.join(N8N_CHAOS_DATA, 'simulator', 'demo.json');
const stateOf = (settings) => JSON.parse(fs.readFileSync(stateFileOf(settings), 'utf8'));

/** What the simulated account holds now. */
async function accountOf(settings) {
	const base = `http://127.0.0.1:${stateOf(settings).simulatorPort}/v1/alerts`;
	const headers = { Authorization: 'Bearer ck-simulated-key' };
	const get = async (route) => (await fetch(`${base}/${route}`, { headers })).json();
	return {
		subscriptions: (await get('subscriptions')).subscriptions.map(({ name }) => name),
		inbox: (await get('inbox')).events.map(({ title }) => title),
		url: (await get('contacts')).webhookUrl,
	};
}

const credentialNames = async (api) => (await api.call('GET /credentials')).map(({ name }) => name);

async function expectBotToAnswer(page) {
	expect(await page.ask('What do I hold?')).toContain("the demo's own took it");

	await page.told('@demo', 'You asked: What do I hold?');
}

async function expectAlertToWait(page) {
	await page.press('Take the chat down');
	await page.alert('chaos', 'critical');
	await waitFor('a refused try', async () => (await page.text()).includes('refused so far: 1'));
	expect(await page.text()).not.toContain('$79,900');

	await page.press('Bring the chat back');
	await page.told('@demo', 'BTC is below $79,900');
}

async function expectRevokedKeyTold(page) {
	await page.told('@demo', 'did not accept the API key');

	await page.press('Restore the key');
	await page.told('@demo', 'is checking again');
}

async function expectGuidesToHold(guides) {
	const [phone] = await Promise.all([
		guides.alertToYourPhone(),
		guides.alertsByTeam(),
		guides.askFromTelegram(),
		guides.guardALoan(),
		guides.ifAStepFails(),
		guides.morningDigest(),
		guides.whatChanged(),
	]);
	await guides.knowWhenItIsBroken(phone);
	await guides.severalSenders();
}

/**
 * Leaves in n8n what the released demo left, if it was also stopped in the middle of a check. Its
 * user has changed the chat in 10, published 8, deleted 5, and not touched the rest.
 */
async function furnishAsReleased(api, credentials) {
	await inParallel(await api.workflows(), 4, (workflow) => api.discard(workflow));
	const isKept = ({ workflow }) => !workflow.name.startsWith('5.');
	await inParallel(structuredClone(RELEASED.workflows).filter(isKept), 4, async (each) => {
		const { workflow, isPublished } = each;
		for (const { credentials: used = {}, parameters } of workflow.nodes) {
			for (const type of Object.keys(used)) used[type] = credentials[type];
			if (workflow.name.startsWith('10.') && parameters.chatId) parameters.chatId = '42';
		}
		const saved = await api.add(workflow);
		if (workflow.name.startsWith('8.')) {
			await api.publish(saved);
			await api.unpublish(saved);
			await api.publish(saved);
		} else if (isPublished) await api.publish(saved);
	});
	const ofCheck = await api.addCredential(
		'chaosApi',
		{ apiKey: 'ck-1', baseUrl: api.url, webhookSecret: 's' },
		'Start-up check',
	);
	const trigger = node('chaosWebhookTrigger', {}, { credentials: ofCheck });
	await api.publish(await api.add(chain('Start-up check: alerts', trigger)));
	return await api.workflows();
}

function rewriteAsReleased(settings) {
	const { simulated, ...now } = stateOf(settings);
	const state = Object.fromEntries(RELEASED.fields.map((field) => [field, now[field]]));
	state.examples = RELEASED.examples;
	state.simulated = {
		...simulated,
		firesAfterMs: 3000,
		subscriptions: [
			...RELEASED.subscriptions,
			{ ...RELEASED.subscriptions[0], ...OWN_SUBSCRIPTION },
		],
		inbox: RELEASED.inbox,
	};
	fs.writeFileSync(stateFileOf(settings), JSON.stringify(state));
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

// Each test starts the demo on the folder that the one before it left.
describe('without a key', () => {
	const settings = { N8N_CHAOS_DATA: newFolder() };
	let before;

	test('it uses the simulator, leaves nothing behind, and each guide gets what it promises', () =>
		withDemo(settings, async ({ log, logNow, api, page, workflows }) => {
			expect(log).toContain('Using the SIMULATOR, not Chaos');
			expect(log).toMatch(
				/Telegram, for @demo, got:\n.*Critical\n.*Made up: BTC is below \$80,000/,
			);
			expect(await page.html()).toContain('<b>Made up: BTC is below $80,000</b>');
			expectTriedOut(log);
			expect([workflows.length, published(workflows)]).toEqual([13, '6 12 Demo']);
			expect(await accountOf(settings)).toEqual({ subscriptions: [], inbox: [], url: null });
			expect(await credentialNames(api)).toHaveLength(5);

			await expectAlertToWait(page);
			await expectBotToAnswer(page);
			expect(logNow().match(/Made up: \w+/g)).toEqual(['Made up: BTC', 'Made up: BTC']);

			const { credentials } = stateOf(settings);
			await expectGuidesToHold(new Guides({ api, page, credentials }));
			expect(await page.textsTo('@demo')).toHaveLength(3);

			await api.call(`PATCH /workflows/${named(workflows, '2').id}`, { name: 'Mine' });
			await api.publish(named(workflows, '2'));
			await api.discard(named(workflows, '3'));
			before = { account: await accountOf(settings), workflows: await api.workflows() };
			await page.press('Take the chat down');
			await page.press('Revoke the key');
		}));

	test('a second start keeps edits and switches, and adds nothing', () =>
		withDemo(settings, async ({ log, logNow, api, page, workflows }) => {
			const versionsOf = (all) =>
				Object.fromEntries(all.map((each) => [each.id, [each.versionId, each.activeVersionId]]));
			expectTriedOut(log);
			expect(versionsOf(workflows)).toEqual(versionsOf(before.workflows));
			expect(published(workflows)).toBe('6 12 Demo Mine My bot My errors Senders Teams');
			expect(await page.text()).toMatch(/The chat is down[^]*The Chaos key is revoked/);
			expect(log).toContain('A switch on the Messages page is still on');
			await page.press('Bring the chat back');

			await Promise.all([expectRevokedKeyTold(page), expectEveryEventLabelled(api)]);

			expect(await accountOf(settings)).toEqual({
				...before.account,
				url: before.account.url.replace(/^http:..[^/]+/, api.url),
			});
			expect(logNow()).not.toContain('Made up');
			await page.alert('chaos', 'critical');
			await page.ask('Still there?', '5');
			const loan = named(workflows, '10');
			const [digest, check] = await Promise.all(
				[named(workflows, 'Mine'), loan].map((each) => api.run(each)),
			);
			expect(digest.status).toBe('success');
			expect(JSON.stringify(loan)).not.toContain('aave.com');
			expect(outputOf(check, 'Ask Aave')[0].data.userMarketState.healthFactor).toBe('1.02');
			expect(await page.told('chat 4', 'BTC')).toHaveLength(1);
			await page.told('chat 5', 'You asked: Still there?');

			before = { workflows: await furnishAsReleased(api, stateOf(settings).credentials) };
		}));

	test("a released demo's folder loses its leftovers, and keeps what the user changed", () => {
		rewriteAsReleased(settings);
		return withDemo(settings, async ({ log, api, workflows }) => {
			const [old, now] = [before.workflows, workflows].map((all) => (start) => named(all, start));
			expect([workflows.length, published(workflows)]).toEqual([12, '6 8 10 12 Demo']);
			expect(now('Demo').name).toBe('Demo. Behind the Messages page');
			expect(await credentialNames(api)).not.toContain('Start-up check');
			expect(await accountOf(settings)).toEqual({
				subscriptions: ['Of the user'],
				inbox: [],
				url: null,
			});
			expect(log).not.toContain('Made up');

			for (const number of ['8.', '10.', '12.']) {
				const { id, versionId, activeVersionId, nodes } = old(number);
				expect(now(number)).toMatchObject({ id, versionId, activeVersionId, nodes });
			}
			const today = readExample('11-second-channel.json', stateOf(settings).credentials);
			expect(now('11.')).toMatchObject({ id: old('11.').id, nodes: today.nodes });
			expect(old('11.').nodes).not.toEqual(today.nodes);
			// What a Watch remembers goes by its workflow's ID.
			expect(now('9.').id).not.toBe(old('9.').id);
		});
	});
});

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
