// Chaos Watch beside the stock way: Compare Datasets against rows that are kept in a Data Table.
const assert = require('node:assert/strict');
const { randomUUID } = require('node:crypto');
const { post } = require('../host/deliver');
const { chain, node, outputOf, urlOf } = require('../host/workflow');
const { interleave, printRatio } = require('./measure');

/**
 * @typedef {import('./measure').Bench} Bench
 * @typedef {import('../host/workflow').Node} Node
 * @typedef {{ name: string, output: number }} Reporter the node whose items are the changes
 */

const ONE_IN = 100;

/** @type {(count: number, day: number) => object[]} every hundredth row changes each day */
const rowsOn = (count, day) =>
	Array.from({ length: count }, (_, index) => ({
		wallet: `0x${(index % 50).toString(16).padStart(40, '0')}`,
		symbol: `T${index}`,
		quantity: index + 0.5 + (index % ONE_IN === 0 ? day : 0),
	}));

const newStart = () => [
	node('webhook', {
		httpMethod: 'POST',
		path: randomUUID(),
		responseMode: 'lastNode',
		responseData: 'noData',
	}),
	node('splitOut', { fieldToSplitOut: 'body.rows' }),
];

/**
 * @param {Bench} bench
 * @param {import('../host/workflow').Workflow} definition
 * @param {number} count
 * @param {Reporter} reporter
 * @returns {Promise<() => Promise<number>>} a day's run, which gives the time in the nodes after Split Out
 */
async function publish({ n8n, api }, definition, count, reporter) {
	const workflow = await api.add(definition);
	await api.publish(workflow);
	let [day, lastId] = [0, '0'];
	async function run() {
		await post(urlOf(n8n.url, definition.nodes[0]), {
			body: JSON.stringify({ rows: rowsOn(count, day++) }),
		});
		const [execution] = await api.executions(workflow, lastId);
		assert.equal(execution.status, 'success', execution.data.resultData.error?.message);
		lastId = execution.id;
		return execution;
	}
	await run();
	return async () => {
		const execution = await run();
		assert.equal(outputOf(execution, reporter.name, reporter.output).length, count / ONE_IN);
		const { runData } = execution.data.resultData;
		return definition.nodes
			.slice(2)
			.flatMap(({ name }) => runData[name])
			.reduce((sum, { executionTime }) => sum + executionTime, 0);
	};
}

/** @type {(bench: Bench, count: number) => ReturnType<typeof publish>} */
const ours = (bench, count) =>
	publish(bench, chain('Watch', ...newStart(), node('chaosWatch')), count, {
		name: 'chaosWatch',
		output: 0,
	});

/**
 * @param {Bench} bench
 * @param {number} count
 */
async function newDataTable({ api }, count) {
	/** @type {{ id: string }} */
	const project = await api.call('GET /projects/personal');
	const tables = `POST /projects/${project.id}/data-tables`;
	const columns = Object.entries(rowsOn(1, 0)[0]).map(([name, value]) => ({
		name,
		type: typeof value,
	}));
	/** @type {{ id: string }} */
	const { id } = await api.call(tables, { name: `Rows ${count}`, columns });
	const rows = rowsOn(count, 0);
	for (let start = 0; start < count; start += 500) {
		await api.call(`${tables}/${id}/insert`, {
			data: rows.slice(start, start + 500),
			returnType: 'count',
		});
	}
	return { __rl: /** @type {const} */ (true), mode: 'id', value: id };
}

/** @type {(bench: Bench, count: number) => ReturnType<typeof publish>} */
async function stock(bench, count) {
	const dataTableId = await newDataTable(bench, count);
	const [webhook, split] = newStart();
	const stored = node(
		'dataTable',
		{ operation: 'get', dataTableId, returnAll: true },
		{ name: 'Stored', executeOnce: true },
	);
	const compare = node(
		'compareDatasets',
		{
			mergeByFields: {
				values: ['wallet', 'symbol'].map((name) => ({ field1: name, field2: name })),
			},
			resolve: 'preferInput1',
			options: { skipFields: 'id, createdAt, updatedAt' },
		},
		{ typeVersion: 2.3 },
	);
	const save = node('dataTable', {
		operation: 'update',
		dataTableId,
		filters: { conditions: [{ keyName: 'symbol', keyValue: '={{ $json.symbol }}' }] },
		columns: { mappingMode: 'autoMapInputData', value: {} },
	});
	/** @type {(target: Node, index?: number) => import('n8n-workflow').IConnection} */
	const to = ({ name }, index = 0) => ({ node: name, type: 'main', index });
	const connections = {
		[webhook.name]: { main: [[to(split)]] },
		[split.name]: { main: [[to(compare), to(stored)]] },
		[stored.name]: { main: [[to(compare, 1)]] },
		[compare.name]: { main: [[], [], [to(save)]] },
	};
	const definition = { ...chain('Stock', webhook, split, stored, compare, save), connections };
	return await publish(bench, definition, count, { name: compare.name, output: 2 });
}

/** @param {Bench} bench */
async function benchWatch(bench) {
	const growth = await interleave([await ours(bench, 50_000), await ours(bench, 5000)], 9);
	printRatio('50,000 / 5,000 rows in Watch: time', growth, 'ms', { atMost: 12 });
	for (const [count, rounds] of [
		[100, 21],
		[5000, 5],
	]) {
		const times = await interleave([await stock(bench, count), await ours(bench, count)], rounds);
		printRatio(
			`Changes in ${count.toLocaleString('en')} rows: the stock way / Watch`,
			times,
			'ms',
			{ atLeast: 1 },
		);
	}
}

module.exports = { benchWatch };
