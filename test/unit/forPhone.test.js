// What the newest Chaos Message makes of holdings. Chromium judges the width, in system/reading.
const { assumedEvents } = require('../../simulator/chat');
const { phonePartsOf } = require('../support/messages');
const { OUTPUTS, fullRowsOf } = require('../support/replies');
const { A, B, WALLETS, holdingsOf } = require('../support/watch');

const { table } = assumedEvents;
const HEADERS = ['Wallet', 'Chain', 'Asset', 'Amount', 'Value (USD)', 'Protocol', 'Type'];
const ROWS = [
	[A, 'ethereum', 'ETH', 2.5, 1234567.891, '', 'Asset'],
	[B, 'base', 'USDC', 1200, '$1,200', null, 'Asset'],
	[A, 'ethereum', 'DAI', 900, 900.5, '', 'Debt'],
];
const ASKED = { wallets: WALLETS.map(({ address, chain }) => ({ address, chain })) };

const emailOf = (items) => phonePartsOf('email', items)[0];
const cellsIn = (html, tag) =>
	[...html.matchAll(new RegExp(`<${tag} [^>]*>(.*?)</${tag}>`, 'g'))].map(([, cell]) => cell);

describe.each([
	['Get Holdings', (events) => holdingsOf(events, ASKED.wallets).items],
	['Table Rows', (events) => fullRowsOf(events, ASKED)],
])('an email of %s', (_, itemsOf) => {
	const emailWith = (rows, ...more) => emailOf(itemsOf([table(null, HEADERS, rows), ...more]));

	test('has a total, a heading for each wallet, cents and no empty column', () => {
		const { subject, text, html } = emailWith(ROWS);

		expect(subject).toBe('Holdings: total $1,234,867.39');
		expect(text).toMatch(
			/^Total: \$1,234,867\.39\n\$1,235,767\.89 held, less \$900\.50 of debt\n\n/,
		);
		expect(cellsIn(html, 'caption')).toEqual(['0x1a1a…1a1a · ethereum', '0x2b2b…2b2b · base']);
		expect(cellsIn(html, 'td').join(' ').match(/\$\S+/g)).toEqual([
			'$1,234,567.89',
			'$900.50',
			'$1,200.00',
		]);
		expect(html).not.toContain('Protocol');
	});

	test.each([
		['a wallet is missing', [ROWS[0], ROWS[2]], [], '$1,233,667.39', 'what was not read'],
		[
			'a debt has no value',
			[ROWS[0], ROWS[1], ROWS[2].with(4, 'N/A')],
			[],
			'$1,235,767.89',
			'1 debt with no value in dollars',
		],
		[
			'a value is in euros',
			[ROWS[0], ROWS[1].with(4, '€1,100')],
			[],
			'$1,234,567.89',
			'1 holding with no value in dollars',
		],
		[
			'a debt names no coin',
			ROWS,
			[table(null, ['Protocol', 'Type', 'Amount'], [['Aave', 'Borrow', '$30,000']])],
			'$1,234,867.39',
			'what was not read',
		],
	])('says that the total is incomplete if %s', (__, rows, more, total, lack) => {
		const { subject, text } = emailWith(rows, ...more);

		expect(subject).toBe(`Holdings: total ${total} (incomplete)`);
		expect(text).toContain(`⚠️ Incomplete: it leaves out ${lack}.`);
	});

	test('says "about" of a total with a rounded value, and keeps that as written', () => {
		const { subject, text } = emailWith([ROWS[0].with(4, '$7.5K'), ROWS[1]]);

		expect(subject).toBe('Holdings: total about $8,700.00');
		expect(text).toContain('$7.5K');
	});

	test('has no total where Chaos gave no values', () => {
		const { subject, text } = emailWith(ROWS.map((row) => row.with(4, null)));

		expect(subject).toMatch(/^3 (holdings in 2 wallets|rows: ETH, USDC, DAI)$/);
		expect(text).not.toMatch(/Total|Value/);
	});

	test("does not count the model's own total", () => {
		expect(emailWith([...ROWS, ['Total', '', '', '', 999, '', '']]).subject).toContain(
			'$1,234,867.39',
		);
	});
});

test("an Answer's total follows its tables, with the borrowed one taken off", () => {
	const headers = HEADERS.slice(2, 5);
	const events = [
		table('Supplied', headers, [['ETH', 2, 6000]]),
		table('Borrowed', headers, [['ETH', 1, 3000]]),
	];

	expect(emailOf(OUTPUTS.answer(events)).text).toMatch(/Borrowed[^]*\nTotal: \$3,000\.00\n/);
});

test.each(
	Object.entries({
		'a summary that repeats them': fullRowsOf([
			table(null, HEADERS, ROWS),
			table('Summary', HEADERS.slice(2, 5), [['ETH', 2.5, 1234567.891]]),
		]),
		'a table about a market': fullRowsOf([
			table(
				null,
				['Token', 'Market Value'],
				[
					['ETH', '$400B'],
					['SOL', '$90B'],
				],
			),
		]),
		'the rows of another node': [
			{ Asset: 'ETH', Amount: 1, Value: 2700 },
			{ Asset: 'BTC', Amount: 1, Value: 80_000 },
		],
	}),
)('no total is claimed for %s', (_, items) => {
	expect(emailOf(items).text).not.toContain('Total');
});

test('addresses that would look alike stay whole, and so do a contract and a price', () => {
	const alike = `0x1a1a${'0'.repeat(32)}1a1a`;
	const contract = `0x${'9'.repeat(40)}`;
	const rows = [A, alike, B].map((Wallet) => ({
		Wallet,
		Contract: contract,
		Price: '$0.00001234',
	}));

	const { text, subject } = emailOf(rows);

	expect(text.match(/^0x\S+/gm)).toEqual([A, alike, '0x2b2b…2b2b']);
	expect(text).toContain(`Contract: ${contract} · Price: $0.00001234`);
	expect(subject).toBe('3 rows: Wallet, Contract, Price');
});
