const { N8nProcess } = require('../../scripts/host/n8n');
const { freePort } = require('../../scripts/host/server');
const { copyInstalledTo } = require('../support/communityInstall');
const { expectListToBeFollowed } = require('../support/followedList');
const { testInBackground } = require('../support/inBackground');
const { hintsOf, useOutboxes } = require('../support/outbox');
const { expectMainPath, expectVerdicts } = require('../support/outboxMainPath');
const { startQueueServers } = require('../support/queueServers');
const { expectNoFalseWarning, newFolder, useRealN8n } = require('../support/realN8n');
const { useSilence } = require('../support/silence');
const { expectEveryRow } = require('../support/silenceRows');
const { coins, expectWatchMainPath, publishWatch } = require('../support/watchFlow');

let servers, worker;
const n8n = useRealN8n(async () => (servers = await startQueueServers()));
const { publish } = useOutboxes(n8n);
const silence = useSilence(n8n);

// A folder of its own, as on another machine.
beforeAll(async () => {
	const userFolder = newFolder();
	copyInstalledTo(userFolder);
	worker = await new N8nProcess({ userFolder, command: 'worker', env: servers.env }).start();
});
afterAll(async () => {
	await worker?.stop('SIGKILL');
	await n8n.process?.stop('SIGKILL');
	await servers?.stop();
	expectNoFalseWarning(worker?.log);
});

const inRedis = async () => ({
	options: { store: 'redis' },
	redis: await n8n.api.addCredential('redis', { host: '127.0.0.1', port: servers.redisPort }),
});

test('with Redis, alerts are kept until they are sent', async () => {
	await expectMainPath(await publish(await inRedis()));
});

test('each try is judged on the worker, also with no successful execution saved', async () => {
	const choices = { ...(await inRedis()), settings: { saveDataSuccessExecution: 'none' } };
	await expectVerdicts((more) => publish({ ...choices, ...more }));
});

test('a Watch remembers in Redis, warns of the file, and fails if Redis is down', async () => {
	const { options, redis } = await inRedis();
	const down = await n8n.api.addCredential('redis', { host: '127.0.0.1', port: await freePort() });
	const runOnce = async (...choices) =>
		(await publishWatch(n8n, ...choices)).run(coins({ ETH: 1 }));

	await expectWatchMainPath(await publishWatch(n8n, { options }, { credentials: redis }));

	expect((await runOnce()).hints).toContain("set the option 'Store' to Redis");
	expect((await runOnce({ options }, { credentials: down })).error.message).toMatch(
		/Redis cannot be used|refused the connection/,
	);
});

test('with Redis, the account follows a list', async () => {
	await expectListToBeFollowed(n8n, await inRedis());
});

test("a worker that cannot see the main process's file sends straight on, and warns", async () => {
	const flow = await publish();

	await flow.alert('Straight');
	await flow.told('Straight');

	const [execution] = await flow.executions('webhook');
	expect(hintsOf(execution)).toMatch(/straight on.*set the option 'Store' to Redis/);
	expect(await flow.executions('trigger')).toEqual([]);
});

testInBackground('with Redis, the Outbox notices each way of going quiet', async () => {
	await expectEveryRow(n8n, silence, (await inRedis()).redis);
});

test('a message whose worker is killed is sent by the next, with no execution saved', async () => {
	const settings = { saveDataErrorExecution: 'none', saveDataSuccessExecution: 'none' };
	const flow = await publish({ ...(await inRedis()), settings });
	flow.chat.fault = () => worker.stop('SIGKILL').then(() => ({ status: 502, words: 'Gone' }));
	await flow.alert('Orphan');
	await flow.tried();

	flow.chat.fault = () => undefined;
	await worker.start();
	await flow.told('Orphan', 240);

	await flow.alert('Next');
	await flow.told('Next');
	expect(flow.timesTold('Orphan')).toBe(1);
});
