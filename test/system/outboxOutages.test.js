// Each wait is short here. test/unit/outboxLongWaits.test.js has the long ones, on a made-up clock.
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { FORMAT } = require('../../nodes/shared/store/store');
const { post } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, urlOf } = require('../../scripts/host/workflow');
const { hintsOf, storeFileIn, useOutboxes } = require('../support/outbox');
const { useRealN8n } = require('../support/realN8n');
const { RedisServer } = require('../support/redisServer');
const { startFileStore } = require('../support/storeProcess');

const EXECUTIONS_AT_ONCE = 6;

const env = {
	// n8n's default, where the other tests use lazy isolates.
	N8N_EXPRESSION_ENGINE_LAZY_ACQUIRE: undefined,
	N8N_CONCURRENCY_PRODUCTION_LIMIT: String(EXECUTIONS_AT_ONCE),
};
const n8n = useRealN8n(() => ({ env }));
const { publish } = useOutboxes(n8n);
const redis = new RedisServer();
beforeAll(() => redis.start());
afterAll(() => redis.stop());

const inRedis = async () => ({
	options: { store: 'redis' },
	redis: await n8n.api.addCredential('redis', redis.account),
});

async function withOneWaiting(choices) {
	const flow = await publish(choices);
	flow.chat.isDown = true;
	await flow.alert('Waiting');
	await flow.tried();
	await n8n.api.settled(flow.workflow);
	return flow;
}

/** Sends an alert that must go straight on, and gives the warning. */
async function warningFor(flow, name) {
	await flow.alert(name);
	await flow.told(name);
	return hintsOf((await flow.executions('webhook')).at(-1));
}

describe('side by side', () => {
	test.concurrent('after an outage, all arrive once, at the next try', async () => {
		const flow = await withOneWaiting();
		for (const name of ['Second', 'Third']) await flow.alert(name);
		await flow.tried(2);
		const failed = flow.chat.tries.length;

		flow.chat.isDown = false;
		await flow.told('Third', 60);
		await sleep(3000);

		expect(['Waiting', 'Second', 'Third'].map((name) => flow.timesTold(name))).toEqual([1, 1, 1]);
		expect(flow.chat.tries).toHaveLength(failed + 1);
	});

	test.concurrent('"retry after 12" takes two requests, the second after the wait', async () => {
		const flow = await publish();
		const busy = { status: 429, words: 'Too Many Requests: retry after 12', retryAfter: 12 };
		flow.chat.fault = () => (flow.chat.tries.length === 0 ? busy : undefined);

		await flow.alert('Patient');
		await flow.told('Patient');

		const [first, second, ...more] = flow.chat.tries;
		expect(second.at - first.at).toBeGreaterThanOrEqual(12_000);
		expect(more).toEqual([]);
	});

	test.concurrent('a credential that is mended sends what waited', async () => {
		const flow = await publish();
		await n8n.api.changeCredential(flow.credentials, { baseUrl: `${flow.chat.url}/wrong?` });
		flow.chat.fault = ({ channel }) =>
			(channel === 'HTTP' && { status: 401, words: 'Unauthorized' }) || undefined;
		await flow.alert('Mended');
		await flow.tried(2);

		await n8n.api.changeCredential(flow.credentials, { baseUrl: flow.chat.url });
		await flow.told('Mended');

		expect(flow.texts).toEqual([expect.stringContaining('$4,125')]);
	});

	test.concurrent('what waits in the file moves along when the store becomes Redis', async () => {
		const flow = await withOneWaiting();
		const credentials = JSON.stringify((await inRedis()).redis);
		await flow.edit((text) =>
			text.replace('"options":{}}', `"options":{"store":"redis"}},"credentials":${credentials}`),
		);

		flow.chat.isDown = false;
		await flow.told('Waiting');
		await sleep(12_000);

		expect(flow.texts).toHaveLength(1);
		expect(await redis.client.keys(`*${flow.workflow.id}*:queue`)).toHaveLength(1);
	});
});

const withOneWaitingInEachStore = () =>
	Promise.all([withOneWaiting(), inRedis().then(withOneWaiting)]);

/** Call it while n8n is stopped. */
async function expectSentOnceAfterStart(flows) {
	for (const { chat } of flows) chat.isDown = false;
	await n8n.process.start();
	for (const flow of flows) await flow.told('Waiting');
	await sleep(3000);

	expect(flows.map(({ texts }) => texts.length)).toEqual([1, 1]);
}

