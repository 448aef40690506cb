const { N8nProcess } = require('../../scripts/host/n8n');
const { deliveredIds, idsUpTo, sendAll, thrice } = require('../support/bursts');
const { startQueueServers } = require('../support/queueServers');
const { useRealN8n } = require('../support/realN8n');

let servers;
const n8n = useRealN8n(async () => (servers = await startQueueServers()));
const processes = [];

async function launch(command) {
	const process = new N8nProcess({ userFolder: n8n.userFolder, command, env: servers.env });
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
});

async function publish(parameters) {
	const workflow = await n8n.publishTrigger(parameters);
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
