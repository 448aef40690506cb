const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { randomUUID } = require('node:crypto');
const { assumedEvents } = require('../../simulator/chat');
const { post } = require('../host/deliver');
const { hostPaths } = require('../host/install');
const { chunksFrom } = require('../host/streaming');
const { chain, node, outputOf, urlOf } = require('../host/workflow');
const { interleave, printRatio, printRow, rounded, verdict } = require('./measure');

/**
 * @typedef {import('./measure').Bench} Bench
 * @typedef {import('../host/workflow').Node} Node
 */

const { READY_MADE } = require('./readyMade');

const CHAT = 'POST /v1/chat/stream';

/** @param {number} count */
const manyEvents = (count) =>
	Array.from({ length: count }, (_, index) =>
		assumedEvents.text(`Sentence ${index} of the answer.`),
	);

/** @param {number} length */
const oneLongEvent = (length) => [assumedEvents.text('x'.repeat(length))];

/** @param {object[]} events */
const ndjsonOf = (events) =>
	Buffer.from(events.map((event) => `${JSON.stringify(event)}\n`).join(''));

/** @param {Bench} bench */
const ourChat = ({ credentials }, more = {}) =>
	node('chaosChat', { prompt: 'Hi', ...more }, { credentials });

/** @param {Bench} bench */
const stockChat = ({ chaos }) => [
	node('httpRequest', {
		method: 'POST',
		url: `${chaos.url}/v1/chat/stream`,
		options: { response: { response: { responseFormat: 'text' } } },
	}),
	node('code', {
		jsCode:
			"return $input.first().json.data.split('\\n').filter(Boolean).map((line) => ({ json: JSON.parse(line) }));",
	}),
];

/**
 * @param {Bench} bench
 * @param {Node[]} nodes
 */
async function behindWebhook({ api, n8n }, nodes, responseMode = 'lastNode') {
	const webhook = node('webhook', { httpMethod: 'POST', path: randomUUID(), responseMode });
	const workflow = await api.add(chain('Chat', webhook, ...nodes));
	await api.publish(workflow);
	const url = urlOf(n8n.url, webhook);
	let lastId = '0';
	return {
		url,
		/** Times one call, as the caller sees it and within the nodes, and gives the stored items. */
		async call() {
			const start = performance.now();
			await post(url, { body: '{}' });
			const whole = performance.now() - start;
			const [execution] = await api.executions(workflow, lastId);
			lastId = execution.id;
			const { runData } = execution.data.resultData;
			const inNodes = nodes.reduce((sum, { name }) => sum + runData[name][0].executionTime, 0);
			return { whole, inNodes, items: outputOf(execution, nodes[nodes.length - 1].name) };
		},
	};
}

/**
 * @param {Bench} bench
 * @param {Node[]} nodes
 * @param {Array<{ data: unknown }>} events
 * @param {'whole' | 'inNodes'} [span]
 */
async function streamThrough(bench, nodes, events, span = 'whole') {
	const { call } = await behindWebhook(bench, nodes);
	const body = ndjsonOf(events);
	return async () => {
		bench.chaos.reset();
		bench.chaos.script(CHAT, { body, split: 64 * 1024 });
		const { items, ...times } = await call();
		assert.deepEqual(
			items.map(({ data }) => data),
			events.map(({ data }) => data),
		);
		return times[span];
	};
}

