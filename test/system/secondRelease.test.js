// The fixtures were written by release 0.2.0 in a real n8n with this encryption key. They never change.
const fs = require('node:fs');
const path = require('node:path');
const sampleAlert = require('../../examples/sample-alert.json');
const { readExample } = require('../../scripts/demo/examples');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { allChunksFrom } = require('../../scripts/host/streaming');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const histories = require('../fixtures/0.2.0/histories.json');
const inbox = require('../fixtures/0.2.0/inbox.json');
const inRedis = require('../fixtures/0.2.0/redis.json');
const registration = require('../fixtures/0.2.0/registration.json');
const { useChannels } = require('../support/channels');
const { SECRET, useRealN8n } = require('../support/realN8n');
const { RedisServer } = require('../support/redisServer');
const { SENDER_SAMPLES } = require('../support/senderSamples');

const EXAMPLES = path.join(__dirname, '../fixtures/0.2.0/examples');

const n8n = useRealN8n(() => ({ env: { N8N_ENCRYPTION_KEY: 'only-for-tests' } }));
const channels = useChannels(n8n);
const redis = new RedisServer();

let credentials;
beforeAll(async () => {
	await redis.start();
	const sender = await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET });
	credentials = { ...n8n.credentials, ...sender };
});
afterAll(() => redis.stop());

const putStaticData = ({ id }, text) =>
	n8n.process.sql(`UPDATE workflow_entity SET staticData = '${text}' WHERE id = '${id}'`);

const putHistory = ({ id, nodes }, history) =>
	n8n.process.sql(
		`INSERT OR REPLACE INTO processed_data (workflowId, context, value)
		VALUES ('${id}', 'n:${nodes[0].id}', '${JSON.stringify(history)}')`,
	);

const addStored = (trigger, own, more) =>
	n8n.api.add({ ...chain('Stored', { ...trigger, credentials: own }, node('noOp')), ...more });

const deliveredIds = async (workflow) =>
	(await n8n.api.executions(workflow)).flatMap((each) =>
		outputOf(each, 'noOp').map(({ id }) => id),
	);

describe('example', () => {
	const sent = () => channels.messages.splice(0).map(({ channel, text }) => `${channel}: ${text}`);
	function load(number) {
		const file = fs.readdirSync(EXAMPLES).find((name) => name.startsWith(`${number}-`));
		return n8n.api.add(readExample(file, { ...credentials, ...channels.credentials }, EXAMPLES));
	}
	async function deliver(workflow) {
		await n8n.api.publish(workflow);
		await post(urlOf(n8n.url, workflow.nodes[0]), signedAlert(n8n.chaos.state.webhookSecret));
		await n8n.api.settled(workflow);
	}

	test('1 routes by severity', async () => {
		const workflow = await load(1);

		await n8n.api.run(workflow);
		await deliver(workflow);

		expect(sent().map((text) => text.split('\n')[0])).toEqual([
			'Telegram: 🔴 Critical',
			'Discord: 🟡 Warning',
		]);
	});

	test('2 emails the table', async () => {
		const rows = outputOf(await n8n.api.run(await load(2)), 'Append to Sheet');

		expect(rows.map(({ Chain }) => Chain)).toEqual([
			'ethereum',
			'ethereum',
			'arbitrum',
			'arbitrum',
		]);
		expect(channels.messages).toMatchObject([{ subject: 'Your holdings this morning' }]);
	});

	test('3 explains a critical alert', async () => {
		const [{ text }] = outputOf(await n8n.api.run(await load(3)), 'Post to Slack');

		expect(text).toMatch(/\*Sample: ETH[^]*You asked: Explain/);
	});

	test('4 creates a subscription per line, and confirms them', async () => {
		await n8n.api.run(await load(4));

		expect(n8n.chaos.state.subscriptions).toHaveLength(2);
		expect(sent()).toEqual([expect.stringMatching(/ETH below 3000: ua-\w+\n.*BTC above/)]);
	});

	test('5 catches up on what the trigger missed, once', async () => {
		const workflow = await load(5);
		n8n.chaos.state.inbox.push({ ...sampleAlert, id: 'a', title: 'Missed' });
		const catchUp = () => n8n.api.run(workflow, 'Every Hour').then(sent);

		await deliver(workflow);

		expect(sent()).toHaveLength(1);
		expect(await catchUp()).toEqual([expect.stringContaining('Missed')]);
		expect(await catchUp()).toEqual([]);
	});

	test('6 streams the answer', async () => {
		const workflow = await load(6);
		await n8n.api.publish(workflow);
		const url = `${n8n.url}/webhook/${workflow.nodes[0].webhookId}/chat`;
		const message = { action: 'sendMessage', sessionId: 'visitor-1', chatInput: 'Why?' };

		const chunks = await allChunksFrom(url, message, { Cookie: n8n.api.cookie });

		expect(chunks.map(({ type }) => type)).toEqual(['begin', 'item', 'item', 'item', 'end']);
	});

	test("7 sends a portfolio's report under its name", async () => {
		n8n.chaos.state.portfolios.push({ id: 'a', name: 'Treasury' });

		await n8n.api.run(await load(7));

		expect(sent()).toEqual([expect.stringMatching(/^Telegram: Treasury\n[^]*report on Treasury/)]);
	});

	test('8 sends the newest alert of the inbox', async () => {
		await n8n.api.run(await load(8));

		expect(sent()).toEqual([expect.stringContaining(`🟡 Warning\n${sampleAlert.title}`)]);
	});
});

