const { Page } = require('../../nodes/ChaosChat/page');
const { Transcript } = require('../../nodes/shared/chat/transcript');
const { assumedEvents } = require('../../simulator/chat');
const { CHANNELS, partsOf } = require('../support/messages');
const { OUTPUTS } = require('../support/replies');

const { text, table, block } = assumedEvents;
const action = block({
	type: 'action',
	notes: 'Swap 4 ETH',
	route: { pool: 'A', fee: 1.2e-7 },
	risks: {
		level: 'critical',
		blockers: ['Not enough ETH', { code: 7, text: 'Pool paused' }],
		score: 9,
	},
});
const ACTION = [
	'Chaos prepared an action. Nothing was signed or sent.',
	'Risk level: critical',
	'Blocker: Not enough ETH',
	'Blocker: Code: 7 · Text: Pool paused',
	'Risks score: 9',
	'Notes: Swap 4 ETH',
	'Route pool: A',
	'Route fee: 0.00000012',
].join('\n');
const gap = block({
	type: 'alert',
	message: 'Two wallets could not be read',
	wallets: ['W1', 'W2'],
});
const GAP = 'Two wallets could not be read\nWallets: W1\nWallets: W2';
const rowsUpTo = (length) => Array.from({ length }, (_, index) => [`Coin ${index};`, index]);
const reply = [
	text('Here is your swap'),
	table('Held', ['Asset', 'Amount'], rowsUpTo(5000)),
	gap,
	action,
];

describe('risks and warnings', () => {
	test('are in the Answer and on every row, and Events stay as they came', () => {
		const items = [...OUTPUTS.answer(reply), ...OUTPUTS.rows(reply)];

		expect(new Set(items.map(({ notices }) => notices.join('|')))).toEqual(
			new Set([`${GAP}|${ACTION}`]),
		);
		expect(OUTPUTS.events(reply)).toEqual(reply.map((event) => ({ ...event, sessionId: 's' })));
	});

	test.each([
		[
			block({ type: 'table', tableRows: [[1]], warnings: ['Prices are old'] }),
			'Warning: Prices are old',
		],
		[{ kind: 'message', type: 'warning', content: { text: 'Prices are old' } }, 'Prices are old'],
		[block({ type: 'alert', title: 'Failed', apiKey: 'k-1234567' }), 'Failed\nApi key: [hidden]'],
	])('are also read from %j', (event, notice) => {
		expect(OUTPUTS.answer([event])[0].notices).toEqual([notice]);
	});

	describe.each(Object.keys(OUTPUTS))('from %s', (output) => {
		test.each(CHANNELS)('come first in one part for %s', (channel) => {
			const [part, ...more] = partsOf(channel, OUTPUTS[output](reply), 1);

			expect(part.text.slice(0, 8 + GAP.length + ACTION.length)).toBe(`⚠️ ${GAP}\n\n⚠️ ${ACTION}`);
			expect(more).toEqual([]);
		});
	});

	test('are not pushed out by the items before them, nor by each other', () => {
		const blockers = Array.from({ length: 400 }, (_, index) => `Pool ${index} is paused;`);
		const many = block({ type: 'action', risks: { blockers } });
		const items = [...OUTPUTS.answer([reply[1]]), ...OUTPUTS.answer([many])];

		const texts = partsOf('discord', items, 1).map((part) => part.text);

		expect(texts.join('\n').match(/Pool \d+ is paused;/g)).toEqual(blockers);
	});

	test('that many failed items share are said once, within the limit', () => {
		const failed = { error: 'Cut off', details: { description: 'Run it again.', notices: GAP } };

		const [part, ...more] = partsOf('discord', Array(500).fill(failed), 1);

		expect([part.text.split(GAP).length - 1, more]).toEqual([1, []]);
	});

	test.each([
		[
			false,
			/^Here is your swap\s+> ⚠️ Two wallets[^]+Nothing was signed[^]+Not enough ETH[^]+\| Asset/,
		],
		[true, /^\s+> ⚠️ Two wallets[^]+Not enough ETH[^]+Here is your swap\s+\*\*Held/],
	])(
		'come before the table on a page, and before the text if it is held (%s)',
		async (holdsAll, order) => {
			const sent = [];
			const page = new Page(new Transcript(), (markdown) => sent.push(markdown), holdsAll);

			for (const event of reply) await page.add(event);
			await page.finish();

			expect(sent.join('').slice(0, 1000)).toMatch(order);
		},
	);

	test('come before a table that is written in the text', async () => {
		const sent = [];
		const page = new Page(new Transcript(), (markdown) => sent.push(markdown), false);

		for (const event of [text('Held:'), text('| Asset |\n|-|\n| ETH |'), action]) {
			await page.add(event);
		}
		await page.finish();

		expect(sent.join('')).toMatch(/^Held:\s+> ⚠️[^]+Not enough ETH[^]+\| Asset/);
	});
});
