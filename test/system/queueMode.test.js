const Redis = require('ioredis');
const { duplicateKeys } = require('../../nodes/ChaosWebhookTrigger/duplicates/hashes');
const { chaos } = require('../../nodes/shared/alerts/senders/chaos');
const { getterOf } = require('../../nodes/shared/alerts/senders/sender');
const { N8nProcess } = require('../../scripts/host/n8n');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { deliveredIds, idsUpTo, sendAll, thrice } = require('../support/bursts');
const { outsideWorld } = require('../support/outsideWorld');
const { startQueueServers } = require('../support/queueServers');
const { expectNoFalseWarning, useRealN8n } = require('../support/realN8n');

let servers;
const n8n = useRealN8n(async () => (servers = await startQueueServers()));
const processes = [];

async function launch(command) {
	const process = new N8nProcess({
		userFolder: n8n.userFolder,
		command,
		env: { ...servers.env, N8N_WEBHOOK_URL: n8n.url },
	});
	processes.push(process);
	return await process.start();
}

let receivers;
beforeAll(async () => {
	receivers = [await launch('webhook'), await launch('webhook')];
	await launch('worker');
});
afterAll(async () => {
	for (const process of processes) await process.stop('SIGKILL');
	await servers?.stop();
	for (const { log } of processes) expectNoFalseWarning(log);
});

async function publish(parameters, more) {
	const workflow = await n8n.publishTrigger(parameters, more);
	return { ...workflow, urls: receivers.map(({ url }) => workflow.url.replace(n8n.url, url)) };
}

test('with one worker, each alert runs once, whichever process gets its copies', async () => {
	const workflow = await publish();
	const ids = idsUpTo(1000);

	expect(await sendAll(workflow.urls, thrice(ids))).toEqual([200]);

	expect(await deliveredIds(workflow)).toEqual(ids);
}, 900_000);

test('a webhook process knows the secret from an automatic registration', async () => {
	const workflow = await publish({ registration: 'automatic' });

	expect(await sendAll(workflow.urls, ['a', 'b'], n8n.chaos.state.webhookSecret)).toEqual([200]);

	expect(await deliveredIds(workflow)).toEqual(['a', 'b']);
});

test('the inbox trigger polls on the main process, and runs on a worker', async () => {
	const trigger = n8n.node('chaosInboxTrigger', {
		options: { includeBacklog: true, markRead: true },
	});
	const workflow = await n8n.api.add(chain('Inbox', trigger, node('noOp')));

	await n8n.api.publish(workflow);

	const execution = await waitFor('the run', async () => (await n8n.api.executions(workflow))[0]);
	await n8n.api.unpublish(workflow);
	expect(outputOf(execution, 'noOp')).toMatchObject([{ readState: 'unread' }]);
	expect(n8n.chaos.state.inbox).toMatchObject([{ readState: 'read' }]);
});

test('processes that lose the secret together replace it once', async () => {
	const workflow = await publish({ registration: 'automatic' });
	await n8n.api.changeCredential(n8n.credentials, { savedRegistration: '' });
	servers.sql(`UPDATE workflow_entity SET "staticData" = NULL WHERE id = '${workflow.id}'`);
	const send = (ids) => sendAll(workflow.urls, ids, n8n.chaos.state.webhookSecret);

	expect(await send(['a', 'b'])).toEqual([503]);
	expect(await send(['a', 'b'])).toEqual([200]);

	expect(await deliveredIds(workflow)).toEqual(['a', 'b']);
	expect(n8n.chaos.sent('PUT /v1/alerts/contacts/webhook')).toHaveLength(2);
});

