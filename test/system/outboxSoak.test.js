// Monitors flap while the chat fails, n8n is killed, the workflow is published again and crashed
// executions are retried. Every alert is then accounted for, from outside.
const { setTimeout: sleep } = require('node:timers/promises');
const { post } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, urlOf } = require('../../scripts/host/workflow');
const { startChannels } = require('../../simulator/channels');
const { senderFor } = require('../support/channels');
const { readAbout } = require('../support/monitors');
const { startReadinessProxy } = require('../support/readinessProxy');
const { SECRET, useRealN8n } = require('../support/realN8n');

const [MONITORS, EVENTS_OF_EACH, KILLS] = [20, 40, 3];

const n8n = useRealN8n(() => ({ env: { N8N_EVENTBUS_RECOVERY_MODE: 'simple' } }));

let proxy, chat;
beforeAll(async () => {
	proxy = await startReadinessProxy(n8n.process.launch.port);
	chat = await startChannels();
});
afterAll(() => Promise.all([proxy?.stop(), chat?.close()]));

/** Each execution lingers after the Outbox, so that a kill finds many whose alerts are stored. */
async function publish() {
	const credentials = await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET });
	const trigger = node(
		'chaosWebhookTrigger',
		{ sender: 'custom', verification: 'token' },
		{ credentials },
	);
	const outbox = node('chaosOutbox', { options: { title: 'Edit 0' } });
	const sender = senderFor(
		'telegram',
		await n8n.api.addCredential('telegramApi', chat.accounts.telegramApi),
	);
	const definition = chain('Soak', trigger, outbox, sender);
	definition.nodes.push(
		node('wait', { amount: 3, unit: 'seconds' }, { typeVersion: 1.1, position: [240, 400] }),
	);
	definition.connections[trigger.name].main[0].push({ node: 'wait', type: 'main', index: 0 });
	const workflow = await n8n.api.add(definition);
	await n8n.api.publish(workflow);
	return workflow;
}

async function publishAgain(workflow, title) {
	const { name, nodes, connections, settings } = await n8n.api.get(workflow);
	nodes[1].parameters.options.title = title;
	await n8n.api.call(`PATCH /workflows/${workflow.id}`, { name, nodes, connections, settings });
	await n8n.api.publish(workflow);
}

test('every alert is sent once, but for what a kill made unsure, and each last word is true', async () => {
	const workflow = await publish();
	const url = urlOf(proxy.url, workflow.nodes[0]);
	/** By the words that name one alert: how often its sender had to post it. */
	const posts = new Map();
	const monitors = Array.from({ length: MONITORS }, (_, index) => ({
		name: `Host-${index}-`,
		isNamed: index % 2 === 0,
	}));

	async function flap(monitor, index) {
		for (let event = 0; event < EVENTS_OF_EACH + (index % 4 < 2); event++) {
			monitor.isDown = event % 2 === 0;
			const title = `${monitor.name}event-${event}-`;
			const state = { status: monitor.isDown ? 'firing' : 'resolved', severity: 'critical' };
			const body = JSON.stringify({
				title,
				...state,
				...(monitor.isNamed && { dedup_key: monitor.name }),
			});
			const headers = { Authorization: `Bearer ${SECRET}` };
			// While n8n is away, the proxy answers 503 and n8n has seen nothing.
			for (let status; status !== 200; await sleep(status === 200 ? 1200 : 500)) {
				({ status } = await post(url, { body, headers }));
				if (status !== 503) posts.set(title, (posts.get(title) ?? 0) + 1);
			}
		}
	}
	chat.fault = () =>
		chat.tries.length % 9 === 4 ? { status: 502, words: 'Bad Gateway' } : undefined;
	const flapping = Promise.all(monitors.map(flap));
	const lastBeforeKills = [];
	for (let kill = 1; kill <= KILLS; kill++) {
		await waitFor(
			'more alerts',
			() => posts.size >= (kill * MONITORS * EVENTS_OF_EACH) / (KILLS + 1),
		);
		await n8n.process.stop('SIGKILL');
		await sleep(200);
		lastBeforeKills.push(chat.messages.at(-1)?.text ?? '');
		await n8n.process.start();
		await publishAgain(workflow, `Edit ${kill}`);
	}
	await flapping;
	await n8n.api.settled(workflow);

	const { results: crashed } = await n8n.api.list(workflow, ['crashed']);
	await Promise.all(crashed.map(({ id }) => n8n.api.call(`POST /executions/${id}/retry`, {})));
	const timesIn = (texts, title) => texts.join().split(title).length - 1;
	const texts = () => chat.messages.map(({ text }) => text);
	await waitFor(
		'every alert',
		() => [...posts.keys()].every((title) => timesIn(texts(), title)),
		240,
	);
	await waitFor('silence', () => Date.now() - chat.tries.at(-1).at > 8000);

	const ledger = [...posts].map(([title, posted]) => ({
		title,
		sent: timesIn(texts(), title),
		allowed: posted + timesIn(lastBeforeKills, title),
	}));
	expect(ledger).toHaveLength(MONITORS * EVENTS_OF_EACH + MONITORS / 2);
	expect(ledger.filter(({ sent, allowed }) => sent > allowed)).toEqual([]);
	expect(crashed.length).toBeGreaterThanOrEqual(KILLS);
	for (const { name, isNamed, isDown } of monitors) {
		const read = readAbout(name, texts());
		// With no key, an alert that Retry brings after newer ones can only be called doubtful.
		if (isNamed || !read.isInDoubt) expect([name, read.isDown]).toEqual([name, isDown]);
	}
}, 600_000);
