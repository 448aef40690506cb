// n8n polls on publishing, on a restart and then once a minute. These tests mostly use the first two.
const sampleAlert = require('../../examples/sample-alert.json');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { useRealN8n } = require('../support/realN8n');
const { refusal } = require('../support/shorthands');

const n8n = useRealN8n();
const INBOX = 'GET /v1/alerts/inbox';

let clock = Date.now() - 3_600_000;
function arrive(ids, more) {
	for (const id of ids) {
		const time = new Date((clock += 1000)).toISOString();
		n8n.chaos.state.inbox.unshift({
			...sampleAlert,
			id,
			triggeredAt: time,
			createdAt: time,
			...more,
		});
	}
}
const many = (name, length) => Array.from({ length }, (_, index) => `${name}${index}`);

const published = [];
afterEach(async () => {
	for (const workflow of published.splice(0)) await n8n.api.unpublish(workflow);
});

const add = (parameters, ...others) =>
	n8n.api.add(chain('Inbox', n8n.node('chaosInboxTrigger', parameters), node('noOp'), ...others));

async function publish(parameters) {
	const workflow = await add(parameters);
	await n8n.api.publish(workflow);
	published.push(workflow);
	return workflow;
}

let edits = 0;
async function pollNow(workflow) {
	const { nodes, connections } = await n8n.api.get(workflow);
	nodes[0].parameters.filters = {
		...nodes[0].parameters.filters,
		chains: `ethereum, other${edits++}`,
	};
	await n8n.api.call(`PATCH /workflows/${workflow.id}`, { nodes, connections });
	await n8n.api.publish(workflow);
}

async function expectRun(workflow, ids) {
	const ran = async () =>
		(await n8n.api.executions(workflow)).flatMap((each) =>
			outputOf(each, 'noOp').map(({ id }) => id),
		);
	await waitFor('the alerts', async () => (await ran()).length >= ids.length, 90);
	expect(await ran()).toEqual(ids);
}

const errorsOf = async (workflow) =>
	(await n8n.api.executions(workflow)).flatMap(({ data }) => data.resultData.error?.message ?? []);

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

test('downtime, erased state and a failed first poll lose nothing and repeat nothing', async () => {
	arrive(many('old', 70));
	const workflows = { kept: await publish(), erased: await publish() };
	arrive(['first']);
	for (const workflow of Object.values(workflows)) await pollNow(workflow);
	await expectRun(workflows.erased, ['first']);
	await expectRun(workflows.kept, ['first']);

	await n8n.process.stop('SIGKILL');
	n8n.process.sql(
		`UPDATE workflow_entity SET staticData = NULL WHERE id = '${workflows.erased.id}'`,
	);
	arrive(many('new', 120));
	n8n.chaos.script(INBOX, refusal(404, { times: 2 }));
	await n8n.process.start();

	for (const workflow of Object.values(workflows))
		await expectRun(workflow, ['first', ...many('new', 120)]);
	const wrongRoute = expect.stringContaining('The route inbox.list is assumed');
	expect(await errorsOf(workflows.kept)).toEqual([wrongRoute]);
	expect(await errorsOf(workflows.erased)).toEqual([
		wrongRoute,
		expect.stringContaining("lost this trigger's place"),
	]);
});

test('it works beside an automatic webhook trigger', async () => {
	const webhook = n8n.node('chaosWebhookTrigger', { registration: 'automatic' });
	const definition = chain('Both', n8n.node('chaosInboxTrigger'), node('noOp'));
	definition.nodes.push(webhook);
	definition.connections[webhook.name] = definition.connections.chaosInboxTrigger;
	const workflow = await n8n.api.add(definition);
	await n8n.api.publish(workflow);
	published.push(workflow);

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
