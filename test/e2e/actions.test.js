const { callAsTool, fromAi } = require('../support/agent');
const { useSharedN8n } = require('../support/realN8n');
const { byId } = require('../support/shorthands');

const n8n = useSharedN8n();
const HOOK = 'https://n8n.example.com/webhook/1/webhook';

const runner = (type, resource) => async (operation, parameters) => {
	const { error, items } = await n8n.run(type, { resource, operation, ...parameters });
	expect(error).toBeUndefined();
	return items;
};

describe("the credential's Test button", () => {
	const press = (changes) => n8n.testCredential(n8n.account(changes));

	test('passes a pasted key', async () => {
		const pasted = { apiKey: ` Bearer ${n8n.chaos.apiKey}\n`, baseUrl: `${n8n.chaos.url}/` };
		expect(await press(pasted)).toEqual({ status: 'OK', message: 'Chaos accepted the API key' });
	});

	test.each([
		[{ apiKey: 'ck-wrong' }, undefined, 'did not accept the API key'],
		[{ routeOverrides: '{"nope": "GET /"}' }, undefined, "'Route Overrides' has an unknown key"],
		[{}, { body: '<h1>Sign in</h1>' }, 'a web page instead'],
		[
			{},
			{ status: 302, headers: { Location: 'http://127.0.0.1:1/' } },
			'redirect that was not followed',
		],
	])('fails for %j %j', async (changes, reply, message) => {
		n8n.chaos.script('GET /v1/portfolios', reply ?? {});
		expect(await press(changes)).toEqual({
			status: 'Error',
			message: expect.stringContaining(message),
		});
	});
});

test("a sender's secret can only be tested for being there", async () => {
	const saved = await n8n.api.addCredential('chaosSenderSecretApi', { secret: 'x' });
	const press = async (secret) => (await n8n.testCredential({ secret }, saved)).status;

	expect([await press('x'), await press(' ')]).toEqual(['OK', 'Error']);
});

test('a subscription from Create to Delete', async () => {
	const run = runner('chaosAlertsSubscription', 'subscription');
	const [created] = await run('create', {
		asset: 'ETH',
		condition: 'below',
		targetPrice: '$3,000',
	});
	const subscriptionId = byId(created.id);
	expect(created).toMatchObject({ alert: { target_price: 3000 }, channels: { webhook: true } });

	await run('update', { subscriptionId, channels: { email: true } });

	const changed = { ...created, channels: { ...created.channels, email: true } };
	expect(await run('get', { subscriptionId })).toEqual([changed]);
	expect(await run('getAll', { returnAll: true })).toEqual([changed]);
	expect(await run('delete', { subscriptionId })).toEqual([{ deleted: true }]);
	expect(await run('getAll')).toEqual([]);
});

test('every alert form, also with a value from outside its list', async () => {
	const run = runner('chaosAlertsSubscription', 'subscription');
	const forms = [
		{ alertType: 'pricePercent', asset: 'BTC', changePercent: '10' },
		{ alertType: 'volume', asset: 'SOL', thresholdPercent: '200', timeWindow: '=4h' },
		{ alertType: 'dormantWallet', wallet: '0x1', dormantDays: '90' },
		{ alertType: 'whaleWatch', chain: '=polygon', minBalance: '1,000' },
		{ alertType: 'tokenTransfer', symbol: 'USDC', minAmount: '5' },
		{ alertType: 'json', alertJson: '={{ { alert_type: "gas" } }}' },
	];
	for (const form of forms) await run('create', form);

	expect(n8n.chaos.state.subscriptions.map(({ name }) => name)).toEqual([
		'price_change BTC down 10',
		'volume SOL 200 4h',
		'dormant_wallet 0x1 90',
		'whale_watch polygon 1000 realized',
		'token_transfer USDC 5 ethereum',
		'gas',
	]);
});

