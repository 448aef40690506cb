const { createHash } = require('node:crypto');
const Redis = require('ioredis');
const { signedAlert } = require('../../scripts/host/deliver');
const { Server, freePort, waitFor } = require('../../scripts/host/server');
const { deliveredIds, idsUpTo, sendAll } = require('../support/bursts');
const { alertOn, groupOf } = require('../support/otherBodies');
const { findProgram } = require('../support/programs');
const { SECRET, useRealN8n } = require('../support/realN8n');

const n8n = useRealN8n();
const PASSWORD = 'redis-password-for-tests';
const IN_REDIS = { options: { duplicateStore: 'redis' } };

let server, redis, port;
beforeAll(async () => {
	port = await freePort();
	const args = [
		'--bind',
		'127.0.0.1',
		'--port',
		String(port),
		'--save',
		'',
		'--requirepass',
		PASSWORD,
	];
	server = new Server([findProgram(['redis-server'], 'redis-server'), ...args]);
	await server.ready('Redis', () => /ready to accept/i.test(server.log));
	redis = new Redis({ host: '127.0.0.1', port, password: PASSWORD });
});
beforeEach(() => redis.flushall());
afterAll(async () => {
	redis?.disconnect();
	await server?.stop('SIGKILL');
});

async function publish(changes, parameters = IN_REDIS, secret = n8n.credentials) {
	const own = await n8n.api.addCredential('redis', {
		host: '127.0.0.1',
		port,
		password: PASSWORD,
		...changes,
	});
	return {
		...(await n8n.publishTrigger(parameters, { credentials: { ...secret, ...own } })),
		own,
	};
}

const forgetOwnHistory = () => n8n.process.sql('DELETE FROM processed_data');

test('keys expire and keep workflows apart, on one connection that is closed when idle', async () => {
	const workflows = [await publish(), await publish()];
	const connections = async () =>
		(await redis.client('LIST')).split('name=n8n-nodes-chaos').length - 1;

	for (const workflow of workflows) await sendAll([workflow.url], idsUpTo(20));

	for (const workflow of workflows) expect(await deliveredIds(workflow)).toEqual(idsUpTo(20));
	const keys = await redis.keys('*');
	expect(keys.filter((key) => /^n8n-nodes-chaos:\w{16}:/.test(key))).toHaveLength(40);
	expect(await redis.ttl(keys[0])).toBeGreaterThan(6 * 86_400);
	expect(await connections()).toBe(1);
	await waitFor('the connection to close', async () => (await connections()) === 0, 60);
});

test('a changed credential takes effect with the next alert', async () => {
	const workflow = await publish();
	await sendAll([workflow.url], ['a']);
	await workflow.executions();

	await n8n.api.changeCredential(workflow.own, { database: 3 });
	await sendAll([workflow.url], ['b']);

	await workflow.executions();
	expect(await redis.info('keyspace')).toMatch(/db0:keys=1[^]*db3:keys=1/);
});

test('Redis alone stops a duplicate, and a change of store either way runs no old alert', async () => {
	const [toRedis, fromRedis, alone] = [await publish({}, {}), await publish(), await publish()];
	await sendAll([alone.url], ['old']);
	await alone.executions();
	forgetOwnHistory();
	for (const [workflow, parameters] of [
		[toRedis, IN_REDIS],
		[fromRedis, {}],
	]) {
		await sendAll([workflow.url], ['old']);
		await workflow.executions();
		const nodes = [
			{ ...workflow.nodes[0], parameters, credentials: { ...n8n.credentials, ...workflow.own } },
			workflow.nodes[1],
		];
		await n8n.api.call(`PATCH /workflows/${workflow.id}`, {
			nodes,
			connections: workflow.connections,
		});
		await n8n.api.publish(workflow);
	}
	await n8n.restart('SIGKILL');

	for (const workflow of [toRedis, fromRedis, alone]) {
		await sendAll([workflow.url], ['old', 'new']);
		expect(await deliveredIds(workflow)).toEqual(['new', 'old']);
	}
});

test.each([
	['Redis alone', IN_REDIS, forgetOwnHistory],
	["n8n's database", {}, () => {}],
])("%s knows what is new in Alertmanager's group", async (_, parameters, forget) => {
	const secret = await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET });
	const form = { ...parameters, sender: 'alertmanager', output: 'normalized' };
	const workflow = await publish({}, form, secret);
	const [a, b, c] = ['a', 'b', 'c'].map((name) => alertOn(name));

	for (const alerts of [
		[a, b],
		[alertOn('a', { isResolved: true }), b],
		[a, b, c],
		[a, b, c],
	]) {
		const headers = { Authorization: `Bearer ${SECRET}` };
		await workflow.send({ body: JSON.stringify(groupOf(alerts)), headers });
		await workflow.executions();
		forget();
	}

	const ids = (await workflow.delivered()).map(({ id }) => id.slice(-1));
	expect(ids.join('')).toBe(['ab', 'a', 'ac', 'abc'].join(''));
});

test("Redis alone knows an ID's state and a problem's severity, and what an earlier release recorded", async () => {
	const secret = await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET });
	const options = { ...IN_REDIS.options, idField: 'id', keyFields: 'id' };
	const form = { sender: 'custom', verification: 'token', output: 'normalized', options };
	const workflow = await publish({}, form, secret);
	async function send(id, status, severity) {
		const headers = { Authorization: `Bearer ${SECRET}` };
		const delivery = { body: JSON.stringify({ id, status, severity }), headers };
		await waitFor('the trigger', async () => (await workflow.send(delivery)) === 200);
		await workflow.executions();
		forgetOwnHistory();
	}
	await send('new', 'down', 'warning');
	await send('new', 'down', 'critical');
	await send('back', 'down', 'error');
	const [anyKey] = (await redis.keys('*')).filter((key) => !key.includes(':store:'));
	const recorded = createHash('sha256').update('custom identity ["old"]').digest('base64url');
	await redis.set(anyKey.replace(/[^:]+$/, recorded), '1/3');

	await n8n.restart('SIGKILL');
	await send('new', 'down', 'critical');
	await send('new', 'up');
	await send('back', 'up');
	await send('back', 'down', 'error');
	await send('old', 'down', 'error');
	await send('old', 'up', 'error');

	const delivered = await workflow.delivered();
	expect(
		delivered.slice(3).map(({ id, status, severity }) => `${id} ${status} ${severity}`),
	).toEqual([
		'new resolved critical',
		'back resolved error',
		'back triggered error',
		'old resolved error',
	]);
});

test.each([
	['is down', 'ECONNREFUSED', async () => ({ port: await freePort() })],
	['refuses the password', 'WRONGPASS', () => ({ password: 'not-the-password' })],
	['hangs', 'did not answer', () => void server.child.kill('SIGSTOP')],
])('when Redis %s, the alert is delivered with a warning', async (fault, cause, prepare) => {
	const workflow = await publish(await prepare());

	expect(await workflow.send(signedAlert(SECRET))).toBe(200);

	const [{ data }] = await workflow.executions().finally(() => server.child.kill('SIGCONT'));
	const [{ hints, executionTime }] = data.resultData.runData.chaosWebhookTrigger;
	process.stderr.write(`Redis ${fault}: the trigger took ${executionTime} ms.\n`);
	expect(hints).toMatchObject([{ message: expect.stringContaining(cause) }]);
	expect(await workflow.delivered()).toHaveLength(1);
	expect(n8n.process.log).not.toMatch(/the-password|password-for-tests/);
});
