const { post } = require('../../scripts/host/deliver');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { callAsTool, fromAi } = require('../support/agent');
const { useSharedN8n } = require('../support/realN8n');
const { RedisServer } = require('../support/redisServer');
const { byId } = require('../support/shorthands');

const n8n = useSharedN8n();
const TYPE = 'chaosAlertsSubscription';
const ON = { removeUnlisted: true };
const [A, B, C] = ['ETH below 3000', 'BTC above 150000', 'SOL above 250'];
const watched = () =>
	n8n.chaos.state.subscriptions.map(({ name }) => name.replace('price_change ', ''));

const create = (parameters, more) =>
	n8n.node(TYPE, { options: ON, ...parameters }, { typeVersion: 1.3, ...more });
const asList = (...lines) => ({ alertSource: 'list', alertList: lines.join('\n') });

async function save(workflow, changes) {
	const { versionId } = await n8n.api.get(workflow);
	return await n8n.api.call(`PATCH /workflows/${workflow.id}`, { ...changes, versionId });
}

async function outputOfRun(workflow, name = TYPE) {
	const execution = await n8n.api.run(workflow);
	expect(execution.data.resultData.error).toBeUndefined();
	return outputOf(execution, name);
}

const manual = (...nodes) => chain('List', node('manualTrigger'), ...nodes);
const rows = (...lines) =>
	node('code', { jsCode: `return ${JSON.stringify(lines.map((Alert) => ({ json: { Alert } })))}` });

test('the account follows a list through a rename, and a copied workflow removes nothing', async () => {
	await n8n.run(TYPE, asList(C), { typeVersion: 1.2 });
	const first = create(asList(A, B, C));
	const workflow = await n8n.api.add(manual(first));
	await outputOfRun(workflow);

	const edited = manual({ ...create(asList('ETH below 2,800')), id: first.id, name: 'Prices' });
	const items = await outputOfRun(await save(workflow, edited), 'Prices');
	expect(items.map(({ removed }) => removed)).toEqual([false, true, true]);
	expect(watched()).toEqual([C, 'ETH below 2800']);

	const copy = await n8n.api.add(manual({ ...create(asList(B)), id: first.id }));
	const [{ warning }] = await outputOfRun(copy);
	expect(warning).toContain('no record of an earlier run');
	expect(watched()).toEqual([C, 'ETH below 2800', B]);
});

test('a published workflow follows its list in Redis, and only creates while that is down', async () => {
	const redis = await new RedisServer().start();
	const credentials = {
		...n8n.credentials,
		...(await n8n.api.addCredential('redis', redis.account)),
	};
	const hook = node('webhook', {
		httpMethod: 'POST',
		path: 'alert-list',
		responseMode: 'lastNode',
	});
	const parameters = { ...asList('={{ $json.body.lines }}'), options: { ...ON, store: 'redis' } };
	const workflow = await n8n.api.add(chain('Published', hook, create(parameters, { credentials })));
	const headers = { 'Content-Type': 'application/json' };
	const send = (...lines) =>
		post(urlOf(n8n.url, hook), { headers, body: JSON.stringify({ lines }) });
	try {
		await n8n.api.publish(workflow);
		await send(A, B);
		await Promise.all([send(B, C), send(B, C)]);
		expect(watched()).toEqual([B, C]);
		const [shelf] = await redis.client.keys('*:subscriptions');
		expect(await redis.client.ttl(shelf)).toBeGreaterThan(399 * 24 * 60 * 60);
	} finally {
		await redis.stop();
	}

	await send(A);
	const [{ warning }] = outputOf((await n8n.api.executions(workflow)).at(-1), TYPE);
	expect(warning).toMatch(/Nothing was removed.*Redis cannot be used/);
	expect(watched()).toEqual([B, C, A]);
	await n8n.api.unpublish(workflow);
});

