// A real n8n with its v2 engine turned on, in which a workflow's name takes an internal away.
const { post, signedAlert } = require('../../scripts/host/deliver');
const { freePort, waitFor } = require('../../scripts/host/server');
const { chain, node, urlOf } = require('../../scripts/host/workflow');
const { brokenInternalsIn } = require('../support/brokenInternals');
const { EVERY_TWO_SECONDS, useInbox } = require('../support/inbox');
const { hintsOf, useOutboxes } = require('../support/outbox');
const { startQueueServers } = require('../support/queueServers');
const { SECRET, useRealN8n } = require('../support/realN8n');
const { useChannels } = require('../support/channels');

let servers;
const n8n = useRealN8n(
	async () => {
		servers = await startQueueServers();
		const env = {
			NODE_OPTIONS: `--require ${require.resolve('../support/changedN8nPreload')}`,
			N8N_ENABLED_MODULES: 'engine-v2',
			N8N_ENGINE_HOST: '127.0.0.1',
			N8N_ENGINE_PORT: String(await freePort()),
			N8N_ENGINE_CONTROL_PLANE_PORT: String(await freePort()),
			N8N_ENGINE_DATABASE_URL: `postgres://n8n@127.0.0.1:${servers.env.DB_POSTGRESDB_PORT}/postgres`,
		};
		return { env };
	},
	{ isChanged: true },
);
afterAll(async () => {
	await n8n.process?.stop('SIGKILL');
	await servers?.stop();
});
const { save } = useOutboxes(n8n);
const { arrive, expectRun, errorsOf, unpublishLater } = useInbox(n8n);
const channels = useChannels(n8n);

const warnedOf = ({ id }) =>
	brokenInternalsIn(
		n8n.process.log
			.split('\n')
			.filter((line) => line.includes(`in workflow ${id}`))
			.join('\n'),
	);

const warning = (workflow, seconds = 10) =>
	waitFor('the warning', () => warnedOf(workflow).length > 0, seconds);

async function publish(name, nodes, settings) {
	const definition = chain(name, ...nodes);
	Object.assign(definition.settings, settings);
	const workflow = await n8n.api.add(definition);
	await n8n.api.publish(workflow);
	unpublishLater(workflow);
	return workflow;
}

const inbox = () => n8n.node('chaosInboxTrigger', { pollTimes: EVERY_TWO_SECONDS });

test('without an internal, the alert is sent, and the log names it once for each node', async () => {
	async function warningsWithout(name) {
		const flow = await save();
		await flow.edit((text) => text.replace('"name":"Outbox"', `"name":"Without ${name}"`));
		await flow.alert('First');
		await flow.told('First');
		await flow.alert('Second');
		await flow.told('Second');
		const hints = (await flow.executions('webhook')).map(
			(each) => hintsOf(each) + hintsOf(each, 'chaosWebhookTrigger'),
		);
		await n8n.api.unpublish(flow.workflow);
		return [name, warnedOf(flow.workflow), brokenInternalsIn(hints[1])];
	}
	const ofOneNode = [
		'trigger step',
		'execution end',
		'retry start',
		'execution start',
		'workflow nodes',
		'raw body',
	];

	const found = await Promise.all(['nothing', 'item fields', ...ofOneNode].map(warningsWithout));

	expect(found).toEqual([
		['nothing', [], []],
		['item fields', ['item fields', 'item fields'], ['item fields', 'item fields']],
		...ofOneNode.map((name) => [name, [name], [name]]),
	]);
});

test('the triggers name what they miss, and go on', async () => {
	const names = ['item fields', 'poll occasion', 'poll saving'];
	const polling = await Promise.all(
		names.map((name) => publish(`Without ${name}`, [inbox(), node('noOp')])),
	);
	const registering = await publish('Without credential saving', [
		n8n.node('chaosWebhookTrigger', { registration: 'automatic' }),
	]);
	arrive(['a', 'b']);

	for (const workflow of polling) await expectRun(workflow, ['a', 'b'], 15);
	expect(polling.map(warnedOf)).toEqual(names.map((name) => [name]));
	expect(warnedOf(registering)).toEqual(['credential saving']);
});

describe('on the v2 engine', () => {
	const V2 = { engineType: 'v2' };
	const toChat = () => [
		node('set', { mode: 'raw', jsonOutput: '={{ { text: $json.id } }}' }, { typeVersion: 3.4 }),
		channels.sender('telegram'),
	];
	const sent = () => channels.messages.map(({ text }) => text.split('\n')[0]).sort();
	const told = (count) => waitFor('the messages', () => sent().length >= count, 15);

	test('the Webhook Trigger warns at publishing, and its alerts arrive', async () => {
		const trigger = n8n.node('chaosWebhookTrigger');
		const workflow = await publish('Webhook', [trigger, ...toChat()], V2);
		await warning(workflow);

		for (const id of ['a', 'a', 'b'])
			expect((await post(urlOf(n8n.url, trigger), signedAlert(SECRET, { id }))).status).toBe(200);
		await told(2);

		expect(sent()).toEqual(['a', 'b']);
		expect(warnedOf(workflow)).toEqual(['v2 engine']);
	});

	test('the Inbox Trigger warns at publishing, or soon after a change, and its alerts arrive', async () => {
		const fromStart = await publish('From the start', [inbox(), ...toChat()], V2);
		await waitFor('the failed execution', async () => (await errorsOf(fromStart)).length > 0, 10);
		expect(brokenInternalsIn((await errorsOf(fromStart)).join())).toEqual(['v2 engine']);
		const later = await publish('Changed later', [inbox(), ...toChat()]);
		await n8n.api.call(`PATCH /workflows/${later.id}`, { settings: { ...later.settings, ...V2 } });
		await n8n.api.publish(later);

		arrive(['a']);
		await told(2);
		await warning(later, 30);

		expect(sent()).toEqual(['a', 'a']);
		expect([fromStart, later].map(warnedOf)).toEqual([['v2 engine'], ['v2 engine']]);
	});

	test('the Outbox sends alerts straight on, with a warning', async () => {
		const flow = await save({ settings: V2 });
		await n8n.api.publish(flow.workflow);

		await flow.items({ headline: 'On-v2', severity: 'critical' });
		await flow.told('On-v2', 30);

		await waitFor('the warning', () => /straight on.*v2 engine/.test(n8n.process.log), 10);
	});
});
