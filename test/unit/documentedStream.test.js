// The events here are written out as Chaos's pages describe them, and not taken from the simulator.
const { explain } = require('../../nodes/shared/failure');
const { CHANNELS, lettersOf, textOf } = require('../support/messages');
const { OUTPUTS, fullRowsOf, pageOf, toolAnswerOf } = require('../support/replies');

const event = (type, data) => ({ kind: 'message', type, data });
const text = (words) => event('text', { text: words });
const block = (fields) => event('block', { block: fields });
const info = (content) => block({ type: 'info', content });
const table = block({ type: 'table', tableHeaders: ['Ticker', 'Beta'], tableRows: [['F', 1.5]] });
const chart = block({
	type: 'pie_chart',
	title: 'Split',
	series: [{ name: 'USD Coin', value: 1 }],
});

const [LOOKING, FACTOR] = ['Let me look up the loan', 'Your health factor is 1.04.'];
const reply = [text(LOOKING), info(FACTOR)];
const EQUITY = { isEquity: true };

const answerTo = (events, asked) => OUTPUTS.answer(events, asked)[0];
const messageOf = (...events) => textOf('plain', ...OUTPUTS.answer(events));

describe.each(Object.keys(OUTPUTS))('an info block in %s', (output) => {
	test.each(CHANNELS)('follows the text in %s, or for Equity takes its place', (channel) => {
		expect(textOf(channel, ...OUTPUTS[output](reply))).toBe(`${LOOKING}\n\n${FACTOR}`);
		expect(textOf(channel, ...OUTPUTS[output](reply, EQUITY))).toBe(FACTOR);
	});
});

test('an info block beside a table comes with the first row, in every version', () => {
	const twoRows = block({
		...table.data.block,
		tableRows: [
			['F', 1.5],
			['T', 0.6],
		],
	});

	expect(OUTPUTS.rows([info(FACTOR), twoRows]).map(({ answerText }) => answerText)).toEqual([
		FACTOR,
		undefined,
	]);
	expect(OUTPUTS.rows([text(LOOKING), table])).toEqual([
		{ Ticker: 'F', Beta: 1.5, sessionId: 's' },
	]);
	expect(fullRowsOf([text(LOOKING), table])[0].answerText).toBe(LOOKING);
});

test('an Answer of release 0.3.0 that still waits in an Outbox shows its info block', () => {
	const stored = {
		text: LOOKING,
		tables: [],
		blocks: [{ type: 'info', content: FACTOR }],
		followUps: [],
		inputRequest: null,
		sessionId: 's',
	};

	expect(lettersOf('plain', stored)).toMatchObject([{ text: `${LOOKING}\n\n${FACTOR}` }]);
});

test.each([
	['an info block', [info(FACTOR)], { text: FACTOR, thinking: LOOKING }],
	['a table', [table], { text: '', thinking: LOOKING }],
	['nothing', [], { text: LOOKING, thinking: '' }],
	['only a chart', [chart], { text: LOOKING, thinking: '' }],
])("the equity model's text, followed by %s", (_, events, expected) => {
	expect(answerTo([text(LOOKING), ...events], EQUITY)).toMatchObject(expected);
});

test('an agent gets the answer once', () => {
	expect(toolAnswerOf(reply, EQUITY)).toEqual([
		{ text: FACTOR, thinking: LOOKING, sessionId: 's' },
	]);
});

test.each([{ tokens: 12 }, { warnings: ['The cache was cold'] }])(
	'metadata %j is no part of the answer',
	(data) => {
		expect(answerTo([info(FACTOR), event('metadata', data)])).toEqual(answerTo([info(FACTOR)]));
	},
);

test('the status "error" keeps its message and its code', () => {
	const error = { code: 'E_UPSTREAM', message: 'No prices' };
	expect.assertions(1);
	try {
		answerTo([event('status', { status: 'error', error })]);
	} catch (failure) {
		expect(explain(failure, [])).toContain('said: "No prices". Its code is "E_UPSTREAM".');
	}
});

test.each([
	[
		{
			type: 'bridge',
			params: {
				asset: 'ETH',
				amount: '9',
				from_chain: 'ethereum',
				to_chain: 'base',
				recipient: '0xabc',
			},
		},
		'Step: Bridge 9 ETH from ethereum to base · Recipient: 0xabc',
	],
	[
		{ type: 'pendle_add_liquidity', params: { market: 'PT-sUSDe', amount: 100, slippage: 0.01 } },
		'Step: Pendle add liquidity 100 · Market: PT-sUSDe · Slippage: 0.01',
	],
])('the step %j is a sentence', (step, line) => {
	const { notices } = answerTo([block({ type: 'action', primitives: [step] })]);

	expect(notices[0].split('\n')[1]).toBe(line);
});

test.each([
	[{ type: 'callout', body: 'Repay **today**' }, 'Repay today'],
	[{ type: 'heading', title: 'Liquidation is near' }, 'Liquidation is near'],
	[{ type: 'gauge', title: 'Health factor', value: 1.04 }, 'Health factor\n\nValue: 1.04'],
	[{ type: 'verdict', pros: ['Cheap'], cons: ['Risky'] }, 'Pros:\n\n• Cheap\n\nCons:\n\n• Risky'],
	[
		{ type: 'heatmap', title: 'Correlation', cells: [[1, 0.2]] },
		'Not shown here: heatmap, "Correlation"',
	],
	[{ type: 'image', data: 'iVBOR'.repeat(100) }, 'Not shown here: image'],
	[{ type: 'setup', password: 'tulip' }, 'Password: [hidden]'],
	[chart.data.block, 'Not shown here: pie chart, "Split"'],
])('the block %j reads %j', (fields, message) => {
	expect(messageOf(block(fields))).toBe(message);
});

test.each([
	['only a chart', [chart], '<p><em>Not shown here: pie chart, &quot;Split&quot;</em></p>'],
	['nothing', [event('status', { status: 'done' })], 'Chaos sent no answer.'],
	['thinking and an answer', reply, `<p>${FACTOR}</p>`],
	['thinking alone', [text(LOOKING)], `<p>${LOOKING}</p>`],
])('the chat page says so when Equity sends %s', async (_, events, html) => {
	const page = await pageOf(events, EQUITY);

	expect(page).toContain(html);
	expect(page.match(/<p>/g)).toHaveLength(1);
});
