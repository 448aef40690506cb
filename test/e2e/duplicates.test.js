const { post, signedAlert } = require('../../scripts/host/deliver');
const { outputOf } = require('../../scripts/host/workflow');
const { deliveredIds, idsUpTo, sendAll, thrice } = require('../support/bursts');
const { SECRET, useSharedN8n } = require('../support/realN8n');

const n8n = useSharedN8n();
const alert = (id) => signedAlert(SECRET, { id });

async function whileInsertsFail({ id }, table, act) {
	n8n.process.sql(
		`CREATE TRIGGER broken BEFORE INSERT ON ${table} WHEN NEW.workflowId = '${id}'
		BEGIN SELECT RAISE(FAIL, 'full'); END`,
	);
	try {
		return await act();
	} finally {
		n8n.process.sql('DROP TRIGGER broken');
	}
}

test('twenty simultaneous copies cost one execution', async () => {
	const workflow = await n8n.publishTrigger();

	expect(await sendAll([workflow.url], Array(20).fill('same'))).toEqual([200]);

	expect(await workflow.executions()).toHaveLength(1);
	expect(await deliveredIds(workflow)).toEqual(['same']);
});

test('a delivery that n8n could not store is not remembered', async () => {
	const workflow = await n8n.publishTrigger();

	const statuses = await whileInsertsFail(workflow, 'execution_entity', () =>
		sendAll([workflow.url], thrice(['a'])),
	);

	expect(statuses).toEqual([500]);
	expect(await workflow.send(alert('a'))).toBe(200);
	expect(await deliveredIds(workflow)).toEqual(['a']);
});

describe('with Group Bursts', () => {
	const publish = (options, filters) =>
		n8n.publishTrigger({ options: { groupBursts: true, burstWait: 700, ...options }, filters });
	const groupsOf = async (workflow) =>
		(await workflow.executions()).map((each) =>
			outputOf(each, 'noOp')
				.map(({ id }) => id)
				.sort(),
		);

	test('a burst is one execution, without its duplicates, forgeries and filtered alerts', async () => {
		const workflow = await publish({}, { chains: 'ethereum' });
		const deliveries = [...'abcab']
			.map(alert)
			.concat(signedAlert('a guess'), signedAlert(SECRET, { chain: 'base' }));

		expect(await Promise.all(deliveries.map(workflow.send))).toEqual([
			200, 200, 200, 200, 200, 401, 200,
		]);
		await workflow.send(alert('alone'));

		expect(await groupsOf(workflow)).toEqual([['a', 'b', 'c'], ['alone']]);
	});

	test('nobody hears 200 when the execution cannot be stored, and the retries run', async () => {
		const workflow = await publish();

		const statuses = await whileInsertsFail(workflow, 'execution_entity', () =>
			sendAll([workflow.url], [...'abc']),
		);

		expect(statuses.sort()).toEqual([500, 503]);
		expect(await sendAll([workflow.url], [...'abc'])).toEqual([200]);
		expect(await groupsOf(workflow)).toEqual([['a', 'b', 'c']]);
	});

	test('the first sender may hang up', async () => {
		const workflow = await publish({ burstWait: 2000 });
		const { body, headers } = alert('gone');
		const first = fetch(workflow.url, {
			method: 'POST',
			body,
			headers,
			signal: AbortSignal.timeout(500),
		});
		await expect(first).rejects.toThrow('timeout');

		expect(await sendAll([workflow.url], ['b', 'c'])).toEqual([200]);

		expect(await groupsOf(workflow)).toEqual([['b', 'c', 'gone']]);
	});

	test('a wait that senders would not sit out is refused', async () => {
		await expect(
			n8n.api.begin(await n8n.addTrigger({ options: { groupBursts: true, burstWait: 9000 } })),
		).rejects.toThrow('at most 3000');
	});
});

test('an alert is delivered when the history cannot be written', async () => {
	const workflow = await n8n.publishTrigger();

	const ids = await whileInsertsFail(workflow, 'processed_data', async () => {
		await workflow.send(alert('a'));
		return await deliveredIds(workflow);
	});

	expect(ids).toEqual(['a']);
	expect(n8n.process.log).toContain('delivered an alert without a duplicate check');
});

test('the stored history keeps the newest 5,000 keys', async () => {
	const workflow = await n8n.publishTrigger();
	const where = `WHERE workflowId = '${workflow.id}'`;
	const history = () =>
		JSON.parse(n8n.process.sql(`SELECT value FROM processed_data ${where}`)[0].value);
	await workflow.send(alert('first'));
	await workflow.executions();
	const { mode, data } = history();
	const full = { mode, data: [...idsUpTo(4999), ...data] };
	n8n.process.sql(`UPDATE processed_data SET value = '${JSON.stringify(full)}' ${where}`);

	await workflow.send(alert('second'));
	await workflow.executions();

	expect(history().data).toEqual([...full.data.slice(1), expect.any(String)]);
});

test('two workflows keep separate histories', async () => {
	const workflows = [await n8n.publishTrigger(), await n8n.publishTrigger()];

	for (const workflow of workflows) await workflow.send(alert('a'));

	for (const workflow of workflows) expect(await deliveredIds(workflow)).toEqual(['a']);
});

test('events without an ID are copies only when their bytes are equal', async () => {
	const workflow = await n8n.publishTrigger();

	for (const title of ['one', 'two', 'one']) {
		await workflow.send(signedAlert(SECRET, { id: undefined, title }));
	}

	expect((await workflow.delivered()).map(({ title }) => title)).toEqual(['one', 'two']);
});

test("'Allow Duplicates' lets every copy through", async () => {
	const workflow = await n8n.publishTrigger({ options: { allowDuplicates: true } });

	await sendAll([workflow.url], thrice(['a']));

	expect(await deliveredIds(workflow)).toEqual(['a', 'a', 'a']);
});

test('test listens neither read nor write the history', async () => {
	const workflow = await n8n.publishTrigger();
	const listen = async () => {
		await n8n.api.begin(workflow);
		await post(workflow.testUrl, alert('a'));
		await workflow.executions();
	};

	await listen();
	await workflow.send(alert('a'));
	await listen();

	expect(await deliveredIds(workflow)).toEqual(['a', 'a', 'a']);
});
