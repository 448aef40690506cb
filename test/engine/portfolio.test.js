const { setTimeout: sleep } = require('node:timers/promises');
const { waitFor } = require('../../scripts/host/server');
const { assumedEvents } = require('../../simulator/chat');
const { useEngine } = require('../support/engine');
const { byId } = require('../support/shorthands');

const engine = useEngine('chaosPortfolio');
const REPORT = 'GET /v1/portfolios/p1/report';
const portfolio = { id: 'p1', name: 'Treasury', holdings: [{ symbol: 'ETH', quantity: 2 }] };
const on = (operation, more) => ({ operation, portfolioId: byId('p1'), ...more });
const idsOf = (items) => items.map(({ id }) => id);

beforeEach(() => engine.chaos.state.portfolios.push(portfolio));

describe('Create', () => {
	const create = { operation: 'create', name: 'New' };
	const fromList = { ...create, holdingSource: 'list', holdingList: '={{ $json.rows }}' };
	const holding = { symbol: 'ETH', quantity: 2.5, purchasePrice: 2200, purchaseDate: 1704067200 };

	test('takes form rows', async () => {
		const row = {
			symbol: 'ETH',
			quantity: '2.5',
			purchasePrice: '$2,200',
			purchaseDate: '2024-01-01T00:00:00',
		};
		await engine.run({ ...create, holdings: { holding: [row, { symbol: 'BTC', quantity: '1' }] } });

		expect(engine.chaos.requests[0].body).toEqual({
			name: 'New',
			holdings: [holding, { symbol: 'BTC', quantity: 1 }],
		});
	});

	test("takes a spreadsheet's rows", async () => {
		const row = {
			Symbol: 'ETH',
			Quantity: 2.5,
			'Purchase Price': 2200,
			purchase_date: '2024-01-01',
		};
		const [created] = await engine.run(fromList, { items: [{ rows: [row, { Symbol: '' }] }] });

		expect(created.holdings).toEqual([holding]);
	});

	test.each([
		[{ symbol: 'ETH', quantity: '' }, "row 1: Quantity' is empty"],
		[{ ...holding, purchaseDate: '01/02/2024' }, "row 1: Purchase Date' is not a clear date"],
		[{ ...holding, purchaseDate: '2024-02-30' }, "row 1: Purchase Date' is not a clear date"],
		[{}, 'has no rows'],
	])('refuses the row %j', async (row, message) => {
		expect(await engine.failure(fromList, { items: [{ rows: [row] }] })).toContain(message);
		expect(engine.chaos.requests).toEqual([]);
	});
});

test('Get, Get Transactions, Analyze and Delete', async () => {
	const question = { query: 'Why?', options: { clientRequestId: 'r1' } };

	expect(await engine.run(on('get'))).toEqual([portfolio]);
	expect(await engine.run(on('getTransactions'))).toEqual([
		{ type: 'buy', symbol: 'ETH', quantity: 2 },
	]);
	expect(await engine.run(on('analyze', question))).toMatchObject([
		{ query: 'Why?', clientRequestId: 'r1' },
	]);
	expect(await engine.run(on('delete'))).toEqual([{ deleted: true }]);
	expect(await engine.failure(on('get'))).toMatch(/\(404\) \| .*No record with the ID p1/);
});

test('Get Many pages by number, when the server caps the size too', async () => {
	const portfolios = Array.from({ length: 45 }, (_, index) => ({ id: `p${index}` }));
	Object.assign(engine.chaos.state, { portfolios, maxPageSize: 20 });

	expect(await engine.run({ operation: 'getAll', returnAll: true })).toEqual(portfolios);
});

describe('Get Report', () => {
	test('refreshes, then waits as long as either spelling asks', async () => {
		// Longer than the delay that is used when none is understood.
		engine.chaos.script('POST /v1/portfolios/p1/report/refresh', { body: { retryAfter: 2.5 } });
		engine.chaos.script(REPORT, { body: { status: 'pending', retry_after: 2.5 } });
		const options = { force: true };

		const [report] = await engine.run(on('getReport', { refresh: true, options }));

		const [refresh, first, second] = engine.chaos.requests;
		expect([report.status, refresh.body]).toEqual(['ready', { force: true }]);
		expect(first.receivedAt - refresh.receivedAt).toBeGreaterThan(2490);
		expect(second.receivedAt - first.receivedAt).toBeGreaterThan(2490);
	});

	test('can return the report as it stands', async () => {
		engine.chaos.state.pollsUntilReady = 1;
		const [report] = await engine.run(on('getReport', { waitUntilReady: false }));
		expect(report.status).toBe('generating');
	});

	test.each([
		[{ status: 'generating', retry_after: 0.3 }, 'not ready within 1 s'],
		[
			{ status: 'failed', error: 'No prices' },
			'could not build the report | The server said: "No prices"',
		],
		[{ state: 'ready' }, 'is not an object with status'],
	])('gives up on %j', async (body, message) => {
		engine.chaos.script(REPORT, { body, times: Infinity });
		expect(await engine.failure(on('getReport', { options: { timeLimit: 1 } }))).toContain(message);
	});

	test('polls no more after Stop', async () => {
		engine.chaos.script(REPORT, { body: { status: 'pending', retry_after: 1 } });
		const running = engine.begin(on('getReport'));
		await waitFor('the first poll', () => engine.chaos.requests[0]);

		running.cancel();
		await sleep(1500);

		expect(engine.chaos.requests).toHaveLength(1);
	});
});

