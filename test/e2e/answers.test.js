// From Chaos's reply to the message that a person gets, in a real n8n.
const { node, outputOf } = require('../../scripts/host/workflow');
const { assumedEvents } = require('../../simulator/chat');
const { useChannels } = require('../support/channels');
const { useSharedN8n } = require('../support/realN8n');
const { markdownTable } = require('../support/replies');
const { byId } = require('../support/shorthands');

const { block, info, metadata, status, table, text } = assumedEvents;
const n8n = useSharedN8n();
const channels = useChannels(n8n);
const CHAT = 'POST /v1/chat/stream';
const NEWEST = { typeVersion: 1.2 };
const [A, B] = ['1', '2'].map((digit) => `0x${digit.repeat(40)}`);
const TWO_WALLETS = { walletSource: 'list', walletList: `${A}\n${B}, base` };
const FACTOR = 'Your health factor is 1.04.';

const chat = (parameters, more = NEWEST) =>
	n8n.node('chaosChat', { prompt: 'Hi', ...parameters }, more);

async function told(events, ...nodes) {
	n8n.chaos.script(CHAT, { events });
	await n8n.api.run(
		await n8n.addManual([...nodes, node('chaosMessage'), channels.sender('telegram')]),
	);
	return channels.messages
		.splice(0)
		.map((message) => message.text)
		.join('\n');
}

describe.each(['events', 'answer', 'rows'])('in %s', (output) => {
	const reply = [
		text('Let me look up the loan'),
		info(FACTOR),
		metadata({ warnings: ['Cold cache'] }),
	];

	test.each([1, 1.1, 1.2])('version %d tells what an info block says', async (typeVersion) => {
		expect(await told(reply, chat({ output }, { typeVersion }))).toMatch(
			/^Let me look up the loan\n\nYour health factor is 1\.04\./,
		);
	});

	test("Equity's thinking is not told, and an unknown block is", async () => {
		const events = [...reply, block({ type: 'callout', body: 'Basic ERC-4626 vaults' })];

		expect(await told(events, chat({ model: 'equity', output }))).toMatch(
			/^Your health factor is 1\.04\.\n\nBasic ERC-4626 vaults/,
		);
	});
});

test('a health factor in a Markdown table sets off a Watch, and the missing wallet is named', async () => {
	const loans = markdownTable(
		['Wallet', 'Token', 'Health Factor'],
		[A, 'variableDebtEthUSDe', 1.05],
	);
	const limit = { operation: 'limit', valueColumn: 'Health Factor', limit: '1.3' };

	expect(
		await told(
			[info(loans)],
			chat({ ...TWO_WALLETS, output: 'rows' }),
			node('chaosWatch', limit, { typeVersion: 1 }),
		),
	).toMatch(
		/variableDebtEthUSDe: Health Factor is 1\.05, below 1\.3\nNot read, which does not mean empty: 0x2+ on base/,
	);
});

test.each([1.1, 1.2])('"Borrowed" keeps its title in version %d', async (typeVersion) => {
	const events = ['Supplied', 'Borrowed'].map((title) =>
		table(title, ['Token', 'Amount'], [['SPX6900', 2]]),
	);

	expect(await told(events, chat({ output: 'rows' }, { typeVersion }))).toMatch(
		/^Supplied\n[^]*SPX6900[^]*\nBorrowed\n[^]*SPX6900/,
	);
});

test('Get Holdings reads a table in an info block, and its message says what the total lacks', async () => {
	const headers = ['Wallet', 'Symbol', 'Quantity', 'Value (USD)'];
	const events = [
		info(markdownTable(headers, [A, 'USDC', 100, 100], [A, 'USDC (Bridged)', 5000, 5000])),
		table(null, ['Protocol', 'Type', 'Amount'], [['Aave', 'Borrow', '$30,000']]),
	];
	const holdings = n8n.node('chaosPortfolio', {
		resource: 'wallet',
		operation: 'getHoldings',
		...TWO_WALLETS,
	});

	expect(await told(events, holdings)).toMatch(
		/Aave · Borrow · \$30,000[^]*Total: \$5,100\.00\n⚠️ Incomplete[^]*\nUSDC \(Bridged\)\n/,
	);
});

