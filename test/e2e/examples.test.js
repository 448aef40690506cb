const sampleAlert = require('../../examples/sample-alert.json');
const { exampleFiles, readExample } = require('../../scripts/demo/examples');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { expectConversation } = require('../support/botConversation');
const { useChannels } = require('../support/channels');
const { EVERY_TWO_SECONDS } = require('../support/inbox');
const { SECRET, useSharedN8n } = require('../support/realN8n');
const { hmac } = require('../support/senderSamples');
const { byId, refusal } = require('../support/shorthands');
const { expectSinkingDay } = require('../support/sinkingDay');
const { useSource } = require('../support/source');
const { CHANGES, expectDays } = require('../support/watchDays');
const { allChunksFrom } = require('../../scripts/host/streaming');

const n8n = useSharedN8n();
const channels = useChannels(n8n);
const aave = useSource();
const sent = () =>
	channels.messages
		.splice(0)
		.map(({ channel, text, isSilent }) => `${channel}${isSilent ? ', silent' : ''}: ${text}`);

// Left published, an example's schedule would send into a later test on the hour.
const loaded = [];
afterEach(async () => {
	for (const workflow of loaded.splice(0)) {
		if ((await n8n.api.get(workflow)).activeVersionId) await n8n.api.unpublish(workflow);
	}
});

async function load(number, change = () => {}) {
	const sender = await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET });
	const file = exampleFiles().find((name) => name.startsWith(`${number}-`));
	const credentials = { ...n8n.credentials, ...sender, ...channels.credentials };
	const workflow = readExample(file, credentials, undefined, aave.url);
	change(workflow);
	loaded.push(await n8n.api.add(workflow));
	return loaded.at(-1);
}

async function deliver(workflow, delivery, trigger = workflow.nodes[0]) {
	expect((await post(urlOf(n8n.url, trigger), delivery)).status).toBe(200);
	await waitFor('the message', () => channels.messages[0]);
	expect((await n8n.api.executions(workflow)).at(-1).status).toBe('success');
	return sent();
}

const fromChaos = (changes) => signedAlert(n8n.chaos.state.webhookSecret, changes);

/** Sends the alerts at once, so that they share an execution, and gives what the chats got. */
async function deliverBurst(workflow, alerts) {
	const url = urlOf(n8n.url, workflow.nodes[0]);
	await Promise.all(alerts.map((alert) => post(url, fromChaos({ title: alert.id, ...alert }))));
	const isTold = ({ id }) => channels.messages.some(({ text }) => text.includes(id));
	await waitFor('every alert', () => alerts.every(isTold));
	const executions = await n8n.api.executions(workflow);
	const counts = executions.map((each) => outputOf(each, workflow.nodes[0].name).length);
	expect(counts).toContain(alerts.length);
	expect(executions.filter(({ status }) => status !== 'success')).toEqual([]);
	return sent();
}

/** On a busy machine, the alerts of a burst can come further apart than the default wait. */
const waitLongerForBursts = ({ nodes }) => void (nodes[0].parameters.options.burstWait = 1000);

test.each(exampleFiles())(
	'%s has no Code node or JSON to edit, and retries what it sends',
	(file) => {
		const { nodes } = readExample(file, {});
		const has = (pattern) => nodes.some(({ type }) => pattern.test(type));
		const sending = nodes.filter(({ type }) =>
			/telegram$|slack|discord|emailSend|googleSheets/.test(type),
		);
		const sendsAlerts = has(/chaos\w+Trigger|chaosWatch|errorTrigger/);

		expect(JSON.stringify(nodes)).not.toMatch(/Replace Me|base\.code|"type":"(array|object)"/);
		for (const { type, typeVersion } of nodes) {
			if (/chaosWebhookTrigger/.test(type)) expect(typeVersion).toBe(1.5);
		}
		expect(has(/chaosOutbox/)).toBe(sendsAlerts);
		expect(sending.filter(({ retryOnFail = false }) => retryOnFail === sendsAlerts)).toEqual([]);
	},
);

test('1 pages for an urgent alert, and tells its resolution without a sound', async () => {
	const workflow = await load(1);
	const fromSeenty = (type) => {
		const body = JSON.stringify({ event_type: type, severity: 'high', resource: { name: 'RPC' } });
		return deliver(
			workflow,
			{ body, headers: { 'X-Seenty-Signature': hmac(SECRET, body) } },
			workflow.nodes[1],
		);
	};
	await n8n.api.run(workflow);
	expect(sent()).toEqual([expect.stringMatching(/^Telegram: 🔴 Critical\nSample: ETH/)]);
	await n8n.api.publish(workflow);

	expect(
		[
			await deliver(workflow, fromChaos()),
			await deliver(workflow, fromChaos({ id: 'b', severity: 'odd' })),
			await fromSeenty('monitor.down'),
			await fromSeenty('monitor.up'),
		].map(([text]) => text.split('\n')[0]),
	).toEqual([
		'Discord: 🟡 Warning',
		'Telegram: ⚪ Unknown severity',
		'Telegram: 🔴 Critical',
		'Telegram, silent: ✅ Resolved',
	]);
});

