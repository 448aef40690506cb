const { setTimeout: sleep } = require('node:timers/promises');
const { waitFor } = require('../../scripts/host/server');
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
