const sampleAlert = require('../../examples/sample-alert.json');
const { normalize } = require('../../nodes/shared/alerts/normalize');
const { SENDERS } = require('../../nodes/shared/alerts/senders');
const { assumedEvents } = require('../../simulator/chat');
const { pinData } = require('../fixtures/0.1.0/examples/1-route-by-severity.json');
const { alertOf, answerOf, partsOf, show, textOf } = require('../support/messages');
const { SENDER_EVENTS } = require('../support/senderEvents');

const plain = (...items) => textOf('plain', ...items);

test.each([
	['a payload', sampleAlert],
	['normalized', normalize(SENDERS[0], sampleAlert)],
	['normalized by the first release', pinData['Chaos Alert'][0].json],
])("Chaos's alert reads the same as %s", (_, item) => {
	expect(plain(item).split('\n')).toEqual([
		'🟡 Warning',
		'ETH price above $4,000',
		sampleAlert.summary,
		'Current Price: 4,125.50 USD',
		'Threshold: 4,000 USD',
		'Chain: ethereum',
		'17 Mar 2026, 15:30 CET',
	]);
});

test.each(Object.keys(SENDER_EVENTS))(
	"%s's payloads read as their normalized form does",
	(name) => {
		const sender = SENDERS.find((each) => each.name === name);
		const organization = name === 'fyren' ? { organization: { name: 'Example' } } : {};
		for (const event of SENDER_EVENTS[name]) {
			const payload = { ...event.payload, ...organization };
			const [banner, headline] = plain(normalize(sender, payload)).split('\n');
			expect(plain(payload).split('\n').slice(0, 2)).toEqual([banner, headline]);
		}
	},
);

test('a digest counts, puts the worst first, and ends each story with its newest word', () => {
	const story = (status, minute) =>
		alertOf(`RPC ${minute}`, {
			key: 'rpc',
			severity: 'error',
			status,
			occurredAt: `2026-01-01T00:0${minute}:00Z`,
		});
	const alerts = [
		alertOf('Over', { key: 'over', status: 'resolved' }),
		alertOf('Note', { severity: 'info' }),
		story('triggered', 3),
		story('triggered', 1),
		story('resolved', 2),
		alertOf('Bad'),
	];

	const paragraphs = plain(...alerts).split('\n\n');

	expect(paragraphs[0]).toBe('6 alerts: 1 critical, 2 error, 1 info, 2 resolved');
	expect(paragraphs.slice(1).map((text) => text.split('\n')[1])).toEqual([
		'Bad',
		'RPC 1',
		'RPC 2',
		'RPC 3',
		'Note',
		'Over',
	]);
	expect(paragraphs.at(-1)).toBe('✅ Resolved\nOver');
});

test.each([
	[1234567.891, 'Value', '1,234,567.891'],
	[8.785e-12, 'Price', '0.000000000008785'],
	[0.1 + 0.2, 'Price', '0.3'],
	[9007199254740991, 'Wei', '9,007,199,254,740,991'],
	['123456789012345678901', 'Wei', '123,456,789,012,345,678,901'],
	['-$4000.12345', 'Change', '-$4,000.12345'],
	[42161, 'chainId', '42161'],
	[2026, 'Year', '2026'],
	['001234', 'Memo', '001234'],
	['2026-07-01T10:00:00Z', 'When', '1 Jul 2026, 12:00 CEST'],
])('%p under %s is shown as %s', (value, label, shown) => {
	expect(show(value, label)).toBe(shown);
});

test("Chat's events read as its answer, with table, warning and question", () => {
	const { status, text, table, block, input } = assumedEvents;
	const events = [
		status('processing'),
		text('**Two** pools'),
		table('Pools', ['Pool', 'TVL', 'APY'], [['A', 1e6, '4%']]),
		block({ type: 'alert', message: 'Stale' }),
		block({ type: 'pie_chart', title: 'Split' }),
		input('Which?', ['A', { label: 'B' }]),
		status('done'),
	];

	expect(plain(...events.map((event) => ({ ...event, sessionId: 's' }))).split('\n\n')).toEqual([
		'⚠️ Stale',
		'Two pools',
		'Pools\nPool\nA\nTVL: 1,000,000 · APY: 4%',
		'Not shown here: pie chart, "Split"',
		'❓ Which?\n• A\n• B',
	]);
});