test('rows are one list, but not in a loop', async () => {
	const follower = create({ alertSource: 'items' });
	const workflow = await n8n.api.add(manual(rows(A, B, C), follower));
	await outputOfRun(workflow);
	await outputOfRun(await save(workflow, manual(rows(A, B), follower)));
	expect(watched()).toEqual([A, B]);

	const loop = node('splitInBatches', { batchSize: 1 }, { typeVersion: 3 });
	const looped = manual(rows(A, B), loop, follower);
	looped.connections[loop.name].main.unshift([]);
	looped.connections[TYPE] = { main: [[{ node: loop.name, type: 'main', index: 0 }]] };
	const items = await outputOfRun(await save(workflow, looped));

	expect(items).toMatchObject(
		Array(2).fill({ alreadyExisted: true, warning: expect.stringContaining('runs several times') }),
	);
	expect(watched()).toEqual([A, B]);
});

test('a workflow that is called once for each row removes nothing', async () => {
	const start = node(
		'executeWorkflowTrigger',
		{ inputSource: 'passthrough' },
		{ typeVersion: 1.1 },
	);
	const called = await n8n.api.add(chain('Called', start, create({ alertSource: 'items' })));
	await n8n.api.publish(called);
	const form = { workflowId: byId(called.id), mode: 'each' };
	const caller = manual(rows(A, B), node('executeWorkflow', form, { typeVersion: 1.1 }));

	const items = await outputOfRun(await n8n.api.add(caller), 'executeWorkflow');

	expect(watched()).toEqual([A, B]);
	expect(items[1].warning).toContain('another workflow called this one');
});

test('two branches that each bring a part of the list remove nothing', async () => {
	const follower = create({ alertSource: 'items' });
	const branched = manual(rows(A), follower);
	branched.nodes.push({ ...rows(B), name: 'more', position: [240, 200] });
	branched.connections.manualTrigger.main[0].push({ node: 'more', type: 'main', index: 0 });
	branched.connections.more = branched.connections.code;
	const workflow = await n8n.api.add(branched);
	await outputOfRun(workflow);

	expect(await outputOfRun(workflow)).toMatchObject(Array(2).fill({ alreadyExisted: true }));
	expect(watched()).toEqual([A, B]);
});

test("a Google Sheets Trigger's changed rows are not taken for the list", async () => {
	const follower = create({ alertSource: 'items' });
	const workflow = await n8n.api.add(manual(rows(A), follower));
	await outputOfRun(workflow);
	const pinData = { googleSheetsTrigger: [{ json: { Alert: B } }] };
	const triggered = { ...chain('List', node('googleSheetsTrigger'), follower), pinData };
	const [{ warning }] = await outputOfRun(await save(workflow, triggered));

	expect(warning).toContain('gives only the rows that changed');
	expect(watched()).toEqual([A, B]);
});

test.each([2.2, 3.1])(
	"AI Agent %d's tool creates, and is told that it removes nothing",
	async (agent) => {
		const withNewest = Object.assign(Object.create(n8n), {
			node: (type, parameters, more) => n8n.node(type, parameters, { ...more, typeVersion: 1.3 }),
		});
		const parameters = { ...asList(fromAi('alerts')), options: ON };

		expect(await callAsTool(withNewest, agent, TYPE, parameters, { alerts: A })).toContain(
			'Nothing was removed, because an AI Agent',
		);
		expect(watched()).toEqual([A]);
	},
);

test('the form reads as the list does, and Delete after a list acts once', async () => {
	const form = { asset: '$BTC', targetPrice: '150k' };
	const {
		items: [{ id }],
	} = await n8n.run(TYPE, form, { typeVersion: 1.3 });
	const { error } = await n8n.run(TYPE, { ...form, targetPrice: '90.000' }, { typeVersion: 1.3 });
	expect(error.message).toBe("'Target Price' could have decimals or thousands");
	expect(watched()).toEqual([B]);

	const remove = n8n.node(
		TYPE,
		{ operation: 'delete', subscriptionId: byId(id) },
		{ typeVersion: 1.3, name: 'Delete' },
	);
	const workflow = await n8n.api.add(manual(create(asList(A, C)), remove));
	expect(await outputOfRun(workflow, 'Delete')).toEqual([{ deleted: true }]);
	expect(watched()).toEqual([A, C]);
});