test.each(['static data', 'credential'])('the secret in its %s is taken up', async (place) => {
	const [saved] = Object.values(registration.staticData);
	const trigger = { ...registration.trigger };
	const url = urlOf(n8n.url, trigger);
	const moved = (text) => text.replaceAll(saved.webhookUrl, url);
	const savedRegistration = place === 'credential' ? moved(registration.inCredential) : '';
	const account = n8n.account({ webhookSecret: '', savedRegistration });
	const workflow = await addStored(trigger, await n8n.api.addCredential('chaosApi', account));
	if (place === 'static data')
		putStaticData(workflow, moved(JSON.stringify(registration.staticData)));
	n8n.chaos.state.contacts.webhookUrl = url;

	await n8n.api.publish(workflow);

	expect((await post(url, signedAlert(saved.webhookSecret))).status).toBe(200);
	expect((await post(url, signedAlert('a guess'))).status).toBe(401);
	expect(await deliveredIds(workflow)).toEqual([sampleAlert.id]);
	expect(n8n.chaos.sent('PUT /v1/alerts/contacts/webhook')).toEqual([]);
	await n8n.api.discard(workflow);
	expect(n8n.chaos.state.contacts.webhookUrl).toBeNull();
});

test.each(histories)('its history still stops a repeat from $sample', async (it) => {
	const { sign } = SENDER_SAMPLES.find(({ name }) => name === it.sample);
	const workflow = await n8n.publishTrigger(it.parameters, { typeVersion: 1.2, credentials });
	putHistory(workflow, it.history);

	for (const body of [it.body, '{"title":"Another event"}']) {
		expect(await workflow.send({ body, headers: sign(SECRET, body) })).toBe(200);
	}

	expect(await workflow.delivered()).toMatchObject([{ payload: { title: 'Another event' } }]);
});

test('its keys in Redis still stop a repeat', async () => {
	await redis.client.mset(inRedis.keys);
	const own = { ...n8n.credentials, ...(await n8n.api.addCredential('redis', redis.account)) };
	const workflow = await addStored(inRedis.trigger, own, { id: inRedis.workflowId });
	await n8n.api.publish(workflow);

	for (const id of [inRedis.alertId, 'after']) {
		await post(urlOf(n8n.url, inRedis.trigger), signedAlert(SECRET, { id }));
	}

	expect(await deliveredIds(workflow)).toEqual(['after']);
});

test('the Inbox Trigger goes on from its place, with what came during the upgrade', async () => {
	n8n.chaos.state.inbox = [];
	const workflow = await addStored(inbox.trigger, n8n.credentials);
	await n8n.api.publish(workflow);
	await n8n.process.stop('SIGKILL');
	putStaticData(workflow, JSON.stringify(inbox.staticData));
	putHistory(workflow, inbox.history);
	const time = new Date(Date.parse(inbox.alerts[0].createdAt) + 60_000).toISOString();
	const missed = { id: 'during', triggeredAt: time, createdAt: time, readState: 'read' };
	n8n.chaos.state.inbox = [missed, ...inbox.alerts].map((each) => ({ ...sampleAlert, ...each }));

	await n8n.process.start();

	await waitFor('the alert', async () => (await deliveredIds(workflow)).length > 0);
	expect(await deliveredIds(workflow)).toEqual(['during']);
	expect(await n8n.api.executions(workflow)).toMatchObject([{ status: 'success' }]);
});