describe('Create that is safe to run again', () => {
	const TYPE = 'chaosAlertsSubscription';
	const create = (parameters, more) => n8n.run(TYPE, parameters, { typeVersion: 1.2, ...more });

	test("makes a sheet's rows once, when two executions run at the same time", async () => {
		const items = [
			{ Asset: 'ETH', Condition: 'below', Price: 3000 },
			{ Asset: 'BTC', Condition: 'above', Price: '$150,000' },
		];
		n8n.chaos.script('GET /v1/alerts/subscriptions', { delayMs: 1500, times: 2 });

		const runs = await Promise.all([1, 2].map(() => create({ alertSource: 'items' }, { items })));

		expect(n8n.chaos.state.subscriptions).toHaveLength(2);
		expect(runs.flatMap((run) => run.items.map((item) => item.alreadyExisted)).sort()).toEqual([
			false,
			false,
			true,
			true,
		]);
	});

	test.each([2.2, 3.1])(
		'tells AI Agent %d that it could not look, and creates nothing',
		async (agentVersion) => {
			const newest = Object.create(n8n, {
				node: { value: (type, form, more) => n8n.node(type, form, { ...more, typeVersion: 1.2 }) },
			});
			n8n.chaos.script('GET /v1/alerts/subscriptions', { status: 404 });
			const form = { alertSource: 'list', alertList: fromAi('list') };

			const told = await callAsTool(newest, agentVersion, TYPE, form, { list: 'ETH below 3000' });

			expect(told).toMatch(/Nothing was created, because.*404/);
			expect(n8n.chaos.state.subscriptions).toEqual([]);
		},
	);
});

test('the webhook URL, the inbox and the templates', async () => {
	const [webhook, inbox, template] = ['webhook', 'inbox', 'template'].map((resource) =>
		runner('chaosAlertsSubscription', resource),
	);

	const [set] = await webhook('setUrl', { url: HOOK });
	expect(set).toEqual({ webhookUrl: HOOK, webhookSecret: n8n.chaos.state.webhookSecret });
	expect(await webhook('test', { url: HOOK })).toEqual([{ success: true }]);
	expect(await webhook('remove')).toEqual([{ deleted: true }]);

	const [alert] = await inbox('getAll', { filters: { severity: '=warning, critical ' } });
	await inbox('markRead', { alertId: alert.id });
	expect(await inbox('unreadCount')).toEqual([{ unreadCount: 0 }]);
	expect(await template('getAll', { limit: 2 })).toHaveLength(2);
});

test('a wrong route is named, and an override mends it', async () => {
	n8n.chaos.script('GET /v1/alerts/templates', { status: 404 });
	n8n.chaos.script('GET /v2/templates', { body: { templates: [{ id: 't' }] } });
	const parameters = { resource: 'template', operation: 'getAll' };
	const { error } = await n8n.run('chaosAlertsSubscription', parameters);

	const routeOverrides = /\{".*?"\}/.exec(error.description)[0].replace('v1/alerts', 'v2');
	const credentials = await n8n.api.addCredential('chaosApi', n8n.account({ routeOverrides }));

	const { items } = await n8n.run('chaosAlertsSubscription', parameters, { credentials });
	expect(items).toEqual([{ id: 't' }]);
});

test('a portfolio from Create to Delete', async () => {
	const run = runner('chaosPortfolio', 'portfolio');
	const holdingList = '={{ [{ symbol: "ETH", quantity: "2", purchaseDate: DateTime.utc(2024) }] }}';
	const [created] = await run('create', { name: 'Treasury', holdingSource: 'list', holdingList });
	const portfolioId = byId(created.id);

	expect(created.holdings).toEqual([{ symbol: 'ETH', quantity: 2, purchaseDate: 1704067200 }]);
	expect(await run('getAll')).toEqual([created]);
	expect(await run('get', { portfolioId })).toEqual([created]);
	expect(await run('getTransactions', { portfolioId })).toMatchObject([{ symbol: 'ETH' }]);
	expect(await run('analyze', { portfolioId, query: 'Why?' })).toMatchObject([{ query: 'Why?' }]);
	expect(await run('getReport', { portfolioId, refresh: true })).toMatchObject([
		{ status: 'ready' },
	]);
	expect(await run('delete', { portfolioId })).toEqual([{ deleted: true }]);
});

test('research reports', async () => {
	const run = runner('chaosPortfolio', 'researchReport');
	const bitcoin = [{ id: 'report-bitcoin' }];

	expect(await run('getAll', { filterBy: 'tag', tag: 'macro' })).toMatchObject(bitcoin);
	expect(await run('getAll', { filterBy: 'asset', assetId: 'bitcoin' })).toMatchObject(bitcoin);
	expect(await run('get', { reportId: byId('report-bitcoin') })).toMatchObject(bitcoin);
	expect(await run('getSuggestedQueries')).toHaveLength(2);
});