test('what waits in either store outlives a kill, and only the message under way is repeated', async () => {
	const flow = await publish();
	await flow.alert('Before');
	await flow.told('Before');
	const waiting = await withOneWaitingInEachStore();
	flow.chat.fault = () => n8n.process.stop('SIGKILL');
	await flow.alert('During');
	await flow.told('During');

	flow.chat.fault = () => undefined;
	await expectSentOnceAfterStart(waiting);
	await waitFor('the repeat', () => flow.texts.length === 3);

	expect([flow.timesTold('Before'), flow.timesTold('During')]).toEqual([1, 2]);
});

test('a try that n8n had not begun when it was killed is not sent beside the next', async () => {
	const webhook = node('webhook', { httpMethod: 'POST', path: 'busy' });
	const wait = node('wait', { amount: 60, unit: 'seconds' }, { typeVersion: 1.1 });
	await n8n.api.publish(await n8n.api.add(chain('Busy', webhook, wait)));
	const flow = await withOneWaiting();
	for (let count = 0; count < EXECUTIONS_AT_ONCE; count++) {
		await post(urlOf(n8n.url, webhook), { body: '{}' });
	}
	await waitFor('a try to queue', async () => (await n8n.api.list(flow.workflow, ['new'])).count);

	await n8n.process.stop('SIGKILL');
	flow.chat.isDown = false;
	await n8n.process.start();
	await flow.alert('Later');
	await flow.told('Later');

	expect(flow.timesTold('Waiting')).toBe(1);
});

test('while Redis is down alerts go straight on, and what waited survives its emptying', async () => {
	const flow = await withOneWaiting(await inRedis());
	const other = await publish(await inRedis());
	await redis.stop();

	const warning = await warningFor(other, 'Straight');
	expect(warning).toMatch(/went straight on.*Redis cannot be used/);
	expect(n8n.process.log).not.toContain(redis.account.password);

	await redis.start();
	await waitFor('the queue', async () => (await redis.client.keys(`*${flow.workflow.id}*`))[0]);
	await n8n.api.unpublish(flow.workflow);
	flow.chat.isDown = false;
	await n8n.api.publish(flow.workflow);
	await flow.told('Waiting');
});

describe('alerts go straight on with a warning, and what waited is still sent, if the file', () => {
	let file, other;
	beforeEach(() => (other = startFileStore((file = storeFileIn(n8n.userFolder)))));
	afterEach(() => other.stop());

	const FULL =
		"CREATE TRIGGER full BEFORE INSERT ON slots BEGIN SELECT RAISE(ABORT, 'database or disk is full'); END";
	const patiently = (statement) => other.sql(`PRAGMA busy_timeout = 9000; ${statement}`);

	test.each([
		['is locked', 'BEGIN EXCLUSIVE', 'COMMIT', 'database is locked'],
		['takes no more', FULL, 'DROP TRIGGER full', 'disk is full'],
		[
			'is of a later format',
			`PRAGMA user_version = ${FORMAT + 1}`,
			`PRAGMA user_version = ${FORMAT}`,
			'It was left untouched',
		],
	])('%s', async (_, spoil, mend, words) => {
		const flow = await withOneWaiting();
		await patiently(spoil);
		flow.chat.isDown = false;

		expect(await warningFor(flow, 'Straight')).toContain(words);
		await flow.told('Waiting');

		await patiently(mend);
		expect(await warningFor(flow, 'Queued')).toMatch(/^Kept/);
		expect(flow.texts).toHaveLength(3);
		await n8n.api.unpublish(flow.workflow);
	});

	test('is corrupt', async () => {
		const flow = await withOneWaiting();
		fs.writeFileSync(file, 'not a database '.repeat(1000));
		flow.chat.isDown = false;

		expect(await warningFor(flow, 'Straight')).toMatch(/not a database.*Move it away/);
		await flow.told('Waiting');

		fs.rmSync(file);
		await waitFor('a new file', () => fs.existsSync(file));
		await sleep(11_000);
		expect(await warningFor(flow, 'Queued')).toMatch(/^Kept/);
	});
});

test('what waits outlives SIGTERM, and does not keep n8n from moving its files to .n8n/storage', async () => {
	const folder = path.join(n8n.userFolder, '.n8n');
	await n8n.process.stop();
	fs.rmSync(path.join(folder, 'storage'), { recursive: true, force: true });
	fs.mkdirSync(path.join(folder, 'binaryData'), { recursive: true });
	await n8n.process.start();
	const waiting = await withOneWaitingInEachStore();

	await n8n.process.stop('SIGTERM');
	n8n.process.launch.env = { ...env, N8N_MIGRATE_FS_STORAGE_PATH: 'true' };

	await expectSentOnceAfterStart(waiting);
	expect(fs.existsSync(path.join(folder, 'binaryData'))).toBe(false);
});