test('the status "error" gives its code to the error item', async () => {
	const failed = status('error');
	failed.data.error = { code: 'E_UPSTREAM', message: 'No prices' };
	n8n.chaos.script(CHAT, { events: [failed] });

	const { items } = await n8n.run(
		'chaosChat',
		{ prompt: 'Hi' },
		{ onError: 'continueRegularOutput' },
	);

	expect(items).toMatchObject([{ details: { code: 'E_UPSTREAM' } }]);
});

describe('Equity', () => {
	const equity = (parameters) => chat({ model: 'equity', output: 'answer', ...parameters });
	const bodies = () => n8n.chaos.sent(CHAT).map(({ body }) => body);

	test('sends positions, a stored portfolio and URLs, and no wallets', async () => {
		const options = {
			sessionId: 's',
			portfolioId: byId('p1'),
			contextUrls: 'https://a.example/q?ids=1,2\nhttps://b.example, https://c.example',
		};
		const form = {
			...TWO_WALLETS,
			stockSource: 'list',
			stockList: 'aapl 10\nMSFT $5,000\nF 25%',
			options,
		};

		const [answer] = outputOf(await n8n.api.run(await n8n.addManual([equity(form)])), 'chaosChat');

		expect(bodies()).toEqual([
			{
				model: 'EQUITY_MODEL',
				query: 'Hi',
				user_id: 'n8n',
				session_id: 's',
				stock_positions: [
					{ ticker: 'AAPL', quantity: 10 },
					{ ticker: 'MSFT', value_usd: 5000 },
					{ ticker: 'F', weight_pct: 25 },
				],
				portfolio_id: 'p1',
				context_urls: ['https://a.example/q?ids=1,2', 'https://b.example', 'https://c.example'],
			},
		]);
		expect(answer).toMatchObject({
			text: expect.stringContaining('You asked: Hi'),
			thinking: 'Let me look at the market data.',
			tables: [{ title: 'Made-up risks' }],
		});
	});

	const EXPORT = [
		['Positions as of Dec 24', '', ''],
		['Symbol', 'Qty (Quantity)', '% of Account'],
		['AAPL', 10, 0.75],
		['Cash & Cash Investments', '--', 0.25],
		['Account Total', '--', 1],
	];

	const TO_TEXT = { operation: 'toText', sourceProperty: 'text' };
	const CSV = EXPORT.map((row) => row.join(',')).join('\r\n');

	async function askAbout(items, conversion, extraction) {
		const nodes = [
			node('convertToFile', conversion, { typeVersion: 1.1 }),
			node('extractFromFile', extraction),
			equity({ stockSource: 'items' }),
		];
		const { data } = await n8n.api.run(await n8n.addManual(nodes, items));
		return data.resultData.runData.chaosChat[0].hints.map(({ message }) => message).join('\n');
	}

	test.each([
		['a CSV read as text', [{ text: CSV.replace(',,', '') }], TO_TEXT, { operation: 'text' }],
		[
			'a CSV read with no header',
			[{ text: CSV }],
			TO_TEXT,
			{ operation: 'csv', options: { headerRow: false } },
		],
		[
			'an .xlsx',
			EXPORT.slice(1).map(([a, b, c]) => ({ [EXPORT[0][0]]: a, ' ': b, '  ': c })),
			{ operation: 'xlsx' },
			{ operation: 'xlsx' },
		],
	])("makes one question of a broker's export as %s", async (_, ...file) => {
		expect(await askAbout(...file)).toContain('is cash');
		expect(bodies().map((body) => body.stock_positions)).toEqual([
			[{ ticker: 'AAPL', quantity: 10, weight_pct: 75 }],
		]);
	});

	test('warns when n8n took the title of a CSV for its header', async () => {
		expect(await askAbout([{ text: CSV }], TO_TEXT, { operation: 'csv' })).toContain(
			'may have lost others',
		);
	});

	test.each([
		[{ stockSource: 'list', stockList: 'AAPL 10\nTesla 5' }, "'Stock List, row 2' has no ticker"],
		[
			{ options: { contextUrls: 'the annual report' } },
			"'Research URLs, entry 1' is not a web address",
		],
	])('refuses %j before anything is sent', async (form, message) => {
		const { data } = await n8n.api.run(await n8n.addManual([equity(form)]));

		expect([data.resultData.error.message, bodies()]).toEqual([message, []]);
	});
});
