// What an Outbox costs when much waits in it, and when nothing does.
const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { promisify } = require('node:util');
const { startChannels } = require('../../simulator/channels');
const { post } = require('../host/deliver');
const { hostPaths } = require('../host/install');
const { Server, freePort, waitFor } = require('../host/server');
const { chain, node, urlOf } = require('../host/workflow');
const { interleave, printRatio, printRow, rounded, verdict } = require('./measure');

/**
 * @typedef {import('./measure').Bench} Bench
 * @typedef {Awaited<ReturnType<typeof startChannels>>} Chat
 */

/**
 * @param {string} script
 * @param {Array<string | number>} args
 */
async function run(script, ...args) {
	const command = ['--no-warnings', require.resolve(script), ...args.map(String)];
	return (await promisify(execFile)(hostPaths().node, command)).stdout;
}

/** @param {string} folder */
async function benchWithoutN8n(folder) {
	const newFile = () => path.join(folder, `${randomUUID()}.sqlite`);
	const { written, executions, heartbeats } = JSON.parse(await run('./drain', newFile(), 24));
	assert.ok(written > 0, 'This file system does not count the bytes that are written.');
	assert.ok(heartbeats >= 24 * 60, 'The heartbeat did not go once a minute.');
	const figure = written / 1e6;
	printRow(
		'Written in a day by an idle Outbox with check-in and heartbeat',
		`${rounded(figure)} MB`,
		'',
		verdict(figure, { atMost: 50 }, ' MB'),
	);
	printRow(
		'Its executions that day',
		String(executions),
		'',
		verdict(executions, { atMost: 1 }, ''),
	);

	for (const [what, field, unit, atMost] of /** @type {const} */ ([
		['time', 'ms', 'ms', 12],
		['memory', 'mebibytes', 'MiB', 10],
	])) {
		const sides = [10_000, 1000].map((count) => async () => {
			const file = newFile();
			await run('./fill', file, 'bench', count, 0);
			const cost = JSON.parse(await run('./drain', file));
			assert.equal(cost.told, count);
			return cost[field];
		});
		printRatio(`Draining 10,000 / 1,000 alerts: ${what}`, await interleave(sides), unit, {
			atMost,
		});
	}
}

/**
 * An unpublished workflow, with a way to fill its Outbox.
 * @param {Bench} bench
 * @param {Chat} chat
 * @param {number} [redisPort]
 */
async function addOutbox({ n8n, api }, chat, redisPort) {
	const redis = redisPort
		? await api.addCredential('redis', { host: '127.0.0.1', port: redisPort })
		: {};
	const options = { store: redisPort ? 'redis' : 'file' };
	const outbox = node('chaosOutbox', { options }, { credentials: redis });
	const webhook = node('webhook', { httpMethod: 'POST', path: outbox.id });
	const credentials = await api.addCredential('telegramApi', chat.accounts.telegramApi);
	const telegram = node('telegram', { chatId: '1', text: '={{ $json.text }}' }, { credentials });
	const workflow = await api.add(chain('Backlog', webhook, outbox, telegram));
	/** @type {{ instanceId: string }} */
	const { instanceId } = await api.call('GET /settings');
	const place = `${instanceId.slice(0, 16)}:${workflow.id}/${outbox.id}`;
	const file = path.join(n8n.launch.userFolder, '.n8n', 'n8n-nodes-chaos', 'store.sqlite');
	return {
		workflow,
		/** @param {Array<string | number>} args */
		fill: (...args) => run('./fill', redisPort ?? file, place, ...args),
		addOne: () => post(urlOf(n8n.url, webhook), { body: '{}' }),
	};
}

/**
 * Until the chat has a few more messages. Items arrive meanwhile, so the queue is sorted anew.
 * @param {Bench} bench
 * @param {Chat} chat
 * @param {() => Promise<unknown>} addOne
 */
