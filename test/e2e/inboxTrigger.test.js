// n8n polls on publishing, on a restart and at the poll times. These tests mostly use the first two.
const sampleAlert = require('../../examples/sample-alert.json');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { EVERY_TWO_SECONDS, INBOX, many, useInbox } = require('../support/inbox');
const { SECRET, useSharedN8n } = require('../support/realN8n');

const n8n = useSharedN8n();
const { add, anotherChaos, arrive, errorsOf, expectRun, pollNow, publish, unpublishLater } =
	useInbox(n8n);

test('workflows on one account each get their alerts, from now or with the backlog', async () => {
	arrive(['read'], { readState: 'read' });
	const fromNow = await publish({ output: 'normalized' });
	const critical = await publish({
		filters: { severities: ['critical'] },
		options: { markRead: true },
	});
	const withBacklog = await publish({ options: { includeBacklog: true } });
	arrive(['mild']);
	arrive(['bad'], { severity: 'critical' });

	for (const workflow of [critical, fromNow, withBacklog]) await pollNow(workflow);

	await expectRun(fromNow, ['mild', 'bad']);
	await expectRun(critical, ['bad']);
	await expectRun(withBacklog, [sampleAlert.id, 'mild', 'bad']);
	expect(
		n8n.chaos.state.inbox.filter(({ readState }) => readState === 'read').map(({ id }) => id),
	).toEqual(['bad', 'read']);
});

test("with Key Fields, one subscription's alerts share a key", async () => {
	const workflow = await publish({
		output: 'normalized',
		options: { keyFields: 'subscriptionId' },
	});
	arrive(['a', 'b'], { subscriptionId: 'eth' });
	arrive(['c'], { subscriptionId: 'btc' });

	await pollNow(workflow);

	await expectRun(workflow, ['a', 'b', 'c']);
	const items = (await n8n.api.executions(workflow)).flatMap((each) => outputOf(each, 'noOp'));
	expect(items.map(({ key }) => key)).toEqual(
		['eth', 'eth', 'btc'].map((id) => `chaos:subscriptionId=${id}`),
	);
});

test.each([
	['chaosInboxTrigger', { includeBacklog: true }],
	['chaosWebhookTrigger', { burstWait: 3000 }],
])("%s's Key Fields reach a message from the output Payload", async (type, options) => {
	n8n.chaos.state.inbox = [];
	arrive(['a'], { title: 'Says ETH 1', subscriptionId: 'eth', severity: 'warning' });
	arrive(['b'], { title: 'Says BTC', subscriptionId: 'btc', severity: 'error' });
	arrive(['c'], { title: 'Says ETH 2', subscriptionId: 'eth', severity: 'critical' });
	const trigger = n8n.node(type, { options: { ...options, keyFields: 'subscriptionId' } });
	const workflow = await n8n.api.add(
		chain('Calm', trigger, node('chaosMessage', { channel: 'plain' })),
	);

	await n8n.api.publish(workflow);
	unpublishLater(workflow);
	const sent = trigger.webhookId ? n8n.chaos.state.inbox : [];
	await Promise.all(sent.map((alert) => post(urlOf(n8n.url, trigger), signedAlert(SECRET, alert))));

	const execution = await waitFor('the run', async () => (await n8n.api.executions(workflow))[0]);
	expect(outputOf(execution, 'chaosMessage')[0].text.match(/(?<=^Says ).*/gm)).toEqual([
		'ETH 1',
		'ETH 2',
		'BTC',
	]);
});

test("another account's credential starts from now there, and so does changing back", async () => {
	const other = await anotherChaos();
	other.chaos.state.inbox = [];
	arrive(['mine']);
	const workflow = await publish();
	arrive(['their old'], { userId: 'user-456' }, other.chaos);

	await pollNow(workflow, { credentials: other.credentials });
	arrive(['their new'], { userId: 'user-456' }, other.chaos);
	arrive(['while away']);
	await pollNow(workflow);
	await pollNow(workflow, { credentials: n8n.credentials });
	arrive(['back']);
	await pollNow(workflow);

	await expectRun(workflow, ['their new', 'back']);
});

test('version 1.1 runs what came while it was unpublished, and version 1 once it is asked to', async () => {
	const [newer, older] = [await publish({}, { typeVersion: 1.1 }), await publish()];
	async function pause(workflow, ids, change = () => {}) {
		await n8n.api.unpublish(workflow);
		arrive(ids);
		const { nodes, connections } = await n8n.api.get(workflow);
		change(nodes[0], connections);
		await n8n.api.call(`PATCH /workflows/${workflow.id}`, { nodes, connections });
		await n8n.api.publish(workflow);
	}

	await pause(older, ['skipped']);
	await pause(older, ['wanted'], ({ parameters }) => (parameters.whenPublished = 'goOn'));
	await pause(newer, ['renamed'], (trigger, connections) => {
		connections.Renamed = connections[trigger.name];
		delete connections[trigger.name];
		trigger.name = 'Renamed';
	});

	await expectRun(older, ['wanted']);
	await expectRun(newer, ['skipped', 'wanted', 'renamed']);
	expect([await errorsOf(older), await errorsOf(newer)]).toEqual([[], []]);
});