describe('with two workers, no alert is lost', () => {
	beforeAll(() => launch('worker'));
	const ids = idsUpTo(300);

	const patterns = {
		'copies at the same moment': (workflow) => sendAll(workflow.urls, thrice(ids)),
		async 'a burst, then its resend'(workflow) {
			await sendAll(workflow.urls, ids);
			await n8n.api.settled(workflow);
			return await sendAll(workflow.urls.toReversed(), ids);
		},
	};

	test.each(Object.keys(patterns))(
		'%s',
		async (pattern) => {
			const workflow = await publish();

			expect(await patterns[pattern](workflow)).toEqual([200]);

			const delivered = await deliveredIds(workflow);
			expect([...new Set(delivered)]).toEqual(ids);
			process.stderr.write(
				`Two workers, ${pattern}: ${delivered.length - ids.length} of ${ids.length} alerts ran twice.\n`,
			);
		},
		900_000,
	);

	test('and one that arrives on its own runs once', async () => {
		const workflow = await publish();
		for (const url of workflow.urls) {
			for (const id of ids.slice(0, 20)) {
				await sendAll([url], [id]);
				await n8n.api.settled(workflow);
			}
		}

		expect(await deliveredIds(workflow)).toEqual(ids.slice(0, 20));
	});
});

/** The execution that claimed each alert in Redis, if any did. */
async function holdersOf(workflow, ids) {
	const redis = new Redis({ host: '127.0.0.1', port: servers.redisPort });
	const claims = await redis.keys(`n8n-nodes-chaos:*:${workflow.id}/*`);
	const holders = [];
	for (const id of ids) {
		const [key] = duplicateKeys(chaos, getterOf({ id })).keys;
		const claim = claims.find((each) => each.endsWith(key));
		holders.push(claim && (await redis.get(claim)).split('/')[0]);
	}
	redis.disconnect();
	return holders;
}

describe('with Redis and three workers', () => {
	let credentials;
	beforeAll(async () => {
		await launch('worker');
		credentials = {
			...n8n.credentials,
			...(await n8n.api.addCredential('redis', { host: '127.0.0.1', port: servers.redisPort })),
		};
	});

	test.each([false, true])(
		'2,000 alerts sent three times run once each (grouped: %s)',
		async (groupBursts) => {
			const workflow = await publish(
				{ options: { duplicateStore: 'redis', groupBursts } },
				{ credentials },
			);
			const ids = idsUpTo(2000);

			expect(await sendAll(workflow.urls, thrice(ids))).toEqual([200]);

			expect(await deliveredIds(workflow)).toEqual(ids);
		},
		900_000,
	);

	test('after a worker is killed, every alert ran once or belongs to an execution that failed', async () => {
		const { acted, act } = outsideWorld(n8n);
		const trigger = n8n.node(
			'chaosWebhookTrigger',
			// The count below takes each failed execution for one alert.
			{ options: { duplicateStore: 'redis', groupBursts: false } },
			{ credentials },
		);
		const workflow = await n8n.api.add(chain('Burst', trigger, act));
		await n8n.api.publish(workflow);
		const ids = idsUpTo(300);

		const burst = sendAll(
			receivers.map(({ url }) => urlOf(url, trigger)),
			thrice(ids),
		);
		await waitFor('the burst to be under way', () => acted().length >= 60);
		await processes.at(-1).stop('SIGKILL');
		expect(await burst).toEqual([200]);

		// n8n replaces the data of a dead worker's executions with the error, so only Redis can say
		// which held what. One that had not reached the trigger has claimed nothing.
		const failed = (await n8n.api.executions(workflow))
			.filter(({ status }) => status !== 'success')
			.map(({ id }) => id);
		const missing = ids.filter((id) => !acted().includes(id));
		const holders = await holdersOf(workflow, missing);
		const claimed = holders.filter(Boolean);
		expect(acted()).toEqual([...new Set(acted())]);
		expect(failed).toEqual(expect.arrayContaining(claimed));
		expect(holders.length - claimed.length).toBeLessThanOrEqual(failed.length - claimed.length);
		process.stderr.write(
			`A killed worker: ${failed.length} executions failed, and ${missing.length} of ${ids.length} alerts did not run.\n`,
		);
	}, 900_000);
});