async function longestStall({ n8n }, chat, addOne) {
	const before = chat.messages.length;
	const arrivals = [];
	let longest = 0;
	for (let [seen, deadline] = [before, Date.now() + 600_000]; seen < before + 6; await sleep(20)) {
		assert.ok(Date.now() < deadline, 'The Outbox sent nothing.');
		if (chat.messages.length > seen) arrivals.push(addOne());
		seen = chat.messages.length;
		const start = performance.now();
		await (await fetch(`${n8n.url}/healthz`, { headers: { Connection: 'close' } })).text();
		longest = Math.max(longest, performance.now() - start);
	}
	await Promise.all(arrivals);
	return longest;
}

/**
 * @param {Bench} bench
 * @param {Chat} chat
 * @param {number} [redisPort]
 */
async function benchRestart(bench, chat, redisPort) {
	const { n8n, api } = bench;
	const { workflow, fill, addOne } = await addOutbox(bench, chat, redisPort);
	await fill(50_000, 4000, 'as format 1');
	await api.publish(workflow);
	const atUpgrade = await longestStall(bench, chat, addOne);
	await n8n.stop('SIGKILL');
	await n8n.start();
	const atRestart = await longestStall(bench, chat, addOne);
	await api.unpublish(workflow);
	for (const [when, ms] of /** @type {const} */ ([
		['the upgrade from 0.3.0', atUpgrade],
		['a restart', atRestart],
	])) {
		const work = `Longest stall with 50,000 alerts of 4 KB in ${redisPort ? 'Redis' : 'the file'}, at ${when}`;
		printRow(work, `${rounded(ms)} ms`, '', verdict(ms, { atMost: 1000 }, ' ms'));
	}
}

/**
 * @param {Bench} bench
 * @param {Chat} chat
 * @param {number} count
 * @param {number} bytes
 * @returns {Promise<number>} n8n's peak, in MiB, from a restart in an outage until it has sent a few
 */
async function memoryWith(bench, chat, count, bytes) {
	const { n8n, api } = bench;
	const { workflow, fill } = await addOutbox(bench, chat);
	await fill(count, bytes);
	chat.isDown = true;
	await api.publish(workflow);
	await n8n.stop();
	await n8n.start();
	const [tries, messages] = [chat.tries.length, chat.messages.length];
	await waitFor('a try', () => chat.tries.length > tries);
	chat.isDown = false;
	await waitFor('twenty messages', () => chat.messages.length >= messages + 20);
	const status = fs.readFileSync(`/proc/${n8n.server?.child.pid}/status`, 'utf8');
	await api.unpublish(workflow);
	return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) / 1024;
}

/** @param {Bench} bench */
async function benchBacklog(bench) {
	await benchWithoutN8n(bench.n8n.launch.userFolder);
	const [chat, port] = [await startChannels(), await freePort()];
	const redis = new Server([
		'redis-server',
		'--bind',
		'127.0.0.1',
		'--port',
		String(port),
		'--save',
		'',
	]);
	const { env } = bench.n8n.launch;
	bench.n8n.launch.env = { ...env, NODE_OPTIONS: '--max-old-space-size=1536' };
	try {
		await redis.ready("Debian's redis-server", () => /ready to accept/i.test(redis.log));
		for (const [what, count, bytes] of /** @type {const} */ ([
			['36 alerts of 14 / 1.4 MB', 36, 14e6],
			['10,000 alerts of 40 / 4 KB', 10_000, 40_000],
		])) {
			const figures = [
				await memoryWith(bench, chat, count, bytes),
				await memoryWith(bench, chat, count, bytes / 10),
			];
			printRatio(`n8n's memory with ${what} waiting`, figures, 'MiB', { atMost: 1.5 });
		}
		await benchRestart(bench, chat);
		await benchRestart(bench, chat, port);
	} finally {
		bench.n8n.launch.env = env;
		await redis.stop('SIGKILL');
		await chat.close();
	}
}

module.exports = { benchBacklog };
