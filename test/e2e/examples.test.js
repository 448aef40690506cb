const { execFileSync, execSync } = require('node:child_process');
const fs = require('node:fs');
const sampleAlert = require('../../examples/sample-alert.json');
const { exampleFiles, readExample } = require('../../scripts/demo/examples');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { outputOf, urlOf } = require('../../scripts/host/workflow');
const { SECRET, useRealN8n } = require('../support/realN8n');
const { hmac } = require('../support/senderSamples');
const { refusal } = require('../support/shorthands');
const { allChunksFrom } = require('../../scripts/host/streaming');

const n8n = useRealN8n();
const ending = (execution, name) => outputOf(execution, `Replace Me: ${name}`);

async function load(number) {
	const sender = await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET });
	const file = exampleFiles().find((name) => name.startsWith(`${number}-`));
	return await n8n.api.add(readExample(file, { ...n8n.credentials, ...sender }));
}

async function deliver(workflow, delivery, trigger = workflow.nodes[0]) {
	await n8n.api.publish(workflow);
	expect((await post(urlOf(n8n.url, trigger), delivery)).status).toBe(200);
	return (await n8n.api.executions(workflow)).at(-1);
}

test('1 routes both senders, and its pinned sample is what the trigger gives', async () => {
	const workflow = await load(1);
	const body = '{"event_type":"monitor.down","severity":"high"}';
	const fromSeenty = { body, headers: { 'X-Seenty-Signature': hmac(SECRET, body) } };

	const pinned = ending(await n8n.api.run(workflow), 'Post to Slack');
	const live = ending(await deliver(workflow, signedAlert(SECRET)), 'Post to Slack');
	const urgent = await deliver(workflow, fromSeenty, workflow.nodes[1]);
	const other = await deliver(workflow, signedAlert(SECRET, { id: 'b', severity: 'info' }));

	expect(pinned).toMatchObject([{ title: sampleAlert.title }]);
	expect(live).toMatchObject(pinned);
	expect(ending(urgent, 'Page Someone')).toMatchObject([{ sender: 'seenty' }]);
	expect(ending(other, 'Append to Sheet')).toMatchObject([{ id: 'b' }]);
});

test('2 gives table rows for both wallets', async () => {
	const rows = ending(await n8n.api.run(await load(2)), 'Append to Sheet');
	expect(rows.map(({ Chain }) => Chain)).toEqual(['ethereum', 'ethereum', 'arbitrum', 'arbitrum']);
});

test('3 explains a critical alert, and passes it on alone when the chat fails', async () => {
	const workflow = await load(3);
	const [explained] = ending(await n8n.api.run(workflow), 'Post with Explanation');
	n8n.chaos.script('POST /v1/chat/stream', refusal(500));

	const execution = await deliver(workflow, signedAlert(SECRET, { severity: 'critical' }));

	expect(explained.text).toContain(sampleAlert.title);
	expect(ending(execution, 'Post the Alert Alone')).toMatchObject([{ title: sampleAlert.title }]);
});

test('4 creates a subscription per row', async () => {
	const created = ending(await n8n.api.run(await load(4)), 'Append to Sheet');

	expect(created.map(({ name }) => name)).toEqual([
		'price_change ETH below 3000',
		'price_change BTC above 150000',
	]);
});

test('5 catches up on what the trigger missed, once', async () => {
	const workflow = await load(5);
	n8n.chaos.state.inbox.push({ ...sampleAlert, id: 'missed' });
	const catchUp = async () => ending(await n8n.api.run(workflow, 'Every Hour'), 'Post to Slack');

	expect((await deliver(workflow, signedAlert(SECRET))).status).toBe('success');

	expect(await catchUp()).toMatchObject([{ id: 'missed' }]);
	expect(await catchUp()).toEqual([]);
});

test('6 streams the answer to a signed-in visitor, and to nobody else', async () => {
	const workflow = await load(6);
	await n8n.api.publish(workflow);
	const url = `${n8n.url}/webhook/${workflow.nodes[0].webhookId}/chat`;
	const message = { action: 'sendMessage', sessionId: 'visitor-1', chatInput: 'Why?' };

	await post(url, { body: JSON.stringify(message) });
	const chunks = await allChunksFrom(url, message, { Cookie: n8n.api.cookie });

	expect(chunks.map(({ type }) => type)).toEqual(['begin', 'item', 'item', 'end']);
	expect(chunks[2].content).toBe('\nYou asked: Why?');
	expect(n8n.chaos.requests.map(({ body }) => body.session_id)).toEqual(['visitor-1']);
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
