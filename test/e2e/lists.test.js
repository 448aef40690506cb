const { node, outputOf } = require('../../scripts/host/workflow');
const { useSharedN8n } = require('../support/realN8n');

const n8n = useSharedN8n();
const [A, B] = ['1', '2'].map((digit) => `0x${digit.repeat(40)}`);
const NEWEST = { typeVersion: 1.1 };

const asCsv = [
	node('convertToFile', { operation: 'toText', sourceProperty: 'text' }, { typeVersion: 1.1 }),
	node('extractFromFile', { operation: 'csv' }),
];
const asXlsx = [
	node('convertToFile', { operation: 'xlsx' }, { typeVersion: 1.1 }),
	node('extractFromFile', { operation: 'xlsx' }),
];

async function run(file, items, type, parameters) {
	const workflow = await n8n.addManual([...file, n8n.node(type, parameters, NEWEST)], items);
	const execution = await n8n.api.run(workflow);
	const { error, runData } = execution.data.resultData;
	return { error, run: runData[type][0], items: outputOf(execution, type) };
}

const ask = (file, items) =>
	run(file, items, 'chaosChat', { prompt: 'Hi', output: 'answer', walletSource: 'items' });
const create = (file, items) =>
	run(file, items, 'chaosPortfolio', { operation: 'create', name: 'Mine', holdingSource: 'items' });

test.each([
	[
		'a CSV',
		asCsv,
		[{ text: `address,name,chainId\n${A},Treasury,42161\n${B},"Ops , payroll",137\n` }],
	],
	[
		'a CSV with semicolons',
		asCsv,
		[{ text: `\uFEFFAddress;Network\r\n${A};Arbitrum One\r\n${B};Polygon\r\n` }],
	],
	[
		'an .xlsx with a title',
		asXlsx,
		[
			['Holder Address', 'Chain ID'],
			[A, 42161],
			[B, 137],
		].map(([a, b]) => ({ Export: a, ' ': b })),
	],
])('the wallets of %s make one question, paired with every row', async (_, file, items) => {
	const { run: answered } = await ask(file, items);

	expect(n8n.chaos.requests.map(({ body }) => body.wallets)).toEqual([
		[
			{ address: A, chain: 'arbitrum' },
			{ address: B, chain: 'polygon' },
		],
	]);
	expect(answered.data.main[0].map(({ pairedItem }) => pairedItem.length)).toEqual([
		file === asXlsx ? 3 : 2,
	]);
});

test.each([
	[
		'a CSV',
		asCsv,
		[{ text: 'Network,Ticker,Balance,Buy Date\nBase,ETH,"1,5",2026/07/02\nBase,USDC,0,\n' }],
	],
	[
		'an .xlsx',
		asXlsx,
		[
			{ Network: 'Base', Ticker: 'ETH', Balance: 1.5, 'Buy Date': 46205 },
			{ Ticker: 'USDC', Balance: 0 },
		],
	],
])(
	'the holdings of %s make one portfolio, and the unsent column is named',
	async (_, file, rows) => {
		const { items, run: created } = await create(file, rows);

		expect(items).toMatchObject([
			{ holdings: [{ symbol: 'ETH', quantity: 1.5, purchaseDate: Date.UTC(2026, 6, 2) / 1000 }] },
		]);
		expect(created.hints).toMatchObject([
			{ message: expect.stringContaining('"Network" was not sent') },
		]);
	},
);

test('a list of transactions, or a file that was not extracted, is refused before any request', async () => {
	const file = [{ text: 'Token,Type,Amount\nX,buy,2\nX,sell,1\n' }];

	expect((await create(asCsv, file)).error.message).toContain('list of transactions');
	expect((await create([asCsv[0]], file)).error.description).toContain('Extract From File');
	expect(n8n.chaos.requests).toEqual([]);
});

describe.each([
	['a CSV', (rows) => create(asCsv, [{ text: rows.map((cells) => cells.join(',')).join('\n') }])],
	[
		'an .xlsx',
		([headers, ...rows]) =>
			create(
				asXlsx,
				rows.map((cells) =>
					Object.fromEntries(headers.map((header, place) => [header, cells[place]])),
				),
			),
	],
])('an export saved as %s', (_, createFrom) => {
	test('loses its debt, and has its deposits, names and raw units read', async () => {
		const { items, run: created } = await createFrom([
			['Position Type', 'Asset', 'Decimals', 'Balance'],
			['wallet', 'WETH (Wrapped Ether)', 18, 1.5e18],
			['deposit', 'USDC', 6, 2.5e9],
			['loan', 'DAI', 18, 9e18],
		]);

		expect(items[0].holdings).toEqual([
			{ symbol: 'WETH', quantity: 1.5 },
			{ symbol: 'USDC', quantity: 2500 },
		]);
		expect(created.hints.map(({ message }) => message).join()).toMatch(/is a debt.*raw units/);
	});

	test('is refused if it lists sales', async () => {
		const { error } = await createFrom([
			['Asset', 'Amount', 'Proceeds'],
			['ETH', 3, 9300],
		]);

		expect(error.message).toContain('list of sales');
	});
});

test('the form and the Dormant Wallet alert read an address as a list does', async () => {
	const wallets = { wallet: [{ address: `arb1:${A}` }, { address: B, chain: '={{ 8453 }}' }] };
	const dormant = {
		alertType: 'dormantWallet',
		wallet: `https://etherscan.io/address/${A}`,
		dormantDays: '9',
	};

	await n8n.run('chaosChat', { prompt: 'Hi', wallets }, NEWEST);
	await n8n.run('chaosAlertsSubscription', dormant, NEWEST);

	expect(n8n.chaos.requests.map(({ body }) => body.wallets ?? body.alert)).toEqual([
		[
			{ address: A, chain: 'arbitrum' },
			{ address: B, chain: 'base' },
		],
		{ alert_type: 'dormant_wallet', wallet: A, dormant_days: 9 },
	]);
});

test('a wrong address is refused in version 1.1, and sent with a warning in version 1', async () => {
	const form = { prompt: 'Hi', wallets: { wallet: [{ address: '0x123' }] } };

	expect((await n8n.run('chaosChat', form, NEWEST)).error.message).toContain(
		"'Wallet 1: Address' has 3 digits",
	);
	const { execution } = await n8n.run('chaosChat', form, { typeVersion: 1 });

	expect(execution.data.resultData.runData.chaosChat[0].hints[0].message).toContain('has 3 digits');
	expect(n8n.chaos.requests).toHaveLength(1);
});

test('a CSV from an older Excel is refused if that garbles a symbol', async () => {
	const [toText, extract] = asCsv;
	const parameters = { ...toText.parameters, options: { encoding: 'windows1252' } };

	const { error } = await create(
		[{ ...toText, parameters }, extract],
		[{ text: 'Symbol,Quantity\nUSDé,1\n' }],
	);

	expect(error.message).toBe("'Input, row 1: Symbol' was read in the wrong encoding");
	expect(n8n.chaos.requests).toEqual([]);
});