test('1 gives each chat its own share of a burst', async () => {
	const workflow = await load(1, waitLongerForBursts);
	await n8n.api.publish(workflow);
	const severities = ['critical', 'warning', 'error', 'info'];

	const texts = await deliverBurst(
		workflow,
		severities.map((severity) => ({ id: `burst-${severity}`, severity })),
	);

	expect(texts.sort().map((text) => text.match(/^\w+|burst-\w+/g))).toEqual([
		['Discord', 'burst-warning', 'burst-info'],
		['Telegram', 'burst-critical', 'burst-error'],
	]);
});

test('2 emails the table, and hands the sheet its rows as text', async () => {
	const workflow = await load(2);
	const sheet = workflow.nodes.find(({ name }) => name === 'Append to Sheet');

	const rows = outputOf(await n8n.api.run(workflow), sheet.name);

	expect(rows.map(({ Chain }) => Chain)).toEqual(['ethereum', 'ethereum', 'arbitrum', 'arbitrum']);
	expect(sheet.parameters.options.cellFormat).toBe('RAW');
	expect(channels.messages).toMatchObject([
		{ subject: 'Made-up holdings: total $17,400.00', html: expect.stringContaining('>1,200</td>') },
	]);
});

test('2 emails the cause if Chaos fails, and adds nothing to the sheet', async () => {
	const workflow = await load(2, ({ nodes }) => void (nodes[1].waitBetweenTries = 100));
	n8n.chaos.script('POST /v1/chat/stream', refusal(500, { times: Infinity }));

	const execution = await n8n.api.run(workflow);

	expect(channels.messages).toMatchObject([
		{ subject: '⚠️ A step failed: Chaos had a server error (500)' },
	]);
	expect([n8n.chaos.requests.length, outputOf(execution, 'Append to Sheet')]).toEqual([3, []]);
});

test('3 posts a critical alert, and then its explanation or why there is none', async () => {
	const workflow = await load(3);
	const post = async () =>
		outputOf(await n8n.api.run(workflow), 'Post to Slack').map(({ text }) => text);
	const alert = expect.stringMatching(/^🔴 Critical\n.*Sample: ETH/);
	const about = (words) =>
		expect.stringMatching(new RegExp(`About the alert "Sample: ETH[^]*${words}`));

	expect(await post()).toEqual([alert, about('You asked: Explain')]);
	n8n.chaos.script('POST /v1/chat/stream', refusal(500));
	expect(await post()).toEqual([alert, about('server error')]);
});

test('3 sends both of two alerts while Chat still hangs, and names each in its explanation', async () => {
	const workflow = await load(3, ({ nodes }) => {
		nodes[0].parameters.pollTimes = EVERY_TWO_SECONDS;
		nodes[1].parameters.options.totalTimeout = 8;
		nodes[3].parameters.channel = 'telegram';
		Object.assign(nodes[4], channels.sender('telegram'), { name: nodes[4].name, disabled: false });
	});
	await n8n.api.publish(workflow);
	n8n.chaos.script('POST /v1/chat/stream', { events: [], end: 'stall' });
	const time = new Date().toISOString();
	const critical = { ...sampleAlert, severity: 'critical', triggeredAt: time, createdAt: time };

	n8n.chaos.state.inbox.unshift(...['One', 'Two'].map((id) => ({ ...critical, id, title: id })));

	await waitFor('the alerts', () => channels.messages[0]);
	expect(n8n.chaos.sent('POST /v1/chat/stream').length).toBeLessThan(2);
	expect(sent()).toEqual([expect.stringContaining('2 alerts: 2 critical')]);
	await waitFor('the explanations', () => channels.messages[0]);
	expect(
		sent()
			.join()
			.match(/About the alert "\w+"|A step failed|You asked/g),
	).toEqual([
		expect.stringContaining('About'),
		'A step failed',
		expect.stringContaining('About'),
		'You asked',
	]);
});

test('4 creates a subscription per line, once', async () => {
	const workflow = await load(4);
	await n8n.api.run(workflow);
	const again = outputOf(await n8n.api.run(workflow), 'Create Subscriptions');

	expect(n8n.chaos.state.subscriptions.map(({ name }) => name)).toEqual([
		'price_change ETH below 3000',
		'price_change BTC above 150000',
		'price_change SOL down 10',
	]);
	expect(again.map(({ alreadyExisted }) => alreadyExisted)).toEqual([true, true, true]);
});

test('4 replaces the subscription of a changed line, and deletes that of a removed one', async () => {
	const workflow = await load(4);
	await n8n.api.run(workflow);
	workflow.nodes[1].parameters.alertList = 'ETH below 2,800\nBTC above 150k';
	await n8n.api.call(`PATCH /workflows/${workflow.id}`, { nodes: workflow.nodes });

	await n8n.api.run(workflow);

	expect(n8n.chaos.state.subscriptions.map(({ name }) => name)).toEqual([
		'price_change BTC above 150000',
		'price_change ETH below 2800',
	]);
});

