const assert = require('node:assert/strict');
const { randomBytes, randomUUID } = require('node:crypto');
const { inParallel, post, signedAlert } = require('../host/deliver');
const { chain, node, outputOf, urlOf } = require('../host/workflow');
const { interleave, printRatio, printRow, rounded, verdict } = require('./measure');

/** @typedef {import('./measure').Bench} Bench */

const HISTORY_SIZE = 5000;

const ALL_DEFAULTS = 'A new trigger, all defaults, on default n8n / the stock recipe';

const webhook = (more = {}) => node('webhook', { httpMethod: 'POST', path: randomUUID(), ...more });

/**
 * What a careful user builds from n8n's own nodes.
 * @param {string} secret
 */
function stockRecipe(secret) {
	const matches = {
		leftValue: '={{ $json.digest }}',
		rightValue: "={{ $json.headers['x-chaos-signature'] }}",
		operator: { type: 'string', operation: 'equals' },
	};
	const workflow = chain(
		'Stock recipe',
		webhook({ responseMode: 'responseNode', options: { rawBody: true } }),
		node('crypto', {
			action: 'hmac',
			type: 'SHA256',
			binaryData: true,
			dataPropertyName: 'digest',
			secret,
		}),
		node('if', {
			conditions: { options: { version: 2 }, combinator: 'and', conditions: [matches] },
		}),
		node('removeDuplicates', {
			operation: 'removeItemsSeenInPreviousExecutions',
			dedupeValue: '={{ $json.body.id }}',
			// This node fails once its history is full, so it gets room to grow.
			options: { historySize: 1e6 },
		}),
		node('respondToWebhook', { respondWith: 'noData' }, { name: 'End' }),
	);
	const refusal = { respondWith: 'noData', options: { responseCode: 401 } };
	workflow.nodes.push(node('respondToWebhook', refusal));
	workflow.connections.if.main.push([{ node: 'respondToWebhook', type: 'main', index: 0 }]);
	return workflow;
}

/**
 * Publishes the workflow with a full history, and gives a way to time a burst against it.
 * @param {Bench} bench
 * @param {import('../host/workflow').Workflow} definition
 */
async function prepare({ n8n, api, secret }, definition) {
	const workflow = await api.add(definition);
	await api.publish(workflow);
	let lastId = '0';

	/**
	 * @param {number} count
	 * @returns {Promise<number>} alerts a second, until the last execution has ended
	 */
	async function burst(count, isForged = false, atOnce = 20) {
		const ids = Array.from({ length: count }, () => randomUUID());
		const deliveries = ids.map((id) => signedAlert(isForged ? 'a guess' : secret, { id }));
		const start = Date.now();
		const replies = await inParallel(deliveries, atOnce, (each) =>
			post(urlOf(n8n.url, workflow.nodes[0]), each),
		);
		const answered = Date.now();
		const executions = await api.executions(workflow, lastId);
		lastId = executions.at(-1)?.id ?? lastId;

		const items = executions.flatMap((execution) => outputOf(execution, 'End'));
		const arrived = items.map((json) => Object(json.body ?? json).id);
		assert.deepEqual(new Set(replies.map(({ status }) => status)), new Set([isForged ? 401 : 200]));
		assert.deepEqual(arrived.sort(), isForged ? [] : ids.sort());
		if (isForged && workflow.nodes[0].credentials) assert.equal(executions.length, 0);
		const end = Math.max(answered, ...executions.map(({ stoppedAt }) => Date.parse(stoppedAt)));
		return (count * 1000) / (end - start);
	}

	await burst(1);
	const data = Array.from({ length: HISTORY_SIZE }, () => randomBytes(16).toString('base64'));
	const history = JSON.stringify({ mode: 'entries', data });
	n8n.sql(`UPDATE processed_data SET value = '${history}' WHERE workflowId = '${workflow.id}'`);
	return burst;
}

/**
 * @param {Bench} bench
 * @param {boolean} isLazy
 */
async function benchAlerts(bench, isLazy) {
	const end = () => node('noOp', {}, { name: 'End' });
	/** @param {import('n8n-workflow').INodeParameters} parameters */
	const ours = (parameters) =>
		chain(
			'Ours',
			node('chaosWebhookTrigger', parameters, { credentials: bench.credentials }),
			end(),
		);
	const sides = {
		ungrouped: await prepare(bench, ours({ options: { groupBursts: false } })),
		grouped: await prepare(bench, ours({})),
		'stock recipe': await prepare(bench, stockRecipe(bench.secret)),
		'bare Webhook': await prepare(bench, chain('Bare', webhook(), end())),
	};
	const count = isLazy ? 200 : 100;
	const setting = isLazy ? 'lazy isolates' : 'default settings';

	/**
	 * @param {string} work
	 * @param {Array<[keyof sides, keyof sides, atLeast?: number, label?: string]>} rows
	 * @param {Parameters<typeof sides.grouped>} load
	 */
	async function compare(work, rows, ...load) {
		const names = [...new Set(rows.flatMap(([first, second]) => [first, second]))];
		const figures = await interleave(names.map((name) => () => sides[name](...load)));
		for (const [first, second, atLeast, label] of rows) {
			const pair = [first, second].map((name) => figures[names.indexOf(name)]);
			printRatio(label ?? `${work}, ${setting}: ${first} / ${second}`, pair, 'a second', {
				atLeast,
			});
		}
	}

	await compare(
		'Valid alerts',
		[
			['grouped', 'bare Webhook', isLazy ? 3 : undefined],
			isLazy ? ['grouped', 'stock recipe', 6] : ['grouped', 'stock recipe', 1.3, ALL_DEFAULTS],
			['ungrouped', 'bare Webhook', isLazy ? 1 : undefined],
			['ungrouped', 'stock recipe', isLazy ? 3 : 0.6],
		],
		count,
	);
	await compare('Forged alerts', [['ungrouped', 'stock recipe', isLazy ? 18 : 1.2]], count, true);
	if (!isLazy) return;
	await compare('200 alerts at a time', [['grouped', 'bare Webhook']], 400, false, 200);
	const alone = await interleave(
		[sides.grouped, sides.ungrouped].map((burst) => async () => 1000 / (await burst(1))),
		21,
	);
	const delay = alone[0] - alone[1];
	printRow(
		"A lone alert's delay when grouped",
		`${rounded(delay)} ms`,
		'',
		verdict(delay, { atMost: 100 }, ' ms'),
	);
}

module.exports = { benchAlerts };
