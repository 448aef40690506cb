const { callAsTool, fromAi } = require('../support/agent');
const { useSharedN8n } = require('../support/realN8n');
const { refusal } = require('../support/shorthands');

const n8n = useSharedN8n();

// Version 2 calls a tool itself; version 3 has the engine run it.
describe.each([2.2, 3.1])('AI Agent %d', (typeVersion) => {
	const callTool = (...call) => callAsTool(n8n, typeVersion, ...call);

	test('gets the compact answer from Chaos Chat', async () => {
		const told = await callTool('chaosChat', { prompt: fromAi('prompt') }, { prompt: 'Why?' });

		expect(JSON.parse(told)).toEqual([
			{
				text: expect.stringContaining('You asked: Why?'),
				followUps: ['What are the main risks?'],
				sessionId: expect.any(String),
			},
		]);
	});

	test("gets the equity model's answer apart from its thinking", async () => {
		const form = {
			model: 'equity',
			prompt: 'Risks?',
			stockSource: 'list',
			stockList: fromAi('stocks'),
		};

		expect(JSON.parse(await callTool('chaosChat', form, { stocks: 'AAPL 10' }))).toMatchObject([
			{
				text: expect.stringContaining('You asked: Risks?'),
				thinking: 'Let me look at the market data.',
				tables: [{ rows: [{ Ticker: 'AAPL' }] }],
			},
		]);
	});

	test('creates a subscription', async () => {
		const parameters = { asset: fromAi('asset'), targetPrice: fromAi('price') };
		const told = await callTool('chaosAlertsSubscription', parameters, {
			asset: 'ETH',
			price: '$3,000',
		});

		expect(JSON.parse(told)).toMatchObject([{ alert: { asset: 'ETH', target_price: 3000 } }]);
	});

	test('reads research', async () => {
		const parameters = {
			resource: 'researchReport',
			operation: 'getAll',
			filterBy: 'tag',
			tag: fromAi('tag'),
		};
		const told = await callTool('chaosPortfolio', parameters, { tag: 'defi' });

		expect(JSON.parse(told)).toMatchObject([{ id: 'report-ethereum' }]);
	});

	test('is told of an error in plain words', async () => {
		n8n.chaos.script('POST /v1/chat/stream', refusal(500));

		const told = await callTool('chaosChat', { prompt: fromAi('prompt') }, { prompt: 'Why?' });

		expect(told).toMatch(
			/Chaos had a server error \(500\)\. The server said: \\?"In its own words/,
		);
		expect(told).not.toMatch(/<\w+>|\.js:\d/);
	});
});
