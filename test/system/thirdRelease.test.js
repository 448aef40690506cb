// The fixtures were written by release 0.3.0 in a real n8n with this encryption key, which was then
// killed in an outage. They never change.
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { post } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const givenUp = require('../fixtures/0.3.0/givenUp.json');
const inRedis = require('../fixtures/0.3.0/redis.json');
const workflows = require('../fixtures/0.3.0/workflows.json');
const { useChannels } = require('../support/channels');
const { storeFileIn } = require('../support/outbox');
const { SECRET, useRealN8n } = require('../support/realN8n');
const { RedisServer } = require('../support/redisServer');
const { inShort } = require('../support/watchFlow');

const n8n = useRealN8n(() => ({ env: { N8N_ENCRYPTION_KEY: 'only-for-tests' } }));
const channels = useChannels(n8n);
const redis = new RedisServer();

let credentials;
beforeAll(async () => {
	await redis.start();
	for (const [key, value] of Object.entries(inRedis)) {
		await redis.client[typeof value === 'string' ? 'set' : 'hset'](key, value);
	}
	const file = storeFileIn(n8n.userFolder);
	fs.mkdirSync(path.dirname(file));
	fs.copyFileSync(path.join(__dirname, '../fixtures/0.3.0/store.sqlite'), file);
	credentials = {
		chaosWebhookTrigger: await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET }),
		telegram: { telegramApi: channels.credentials.telegramApi },
		redis: await n8n.api.addCredential('redis', redis.account),
	};
});
afterAll(() => redis.stop());

async function publishStored(name) {
	const stored = JSON.parse(
		JSON.stringify(workflows[name]).replace('http://127.0.0.1:1', channels.url),
	);
	for (const each of stored.nodes) {
		each.credentials = credentials[each.parameters.options?.store ?? each.name];
	}
	const workflow = await n8n.api.add(stored);
	await n8n.api.publish(workflow);
	return workflow;
}

async function newsFrom(name, items) {
	const workflow = await publishStored(name);
	await post(urlOf(n8n.url, workflow.nodes[0]), { body: JSON.stringify({ items }) });
	const [execution] = await n8n.api.executions(workflow);
	return inShort(outputOf(execution, 'chaosWatch'));
}

const texts = () => channels.messages.map(({ text }) => text);

describe.each(['file', 'redis'])('in its %s', (store) => {
	test('the rest of a long message and all three alerts with one title are sent, once', async () => {
		await publishStored(`alerts in ${store}`);

		await waitFor('four messages', () => texts().length >= 4);
		await sleep(3000);

		expect(texts().map((text) => text.match(/^\(\d\/3\)|the-end|^(🔴|✅).*|\w+-1$/gm))).toEqual([
			['🔴 Critical', 'web-1', '🔴 Critical', 'db-1'],
			['(2/3)'],
			['(3/3)', 'the-end'],
			['✅ Resolved', 'web-1'],
		]);
	});

	test('unchanged items are sent in order', async () => {
		await publishStored(`items in ${store}`);

		await waitFor('both', () => texts().length === 2);

		expect(texts()).toEqual(['{"n":1}', '{"n":2}']);
	});

	test('Watch goes on from its memory', async () => {
		const coins = [
			{ symbol: 'ETH', quantity: 1 },
			{ symbol: 'BTC', quantity: 1 },
		];
		const loans = [
			{ protocol: 'Aave', healthFactor: 1.6 },
			{ protocol: 'Spark', healthFactor: 2.4 },
		];

		expect(await newsFrom(`changes in ${store}`, coins)).toEqual(['ETH 2.5 1']);
		expect(await newsFrom(`limit in ${store}`, loans)).toEqual(['limit.recovered']);
	});
});

test('Retry on an execution in which it gave up queues the alert again', async () => {
	const workflow = await publishStored('given up');
	// An execution that failed at the Outbox, whose input is then replaced by the stored one.
	const outbox = workflow.nodes[1];
	const failing = await n8n.api.add(
		chain('Fails', node('manualTrigger'), node('stopAndError', { errorMessage: 'No' })),
	);
	const { id, data } = await n8n.api.run(failing);
	data.executionData.nodeExecutionStack = [
		{ node: outbox, data: { main: [givenUp] }, source: null },
	];
	data.resultData = { runData: {} };
	data.startData = {};
	const quoted = (text) => `'${text.replaceAll("'", "''")}'`;
	n8n.process.sql(
		`UPDATE execution_data SET data = ${quoted(n8n.api.flatted.stringify(data))},
		workflowData = ${quoted(JSON.stringify(await n8n.api.get(workflow)))} WHERE executionId = ${id}`,
	);

	await n8n.api.call(`POST /executions/${id}/retry`, {});

	await waitFor('the alert', () => texts().length > 0);
	expect(texts()).toEqual([
		expect.stringMatching(/Critical\nGiven up in 0.3.0.*Given up earlier/s),
	]);
});