/** @param {Bench} bench */
async function eventsToItems(bench) {
	const readyMade = { ...node('readyMade'), type: READY_MADE };
	const against = {
		stock: 'HTTP Request and Code',
		ours: 'ours',
		limit: 'the same items ready-made',
	};
	const nodesOf = {
		stock: () => stockChat(bench),
		ours: () => [ourChat(bench)],
		limit: () => [readyMade],
	};
	for (const { count, span, pair, target, rounds } of /** @type {const} */ ([
		{
			count: 20_000,
			span: 'inNodes',
			pair: ['stock', 'ours'],
			target: { atLeast: 2.5 },
			rounds: 15,
		},
		{ count: 20_000, span: 'whole', pair: ['stock', 'ours'], target: {}, rounds: 15 },
		{ count: 20_000, span: 'whole', pair: ['ours', 'limit'], target: { atMost: 1.15 }, rounds: 15 },
		{ count: 200, span: 'whole', pair: ['stock', 'ours'], target: { atLeast: 1 }, rounds: 21 },
	])) {
		const sides = [];
		for (const name of pair)
			sides.push(await streamThrough(bench, nodesOf[name](), manyEvents(count), span));
		const part = span === 'whole' ? 'whole run' : 'in the nodes';
		const work = `${count.toLocaleString('en')} events, ${part}: ${against[pair[0]]} / ${against[pair[1]]}`;
		printRatio(work, await interleave(sides, rounds), 'ms', target);
	}
}

/** @param {Bench} bench */
async function firstText(bench) {
	const { url } = await behindWebhook(bench, [ourChat(bench)], 'streaming');
	async function delay() {
		let sent = NaN;
		const onPiece = () => (sent ||= performance.now());
		bench.chaos.script(CHAT, { events: manyEvents(2), gapMs: 200, onPiece });
		const arrivals = [];
		for await (const { type, content } of chunksFrom(url)) {
			if (type === 'item') arrivals.push({ content, milliseconds: performance.now() - sent });
		}
		assert.equal(arrivals[0].content, 'Sentence 0 of the answer.');
		return arrivals[0].milliseconds;
	}
	const [figure] = await interleave([delay], 21);
	printRow(
		'First streamed text, from server to caller',
		`${rounded(figure)} ms`,
		'',
		verdict(figure, { atMost: 50 }, ' ms'),
	);
}

/** @param {Bench} bench */
async function concurrency(bench) {
	const prompts = Array.from({ length: 50 }, (_, index) => `Question ${index}`);
	const jsCode = `return ${JSON.stringify(prompts)}.map((prompt) => ({ json: { prompt } }));`;
	const sides = [];
	for (const concurrency of [1, 10]) {
		const chat = ourChat(bench, {
			prompt: '={{ $json.prompt }}',
			output: 'answer',
			options: { concurrency },
		});
		const { call } = await behindWebhook(bench, [node('code', { jsCode }), chat]);
		sides.push(async () => {
			bench.chaos.script(CHAT, { delayMs: 500, times: prompts.length });
			const { whole, items } = await call();
			assert.deepEqual(
				items.map(({ text }) => String(text).split('You asked: ')[1]),
				prompts,
			);
			return whole;
		});
	}
	printRatio('50 prompts of 500 ms each: concurrency 1 / 10', await interleave(sides, 3), 'ms', {
		atLeast: 8,
	});
}

/** @param {object[]} events */
async function peakMemory(events) {
	const script = require.resolve('./peakMemory');
	const { items, mebibytes } = JSON.parse(
		execFileSync(hostPaths().node, [script], { input: ndjsonOf(events), encoding: 'utf8' }),
	);
	assert.equal(items, events.length);
	return mebibytes;
}

/** @param {Bench} bench */
async function growth(bench) {
	const pairs = {
		'200,000 / 20,000 events': [manyEvents(200_000), manyEvents(20_000)],
		'One line of 15 / 1.5 MB': [oneLongEvent(15e6), oneLongEvent(1.5e6)],
	};
	for (const [work, pair] of Object.entries(pairs)) {
		const sides = [];
		for (const events of pair) sides.push(await streamThrough(bench, [ourChat(bench)], events));
		printRatio(`${work}: time`, await interleave(sides), 'ms', { atMost: 12 });
		const memory = await interleave(pair.map((events) => () => peakMemory(events)));
		printRatio(`${work}: memory`, memory, 'MiB', { atMost: 10 });
	}
}

/** @param {Bench} bench */
async function benchChat(bench) {
	for (const part of [eventsToItems, firstText, concurrency, growth]) await part(bench);
}

module.exports = { benchChat, manyEvents };