test('rows become a table, without what only n8n needs', () => {
	const rows = [
		{ type: 'text', value: 1200 },
		{ type: 'buy', value: null },
	];

	expect(plain(...rows.map((row) => ({ ...row, sessionId: 's', row_number: 2 })))).toBe(
		'Type: Value\ntext: 1,200\nbuy: –',
	);
});

test('a row with a column named text is no answer', () => {
	expect(plain({ text: 'Hi', votes: 2, sessionId: 's' })).toBe('Text: Hi\nVotes: 2');
});

test('a nested record shows its fields and tables, and no secret', () => {
	const record = { name: 'Ops', webhookSecret: 'hush', holdings: [{ symbol: 'ETH', quantity: 2 }] };

	expect(plain(record)).toBe('Name: Ops\n\nHoldings\nSymbol: Quantity\nETH: 2');
});

test('an error item says what failed, after any alert that it carries', () => {
	const failed = { error: 'Chaos is down', details: { description: 'Try later.' } };

	expect(plain(failed)).toBe('⚠️ A step failed\nChaos is down\nTry later.');
	expect(plain({ ...sampleAlert, error: 'No' })).toMatch(/A step failed\nNo$/);
	expect(plain({ ...sampleAlert, ...failed })).toBe(`${plain(sampleAlert)}\n\n${plain(failed)}`);
});

test('an empty item makes no message', () => {
	expect(partsOf('email', [{}])).toEqual([]);
});

const MARKDOWN =
	'## Risk\n\n* **high** health_factor\n  1. *see* [docs](https://example.com/a_b)\n\n> ~~old~~ `x_y`\n\n| A | B |\n|-|-|\n| **ETH** | 5000 |\n\n```js\na < b\n```';
const NESTED = '\u00A0'.repeat(3);

test.each([
	[
		'telegram',
		`*Risk*\n\n• *high* health\\_factor\n${NESTED}1. _see_ docs ([example.com](https://example.com/a_b))\n\n│ ~~old~~ \`x_y\`\n\n_A: B_\n*ETH*: 5,000\n\n\`\`\`\na < b\n\`\`\``,
	],
	[
		'slack',
		`*Risk*\n\n• *high* \`health_factor\`\n${NESTED}1. _see_ docs (<https://example.com/a_b|example.com>)\n\n> ~old~ \`x_y\`\n\n_A: B_\n*ETH*: 5,000\n\n\`\`\`\na &lt; b\n\`\`\``,
	],
	[
		'discord',
		`**Risk**\n\n• **high** health\\_factor\n${NESTED}1\\. *see* docs ([example.com](<https://example.com/a_b>))\n\n> ~~old~~ \`x_y\`\n\n*A: B*\n**ETH**: 5,000\n\n\`\`\`\na < b\n\`\`\``,
	],
])('an answer keeps its Markdown as %s writes it', (channel, expected) => {
	expect(textOf(channel, answerOf(MARKDOWN))).toBe(expected);
});

test('a long table is split between rows, and past the last part the rest is counted', () => {
	const rows = Array.from({ length: 1000 }, (_, index) => ({ Asset: `T${index}`, Amount: index }));

	const parts = partsOf('discord', rows, 3).map(({ text }) => text.split('\n'));

	const shown = parts.flat().filter((line) => line.startsWith('**T'));
	expect(parts.map(([first]) => first)).toEqual(['(1/3)', '(2/3)', '(3/3)']);
	expect(shown).toEqual(
		rows.slice(0, shown.length).map(({ Asset, Amount }) => `**${Asset}**: ${Amount}`),
	);
	expect(parts[2].at(-1)).toBe(`… ${1000 - shown.length} more lines did not fit in 3 messages.`);
});
