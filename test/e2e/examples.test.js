const { execFileSync, execSync } = require('node:child_process');
const fs = require('node:fs');
const sampleAlert = require('../../examples/sample-alert.json');
const { exampleFiles, readExample } = require('../../scripts/demo/examples');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { outputOf, urlOf } = require('../../scripts/host/workflow');
const { useChannels } = require('../support/channels');
const { SECRET, useSharedN8n } = require('../support/realN8n');
const { hmac } = require('../support/senderSamples');
const { refusal } = require('../support/shorthands');
const { CHANGES, LIMIT, expectDays } = require('../support/watchDays');
const { allChunksFrom } = require('../../scripts/host/streaming');

const n8n = useSharedN8n();
const channels = useChannels(n8n);
const sent = () =>
	channels.messages
		.splice(0)
		.map(({ channel, text, isSilent }) => `${channel}${isSilent ? ', silent' : ''}: ${text}`);

async function load(number) {
	const sender = await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET });
	const file = exampleFiles().find((name) => name.startsWith(`${number}-`));
	return await n8n.api.add(
		readExample(file, { ...n8n.credentials, ...sender, ...channels.credentials }),
	);
}

async function deliver(workflow, delivery, trigger = workflow.nodes[0]) {
	expect((await post(urlOf(n8n.url, trigger), delivery)).status).toBe(200);
	await waitFor('the message', () => channels.messages[0]);
	expect((await n8n.api.executions(workflow)).at(-1).status).toBe('success');
	return sent();
}

const fromChaos = (changes) => signedAlert(n8n.chaos.state.webhookSecret, changes);

test.each(exampleFiles())(
	'%s has no Code node or JSON to edit, and retries what it sends',
	(file) => {
		const { nodes } = readExample(file, {});
		const has = (pattern) => nodes.some(({ type }) => pattern.test(type));
		const sending = nodes.filter(({ type }) =>
			/telegram|slack|discord|emailSend|googleSheets/.test(type),
		);
		const sendsAlerts = has(/chaos\w+Trigger|chaosWatch/);

		expect(JSON.stringify(nodes)).not.toMatch(/Replace Me|base\.code|"type":"(array|object)"/);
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

test('2 emails the table, and hands the sheet its rows as text', async () => {
	const workflow = await load(2);
	const sheet = workflow.nodes.find(({ name }) => name === 'Append to Sheet');

	const rows = outputOf(await n8n.api.run(workflow), sheet.name);

	expect(rows.map(({ Chain }) => Chain)).toEqual(['ethereum', 'ethereum', 'arbitrum', 'arbitrum']);
	expect(sheet.parameters.options.cellFormat).toBe('RAW');
	expect(channels.messages).toMatchObject([
		{ subject: 'Your holdings this morning', html: expect.stringContaining('>1,200</td>') },
	]);
});

test('3 explains a critical alert, and still posts it when the chat fails', async () => {
	const workflow = await load(3);
	const post = async () =>
		outputOf(await n8n.api.run(workflow), 'Post to Slack').map(({ text }) => text);

	expect(await post()).toEqual([expect.stringMatching(/\*Sample: ETH[^]*You asked: Explain/)]);
	n8n.chaos.script('POST /v1/chat/stream', refusal(500));
	expect(await post()).toEqual([expect.stringMatching(/\*Sample: ETH[^]*server error \(500\)/)]);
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

test("7 sends each portfolio's report under its name", async () => {
	n8n.chaos.state.portfolios.push({ id: 'a', name: 'Treasury' }, { id: 'b', name: 'Ops' });

	await n8n.api.run(await load(7));

	expect(sent()).toEqual([
		expect.stringMatching(/^Telegram: Treasury\n[^]*report on Treasury/),
		expect.stringMatching(/^Telegram: Ops\n[^]*report on Ops/),
	]);
});

test('8 sends the newest alert of the inbox', async () => {
	await n8n.api.run(await load(8));

	expect(sent()).toEqual([expect.stringContaining(`Telegram: 🟡 Warning\n${sampleAlert.title}`)]);
});

test.each([
	[9, 'only what changed', CHANGES],
	[10, 'of a low health factor once', LIMIT],
])('%d tells %s, day after day', async (number, _, story) => {
	await expectDays(n8n, channels, await load(number), story);
});

describe('a sample alert reaches a test URL', () => {
	const senders = {
		'npm run sample-alert'(url) {
			const env = { ...process.env, CHAOS_WEBHOOK_SECRET: SECRET };
			execFileSync('npm', ['run', 'sample-alert', '--', url], { env });
		},
		"the manual's curl line"(url) {
			const manual = fs.readFileSync(require.resolve('../../docs/nodes.md'), 'utf8');
			const [line] = /^.*openssl dgst.*$/m.exec(manual);
			execSync(line.replace('YOUR_SECRET', SECRET).replace('TEST_URL', url));
		},
	};

	test.each(Object.keys(senders))('with %s', async (way) => {
		const workflow = await n8n.addTrigger();
		await n8n.api.begin(workflow);

		senders[way](workflow.testUrl);

		expect(await workflow.delivered()).toMatchObject([{ title: sampleAlert.title }]);
	});
});