test('5 catches up on what the trigger missed, once', async () => {
	const workflow = await load(5);
	await n8n.api.publish(workflow);
	n8n.chaos.state.inbox.push(
		...['a', 'b'].map((id) => ({ ...sampleAlert, id, title: `Missed ${id}` })),
	);
	const catchUp = () => n8n.api.run(workflow, 'Every Hour').then(sent);

	expect(await deliver(workflow, fromChaos())).toHaveLength(1);

	expect(await catchUp()).toEqual([expect.stringMatching(/Missed a[^]*Missed b/)]);
	expect(await catchUp()).toEqual([]);
});

test('5 posts a burst as one digest, and marks each of its alerts read', async () => {
	const workflow = await load(5, waitLongerForBursts);
	await n8n.api.publish(workflow);
	const alerts = ['burst-a', 'burst-b', 'burst-c'].map((id) => ({ id }));
	n8n.chaos.state.inbox = alerts.map((alert) => ({ ...sampleAlert, ...alert }));

	expect(await deliverBurst(workflow, alerts)).toEqual([expect.stringContaining('3 alerts')]);
	expect(n8n.chaos.state.inbox.map(({ readState }) => readState)).toEqual(['read', 'read', 'read']);
});

test('6 streams the answer to a signed-in visitor, and to nobody else', async () => {
	const workflow = await load(6);
	await n8n.api.publish(workflow);
	const url = `${n8n.url}/webhook/${workflow.nodes[0].webhookId}/chat`;
	const message = { action: 'sendMessage', sessionId: 'visitor-1', chatInput: 'Why?' };

	await post(url, { body: JSON.stringify(message) });
	const chunks = await allChunksFrom(url, message, { Cookie: n8n.api.cookie });

	expect(chunks.map(({ type }) => type)).toEqual(['begin', 'item', 'item', 'item', 'end']);
	expect(chunks[2].content).toBe('\nYou asked: Why?');
	expect(chunks[3].content).toContain('| ethereum | ETH | 2.5 |');
	expect(n8n.chaos.requests.map(({ body }) => body.session_id)).toEqual(['visitor-1']);
});

test('7 answers my chat, and no other', async () => {
	const workflow = await load(7);
	await n8n.api.publish(workflow);

	await expectConversation(n8n, channels, workflow, 1);

	await n8n.api.unpublish(workflow);
	expect(channels.bot.webhook).toEqual({});
});

test('7 answers nobody while the chat ID is not filled in', async () => {
	const asImported = require('../../examples/7-ask-from-telegram.json');
	const workflow = await load(7, ({ nodes }) => {
		for (const [index, each] of nodes.entries())
			each.parameters = asImported.nodes[index].parameters;
		// An update of another kind has no chat ID either, and so must not count as a match.
		nodes[0].parameters = { updates: ['*'] };
	});
	await n8n.api.publish(workflow);

	for (const kind of ['message', 'edited_message', 'channel_post']) {
		expect(await channels.bot.receive(1, { text: 'What do I hold?' }, kind)).toBe(200);
	}

	const executions = await n8n.api.executions(workflow);
	expect(executions.map(({ data }) => data.resultData.lastNodeExecuted)).toEqual(
		Array(3).fill('Only My Chat'),
	);
	expect([n8n.chaos.requests, sent()]).toEqual([[], []]);
});

test("each portfolio's report can be sent under its name", async () => {
	const portfolioId = byId('={{ $json.id }}');
	const title = "={{ $('List').item.json.name }}";
	n8n.chaos.state.portfolios.push({ id: 'a', name: 'Treasury' }, { id: 'b', name: 'Ops' });

	await n8n.api.run(
		await n8n.addManual([
			n8n.node('chaosPortfolio', { operation: 'getAll', returnAll: true }, { name: 'List' }),
			n8n.node('chaosPortfolio', { operation: 'getReport', portfolioId, refresh: true }),
			node('chaosMessage', { combine: false, options: { title } }),
			channels.sender('telegram'),
		]),
	);

	expect(sent()).toEqual([
		expect.stringMatching(/^Telegram: Treasury\n[^]*report on Treasury/),
		expect.stringMatching(/^Telegram: Ops\n[^]*report on Ops/),
	]);
});

test('8 sends the newest alert of the inbox', async () => {
	await n8n.api.run(await load(8));

	expect(sent()).toEqual([expect.stringContaining(`Telegram: 🟡 Warning\n${sampleAlert.title}`)]);
});

test('11 sends to Telegram alone while that works', async () => {
	await n8n.api.run(await load(11));

	expect(sent()).toEqual([expect.stringContaining('Telegram: 🟡 Warning')]);
});

test("12 writes n8n's sample error for a person", async () => {
	await n8n.api.run(await load(12));

	expect(channels.messages).toMatchObject([
		{ subject: '🟠 Error: "Example Workflow" failed at "Node With Error"' },
	]);
	expect(channels.messages[0].text).not.toContain('Stacktrace');
});

test('9 tells only what changed, day after day', async () => {
	await expectDays(n8n, channels, await load(9), CHANGES);
});

test('10 keeps telling while a loan sinks', async () => {
	await expectSinkingDay(n8n, channels, await load(10), aave);
});
