const { post } = require('../../scripts/host/deliver');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { assumedEvents } = require('../../simulator/chat');
const { hintsOf } = require('../support/outbox');
const { useSharedN8n } = require('../support/realN8n');
const { further } = require('../support/watch');
const { SAVINGS, TRADING } = require('../support/watchDays');
const {
	addCallerOfWatch,
	coins,
	expectWatchMainPath,
	inShort,
	publishWatch,
} = require('../support/watchFlow');

const n8n = useSharedN8n();

const LIMIT = { operation: 'limit', valueColumn: 'quantity', limit: '1.3' };

test('a test moves no baseline, and runs at once report a change once', async () => {
	const flow = await publishWatch(n8n);
	expect((await flow.test()).hints).toContain('nothing is remembered');

	await expectWatchMainPath(flow);
});

test('columns may be dragged in, and each row may bring its own limit', async () => {
	const flow = await publishWatch(n8n, {
		operation: 'limit',
		valueColumn: "loan['Health Factor']",
		limit: '={{ $json.floor }}',
		options: { keyColumns: "['Team Name'], desk" },
	});
	const rows = [1.1, 1.5].map((floor) => ({
		'Team Name': 'Ops',
		desk: `At ${floor}`,
		floor,
		loan: { 'Health Factor': 1.2 },
	}));

	expect((await flow.run(rows)).items.map(({ headline }) => headline)).toEqual([
		'Ops · At 1.5: loan health factor 1.2, below 1.5',
	]);
});

test.each([
	[{ ...LIMIT, limit: '<1.3' }, "'Limit' is not a clear number"],
	[{ minimumChange: '-5%' }, "'Minimum Change' must not be negative"],
	[{ valueColumn: '={{ $json.quantity }}' }, 'holds a value, and not the name of a column'],
	[{ ...LIMIT, levels: further([1.5, 'critical']) }, "'Further Limit 1' must be below 1.3"],
	[{ valueColumn: 'price' }, 'The input has no column "price"'],
])('%j is refused', async (parameters, cause) => {
	const { error } = await n8n.run('chaosWatch', parameters, {
		items: coins({ ETH: 1 }),
		credentials: {},
	});

	expect(error.message).toContain(cause);
});

test.each([
	['90.000', true],
	['90000', false],
	['1.305', false],
])('the limit %s is called unclear: %s', async (limit, isUnclear) => {
	const { execution } = await n8n.run(
		'chaosWatch',
		{ ...LIMIT, limit },
		{ items: coins({ BTC: 85_000 }), credentials: {} },
	);

	const hints = hintsOf(execution, 'chaosWatch');
	expect(hints.includes(`'Limit': the point in ${limit} was read as decimals`)).toBe(isUnclear);
});

test('each row may bring its own label', async () => {
	const flow = await publishWatch(n8n, { ...LIMIT, options: { label: '={{ $json.note }}' } });

	const { items } = await flow.run([
		{ symbol: 'ETH', quantity: 1, note: 'Gas' },
		{ symbol: 'DAI', quantity: 0, note: 'Payroll' },
	]);

	expect(items.map(({ headline }) => headline.split(':')[0])).toEqual([
		'Gas · ETH',
		'Payroll · DAI',
	]);
});

test('another lender resolves nothing, and a fall after "Resolved" is a fresh warning', async () => {
	const flow = await publishWatch(n8n, { ...LIMIT, valueColumn: 'HF' });
	const said = [];

	for (const [Lender, HF] of [
		['Aave', 1.24],
		['Spark', 2.4],
		['Spark', '1.2'],
		['Spark', '1,180'],
		['Spark', 1.6],
		['Aave', 1.02],
	]) {
		const { items } = await flow.run([{ Lender, Account: 'Main', HF }]);
		said.push(inShort(items).join(' ').replaceAll('limit.', ''));
	}

	expect(said).toEqual(['crossed', '', 'crossed unreadable', '', 'recovered', 'crossed']);
});

test("a token's name is text in a hint", async () => {
	const flow = await publishWatch(n8n);

	const { hints } = await flow.run(coins({ ETH: 1, DAI: 1, '<a href="/x">Claim</a>': '?' }));

	expect(hints).toContain('&lt;a href="/x">Claim');
});

test("a test of a workflow that calls the Watch's moves no baseline", async () => {
	const caller = await addCallerOfWatch(n8n);

	const runs = [await n8n.api.run(caller), await n8n.api.run(caller)];

	expect(inShort(runs.flatMap((each) => outputOf(each, 'executeWorkflow')))).toEqual([
		'baseline',
		'baseline',
	]);
});

test('a wallet that Chaos left out is not unlisted, even if Edit Fields drops the word of that', async () => {
	const webhook = node('webhook', {
		httpMethod: 'POST',
		path: 'holdings',
		responseMode: 'lastNode',
		responseData: 'noData',
	});
	const walletList = `${SAVINGS}\n${TRADING}`;
	const holdings = n8n.node('chaosPortfolio', {
		resource: 'wallet',
		operation: 'getHoldings',
		walletSource: 'list',
		walletList,
	});
	const keep = {
		includeOtherFields: true,
		include: 'selected',
		includeFields: 'wallet, symbol, quantity',
	};
	const workflow = await n8n.api.add(
		chain(
			'Fewer fields',
			webhook,
			holdings,
			node('set', keep, { typeVersion: 3.4 }),
			node('chaosWatch'),
		),
	);
	await n8n.api.publish(workflow);

	await post(urlOf(n8n.url, webhook), { body: '{}' });
	n8n.chaos.script('POST /v1/chat/stream', {
		events: [assumedEvents.table(null, ['Wallet', 'Asset', 'Amount'], [[SAVINGS, 'ETH', 2.5]])],
	});
	await post(urlOf(n8n.url, webhook), { body: '{}' });

	expect(outputOf((await n8n.api.executions(workflow))[1], 'chaosWatch')).toMatchObject([
		{ wallet: SAVINGS, symbol: 'USDC', change: 'unlisted' },
	]);
});

test('rows that come in a loop do not unlist each other', async () => {
	const flow = await publishWatch(n8n, {}, { alwaysOutputData: true });
	const { nodes, connections } = await n8n.api.get(flow.workflow);
	const to = (name) => [{ node: name, type: 'main', index: 0 }];
	await n8n.api.call(`PATCH /workflows/${flow.workflow.id}`, {
		nodes: [...nodes, node('splitInBatches', {}, { typeVersion: 3 })],
		connections: {
			...connections,
			splitOut: { main: [to('splitInBatches')] },
			splitInBatches: { main: [[], to('chaosWatch')] },
			chaosWatch: { main: [to('splitInBatches')] },
		},
	});
	await n8n.api.publish(flow.workflow);
	await flow.run(coins({ ETH: 1, DAI: 5 }));

	const { items } = await flow.run(coins({ DAI: 6, ETH: 1 }));

	expect(inShort(items.filter(({ change }) => change))).toEqual(['DAI 5 6']);
});