test('a copy with the static data starts from now, and a gap that the inbox has lost is told', async () => {
	const original = await publish({ whenPublished: 'goOn' });
	await n8n.api.unpublish(original);
	const copy = await add({ whenPublished: 'goOn' });
	// As an import on the command line does. The editor leaves static data out.
	const ofOriginal = `SELECT staticData FROM workflow_entity WHERE id = '${original.id}'`;
	n8n.process.sql(
		`UPDATE workflow_entity SET staticData = (${ofOriginal}) WHERE id = '${copy.id}'`,
	);
	expect(JSON.stringify((await n8n.api.get(copy)).staticData)).toContain('cursor');
	n8n.chaos.state.inbox = [];
	arrive(['in the gap'], { createdAt: new Date().toISOString() });

	for (const workflow of [copy, original]) await n8n.api.publish(workflow);
	unpublishLater(copy);

	await expectRun(original, ['in the gap']);
	await expectRun(copy, []);
	expect(await errorsOf(original)).toEqual([expect.stringContaining('no longer goes back')]);
});

test('an edited credential loses nothing with a new key, and saves its start in another account', async () => {
	const { chaos, credentials } = await anotherChaos();
	chaos.state.inbox = [];
	const workflow = await publish({ pollTimes: EVERY_TWO_SECONDS }, { credentials });
	const savedCursor = async () =>
		(await n8n.api.get(workflow)).staticData['node:chaosInboxTrigger'].cursor;

	chaos.apiKey = 'ck-renewed';
	arrive(['while refused'], {}, chaos);
	await waitFor('the refusal', async () => (await errorsOf(workflow)).length > 0);
	await n8n.api.changeCredential(credentials, { apiKey: chaos.apiKey });
	await expectRun(workflow, ['while refused']);

	const before = await savedCursor();
	arrive(['their old'], { userId: 'user-456' });
	await n8n.api.changeCredential(credentials, n8n.account());
	await waitFor(
		'the saved place',
		async () => (await savedCursor()).account.key !== before.account.key,
		20,
	);
	arrive(['their new'], { userId: 'user-456' });

	await expectRun(workflow, ['while refused', 'their new']);
	expect(JSON.stringify([before, await savedCursor()])).not.toMatch(
		/ck-renewed|ck-simulated|user-\d/,
	);
});

test('an alert that turns up late behind a full page runs', async () => {
	const workflow = await publish();
	arrive(['late', ...many('burst', 60)]);
	const [late] = n8n.chaos.state.inbox.splice(60, 1);
	await pollNow(workflow);
	await expectRun(workflow, many('burst', 60));

	n8n.chaos.state.inbox.splice(60, 0, late);
	await pollNow(workflow);

	await expectRun(workflow, [...many('burst', 60), 'late']);
});

test('it works beside an automatic webhook trigger', async () => {
	const webhook = n8n.node('chaosWebhookTrigger', { registration: 'automatic' });
	const definition = chain('Both', n8n.node('chaosInboxTrigger'), node('noOp'));
	definition.nodes.push(webhook);
	definition.connections[webhook.name] = definition.connections.chaosInboxTrigger;
	const workflow = await n8n.api.add(definition);
	await n8n.api.publish(workflow);
	unpublishLater(workflow);

	arrive(['polled']);
	await pollNow(workflow);
	await expectRun(workflow, ['polled']);
	await post(urlOf(n8n.url, webhook), signedAlert(n8n.chaos.state.webhookSecret, { id: 'sent' }));

	await expectRun(workflow, ['polled', 'sent']);
});

test('Fetch Test Event gives the newest match, or a marked sample, and marks nothing read', async () => {
	arrive(['older', 'newer'], { severity: 'critical' });
	arrive(many('mild', 60));
	const workflow = await add({
		filters: { severities: ['critical'] },
		options: { markRead: true },
	});
	const fetch = async () => outputOf(await n8n.api.run(workflow), 'noOp');

	expect(await fetch()).toMatchObject([{ id: 'newer' }]);
	n8n.chaos.state.inbox = [];
	expect(await fetch()).toMatchObject([{ id: 'ta-sample', isTest: true }]);
	expect(new Set(n8n.chaos.requests.map(({ route }) => route))).toEqual(new Set([INBOX]));
});
