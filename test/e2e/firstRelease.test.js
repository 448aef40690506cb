// The fixtures were written by release 0.1.0 in a real n8n. They never change.
const fs = require('node:fs');
const path = require('node:path');
const { readExample } = require('../../scripts/demo/examples');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { allChunksFrom } = require('../../scripts/host/streaming');
const { outputOf, urlOf } = require('../../scripts/host/workflow');
const sampleAlert = require('../../examples/sample-alert.json');
const histories = require('../fixtures/0.1.0/histories.json');
const registration = require('../fixtures/0.1.0/registration.json');
const { SECRET, useSharedN8n } = require('../support/realN8n');
const { SENDER_SAMPLES, hmac } = require('../support/senderSamples');
const { refusal } = require('../support/shorthands');

const EXAMPLES = path.join(__dirname, '../fixtures/0.1.0/examples');

const n8n = useSharedN8n();
const ending = (execution, name) => outputOf(execution, `Replace Me: ${name}`);

let credentials;
beforeAll(async () => {
	const sender = await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET });
	credentials = { ...n8n.credentials, ...sender };
});

function load(number) {
	const file = fs.readdirSync(EXAMPLES).find((name) => name.startsWith(`${number}-`));
	return n8n.api.add(readExample(file, credentials, EXAMPLES));
}

async function deliver(workflow, delivery, trigger = workflow.nodes[0]) {
	await n8n.api.publish(workflow);
	expect((await post(urlOf(n8n.url, trigger), delivery)).status).toBe(200);
	return (await n8n.api.executions(workflow)).at(-1);
}

test('example 1 routes both senders, and keeps every field of its pinned sample', async () => {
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

test('example 2 gives table rows for both wallets', async () => {
	const rows = ending(await n8n.api.run(await load(2)), 'Append to Sheet');
	expect(rows.map(({ Chain }) => Chain)).toEqual(['ethereum', 'ethereum', 'arbitrum', 'arbitrum']);
});

test('example 3 explains a critical alert, and passes it on alone when the chat fails', async () => {
	const workflow = await load(3);
	const [explained] = ending(await n8n.api.run(workflow), 'Post with Explanation');
	n8n.chaos.script('POST /v1/chat/stream', refusal(500));

	const execution = await deliver(workflow, signedAlert(SECRET, { severity: 'critical' }));

	expect(explained.text).toContain(sampleAlert.title);
	expect(ending(execution, 'Post the Alert Alone')).toMatchObject([{ title: sampleAlert.title }]);
});

test('example 4 creates a subscription per row', async () => {
	const created = ending(await n8n.api.run(await load(4)), 'Append to Sheet');

	expect(created.map(({ name }) => name)).toEqual([
		'price_change ETH below 3000',
		'price_change BTC above 150000',
	]);
});

test('example 5 catches up on what the trigger missed, once', async () => {
	const workflow = await load(5);
	n8n.chaos.state.inbox.push({ ...sampleAlert, id: 'missed' });
	const catchUp = async () => ending(await n8n.api.run(workflow, 'Every Hour'), 'Post to Slack');

	expect((await deliver(workflow, signedAlert(SECRET))).status).toBe('success');

	expect(await catchUp()).toMatchObject([{ id: 'missed' }]);
	expect(await catchUp()).toEqual([]);
});

test('example 6 streams the answer to a signed-in visitor, and to nobody else', async () => {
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

test('its saved registration is taken up as it is, and removed on unpublishing', async () => {
	const { parameters, ...trigger } = registration.trigger;
	const [saved] = Object.values(registration.staticData);
	const own = await n8n.api.addCredential('chaosApi', n8n.account({ webhookSecret: '' }));
	const workflow = await n8n.addTrigger(parameters, { ...trigger, credentials: own });
	const staticData = JSON.stringify(registration.staticData).replace(
		saved.webhookUrl,
		workflow.url,
	);
	n8n.process.sql(
		`UPDATE workflow_entity SET staticData = '${staticData}' WHERE id = '${workflow.id}'`,
	);
	n8n.chaos.state.contacts.webhookUrl = workflow.url;

	await n8n.api.publish(workflow);

	expect(await workflow.send(signedAlert(saved.webhookSecret))).toBe(200);
	expect(await workflow.send(signedAlert('a guess'))).toBe(401);
	expect(await workflow.delivered()).toEqual([sampleAlert]);
	expect(n8n.chaos.sent('PUT /v1/alerts/contacts/webhook')).toEqual([]);
	await n8n.api.unpublish(workflow);
	expect(n8n.chaos.state.contacts.webhookUrl).toBeNull();
});

test.each(histories)('its history still stops a repeat from $sample', async (it) => {
	const { sign } = SENDER_SAMPLES.find(({ name }) => name === it.sample);
	const workflow = await n8n.publishTrigger(it.parameters, { typeVersion: 1.1, credentials });
	n8n.process.sql(
		`INSERT INTO processed_data (workflowId, context, value)
		VALUES ('${workflow.id}', 'n:${workflow.nodes[0].id}', '${JSON.stringify(it.history)}')`,
	);

	for (const body of [it.body, '{"title":"Another event"}']) {
		expect(await workflow.send({ body, headers: sign(SECRET, body) })).toBe(200);
	}

	expect(await workflow.delivered()).toMatchObject([{ payload: { title: 'Another event' } }]);
});