test.each([
	[{ operation: 'getAll' }, ['report-ethereum', 'report-bitcoin']],
	[{ operation: 'getAll', filterBy: 'tag', tag: 'macro' }, ['report-bitcoin']],
	[{ operation: 'getAll', filterBy: 'asset', assetId: 'ethereum' }, ['report-ethereum']],
	[{ operation: 'get', reportId: byId('report-bitcoin'), simplify: true }, ['report-bitcoin']],
	[{ operation: 'getSuggestedQueries', limit: 1 }, ['report-ethereum']],
])('Research Report %j', async (parameters, ids) => {
	expect(idsOf(await engine.run({ resource: 'researchReport', ...parameters }))).toEqual(ids);
});

describe('Wallet > Get Holdings', () => {
	const CHAT = 'POST /v1/chat/stream';
	const [A, B] = ['1', '2'].map((digit) => `0x${digit.repeat(40)}`);
	const getHoldings = { resource: 'wallet', operation: 'getHoldings' };
	const inForm = { ...getHoldings, wallets: { wallet: [{ address: A, name: 'Savings' }] } };

	test.each([
		[
			{
				wallets: {
					wallet: [
						{ address: A, name: 'Savings' },
						{ address: B, chain: 'base' },
					],
				},
			},
		],
		[{ walletSource: 'list', walletList: `${A}, Savings\n${B}, 8453` }],
		[{ walletSource: 'list', walletList: `Wallet;Address;Network\nSavings;${A};\n;${B};Base` }],
		[{ walletSource: 'items' }],
	])('takes %j in one request, and sends no name', async (parameters) => {
		const items = [{ Label: 'Savings', Address: A }, { Address: `base:${B}` }];

		const holdings = await engine.run(
			{ ...getHoldings, ...parameters },
			parameters.walletSource === 'items' ? { items } : {},
		);

		expect(engine.chaos.requests.map(({ body }) => [body.model, body.wallets])).toEqual([
			[
				'WALLET_MODEL',
				[
					{ address: A, chain: 'ethereum' },
					{ address: B, chain: 'base' },
				],
			],
		]);
		expect(engine.chaos.requests[0].raw).not.toContain('Savings');
		expect(holdings.filter(({ symbol }) => symbol === 'ETH')).toMatchObject([
			{ wallet: A, walletName: 'Savings', chain: 'ethereum', quantity: 2.5, valueUsd: 7500 },
			{ wallet: B, walletName: null, chain: 'base', asOf: expect.stringMatching(/^\d{4}-.*Z$/) },
		]);
	});

	test.each([
		[getHoldings, "'Wallets' is empty"],
		[{ ...getHoldings, wallets: { wallet: [{ address: '0x1111' }] } }, 'Wallet 1: Address'],
	])('asks nothing about %j', async (parameters, cause) => {
		expect(await engine.failure(parameters)).toContain(cause);
		expect(engine.chaos.requests).toEqual([]);
	});

	test.each([
		[
			{ events: [assumedEvents.text('I cannot help with that.')] },
			/no table of holdings.*I cannot help/,
		],
		[{ events: [] }, /no table of holdings/],
		[
			{
				events: [
					assumedEvents.status('processing'),
					assumedEvents.table(null, ['Asset', 'Amount'], [['ETH', 1]]),
				],
			},
			/ended before Chaos said it was done/,
		],
		[{ events: [assumedEvents.status('error')] }, /reported a failure/],
		[{ end: 'stall' }, /Timeout \(Seconds of Silence\)/],
		[{ status: 401, body: {} }, /did not accept the API key/],
	])('fails with the cause on %j', async (reply, cause) => {
		engine.chaos.script(CHAT, reply);

		expect(await engine.failure({ ...inForm, options: { timeout: 1 } })).toMatch(cause);
	});
});
