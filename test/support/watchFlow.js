const { post } = require('../../scripts/host/deliver');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { hintsOf } = require('./outbox');

const coins = (amounts) =>
	Object.entries(amounts).map(([symbol, quantity]) => ({ symbol, quantity }));

const inShort = (items) =>
	items.map(
		(each) => each.watchNote ?? each.event ?? `${each.symbol} ${each.before} ${each.after}`,
	);

/** A published workflow whose Watch gets the rows that are posted to it, or in a test, ETH 99. */
async function publishWatch(n8n, parameters = {}, more = {}) {
	const watch = node('chaosWatch', parameters, more);
	const webhook = node('webhook', {
		httpMethod: 'POST',
		path: watch.id,
		responseMode: 'lastNode',
		responseData: 'noData',
	});
	const split = node('splitOut', { fieldToSplitOut: 'body.rows' });
	const jsonOutput = JSON.stringify(coins({ ETH: 99 })[0]);
	const byHand = [
		node('manualTrigger'),
		node('set', { mode: 'raw', jsonOutput }, { typeVersion: 3.4 }),
	];
	const [live, test] = [chain('Watch', webhook, split, watch), chain('Test', ...byHand, watch)];
	const workflow = await n8n.api.add({
		...live,
		nodes: [...live.nodes, ...byHand],
		connections: { ...live.connections, ...test.connections },
	});
	await n8n.api.publish(workflow);
	const outcomeOf = (execution) => ({
		items: outputOf(execution, watch.name),
		hints: hintsOf(execution, watch.name),
		error: execution.data.resultData.error,
	});
	let lastId = '0';

	async function runAll(...runs) {
		await Promise.all(
			runs.map((rows) => post(urlOf(n8n.url, webhook), { body: JSON.stringify({ rows }) })),
		);
		const executions = await n8n.api.executions(workflow, lastId);
		lastId = executions.at(-1).id;
		return executions.filter(({ mode }) => mode !== 'manual').map(outcomeOf);
	}

	return {
		workflow,
		runAll,
		run: async (rows) => (await runAll(rows))[0],
		test: async () => outcomeOf(await n8n.api.run(workflow, 'manualTrigger')),
	};
}

/** A baseline, a test that moves nothing, and one change that ten runs at once report once. */
async function expectWatchMainPath(flow) {
	expect(inShort((await flow.run(coins({ ETH: 2.5 }))).items)).toEqual(['baseline']);
	expect(inShort((await flow.test()).items)).toEqual(['ETH 2.5 99']);

	const outcomes = await flow.runAll(...Array(10).fill(coins({ ETH: 1 })));

	expect(outcomes.map(({ error }) => error)).toEqual(Array(10).fill(undefined));
	expect(inShort(outcomes.flatMap(({ items }) => items))).toEqual(['ETH 2.5 1']);
}

/** Saves a workflow that hands one row to a published workflow with a Watch. */
async function addCallerOfWatch(n8n) {
	const start = node(
		'executeWorkflowTrigger',
		{ inputSource: 'passthrough' },
		{ typeVersion: 1.1 },
	);
	const called = await n8n.api.add(chain('Called', start, node('chaosWatch')));
	await n8n.api.publish(called);
	const workflowId = { __rl: true, mode: 'id', value: called.id };
	return await n8n.addManual(
		[node('executeWorkflow', { workflowId }, { typeVersion: 1.1 })],
		coins({ ETH: 1 }),
	);
}

module.exports = { addCallerOfWatch, coins, inShort, publishWatch, expectWatchMainPath };
