// Workflows in a real n8n whose Outbox notices silence, each with a stand-in chat of its own.
const { randomUUID } = require('node:crypto');
const { once } = require('node:events');
const http = require('node:http');
const { readExample } = require('../../scripts/demo/examples');
const { post } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, urlOf } = require('../../scripts/host/workflow');
const { startChannels } = require('../../simulator/channels');
const { senderFor } = require('./channels');
const { EVERY_TWO_SECONDS } = require('./inbox');

/** Twelve seconds. */
const SILENCE = { silenceMinutes: 0.2 };

const BLOCKED = { status: 403, words: 'Forbidden: bot was blocked by the user' };

/** The first whole minute that is at least 20 seconds away, for a workflow in UTC. */
const checkInSoon = () => ({
	checkInAt: new Date(Date.now() + 80_000).toISOString().slice(11, 16),
});

const everyTwoSeconds = () =>
	node(
		'scheduleTrigger',
		{ rule: { interval: [{ field: 'seconds', secondsInterval: 2 }] } },
		{ typeVersion: 1.2 },
	);

const healthFactor = (options = {}, more = {}) =>
	node(
		'chaosWatch',
		{ operation: 'limit', valueColumn: 'health', condition: 'below', limit: '1.3', options },
		{ name: 'Health', ...more },
	);

const rows = (json) =>
	node('set', { mode: 'raw', jsonOutput: JSON.stringify(json) }, { typeVersion: 3.4 });

/** Closes all that it started after the file's tests. */
function useSilence(n8n) {
	const toClose = [];
	afterAll(async () => {
		for (const close of toClose) await close();
	});

	async function account() {
		const { chaos, credentials } = await n8n.withAnotherAccount();
		toClose.push(() => chaos.close());
		const inbox = node(
			'chaosInboxTrigger',
			{ pollTimes: EVERY_TWO_SECONDS },
			{ credentials, name: 'Inbox' },
		);
		return { chaos, credentials, inbox };
	}

	/** As Healthchecks.io and Uptime Kuma take it. */
	async function monitor() {
		const calls = [];
		const server = http.createServer(({ method, url }, response) => {
			calls.push({ method, url, at: Date.now() });
			response.writeHead(found.status).end('OK');
		});
		await once(server.listen(0, '127.0.0.1'), 'listening');
		toClose.push(() => server.close().closeAllConnections());
		const key = randomUUID();
		const path = `/api/push/${key}?status=up&msg=OK`;
		const found = {
			calls,
			key,
			path,
			status: 200,
			url: `http://127.0.0.1:${server.address().port}${path}`,
		};
		return found;
	}

	/** The nodes, an Outbox and Telegram. With `hasSecond`, Not Delivered leads to email. */
	async function save(
		before,
		options,
		{ hasSecond, redis, settings, beside = [], name = 'Silent' } = {},
	) {
		const chat = await startChannels();
		toClose.push(() => chat.close());
		const sender = async (channel, type) =>
			senderFor(channel, await n8n.api.addCredential(type, chat.accounts[type]), chat.url);
		const store = redis && { store: 'redis' };
		const outbox = node(
			'chaosOutbox',
			{ options: { ...options, ...store } },
			{ credentials: redis },
		);
		const whole = chain(name, ...before, outbox, await sender('telegram', 'telegramApi'));
		whole.nodes.push(...beside);
		if (hasSecond) {
			const second = node(
				'chaosOutbox',
				{ channel: 'email', options: { ...store } },
				{ name: 'Second', credentials: redis },
			);
			const rest = chain('', second, await sender('email', 'smtp'));
			whole.nodes.push(...rest.nodes);
			Object.assign(whole.connections, rest.connections);
			whole.connections.chaosOutbox.main.push([{ node: 'Second', type: 'main', index: 0 }]);
		}
		const workflow = await n8n.api.add({
			...whole,
			settings: { ...whole.settings, timezone: 'UTC', ...settings },
		});
		const textsOf = (wanted) =>
			chat.messages.flatMap(({ channel, text }) => (channel === wanted ? text : []));
		return {
			workflow,
			chat,
			texts: () => textsOf('Telegram'),
			emails: () => textsOf('Email'),
			told: (words, channel = 'Telegram') =>
				waitFor(`"${words}"`, () => textsOf(channel).find((text) => text.includes(words)), 150),
			executions: () => n8n.api.executions(workflow),
			stop: () => n8n.api.unpublish(workflow),
			async edit(change) {
				const { nodes, connections } = await n8n.api.get(workflow);
				change(nodes, connections);
				await n8n.api.call(`PATCH /workflows/${workflow.id}`, { nodes, connections });
				await n8n.api.publish(workflow);
			},
		};
	}

	/** Example 12, published. */
	async function errorWorkflow(redis) {
		const mail = await startChannels();
		toClose.push(() => mail.close());
		const credentials = await n8n.api.addCredential('smtp', mail.accounts.smtp);
		const example = readExample('12-error-workflow.json', credentials);
		if (redis) {
			example.nodes[1].credentials = redis;
			example.nodes[1].parameters.options.store = 'redis';
		}
		const workflow = await n8n.api.add(example);
		await n8n.api.publish(workflow);
		return {
			settings: { errorWorkflow: workflow.id },
			mail: mail.messages,
			first: () => waitFor('an email', () => mail.messages[0]),
			runs: async () => (await n8n.api.executions(workflow)).filter(({ mode }) => mode === 'error'),
		};
	}

	/** Nodes that take any items, and a way to post some. */
	function anyItems() {
		const webhook = node('webhook', { httpMethod: 'POST' });
		webhook.parameters.path = webhook.id;
		const give = (...items) => post(urlOf(n8n.url, webhook), { body: JSON.stringify({ items }) });
		return { nodes: [webhook, node('splitOut', { fieldToSplitOut: 'body.items' })], give };
	}

	async function publish(...choices) {
		const flow = await save(...choices);
		await n8n.api.publish(flow.workflow);
		return flow;
	}

	return { account, anyItems, errorWorkflow, monitor, publish, save };
}

module.exports = { BLOCKED, SILENCE, checkInSoon, everyTwoSeconds, healthFactor, rows, useSilence };
