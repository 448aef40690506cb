// The answers are made up: no real one has been seen.
const { explain } = require('../../nodes/shared/failure');
const { assumedEvents } = require('../../simulator/chat');
const { textOf } = require('../support/messages');
const { fc, forAll, resultOrRefusal, textOf: piecesOf } = require('../support/property');
const { markdownTable: markdown } = require('../support/replies');
const { A, B, WALLETS, holdingsOf } = require('../support/watch');

const { table, text, block, input } = assumedEvents;
const [SAVINGS] = WALLETS;
const SHORT = { [A]: 'A', [B]: 'B', null: '?' };

const inShort = ({ items }) =>
	items.map(
		(each) =>
			`${SHORT[each.wallet]} ${each.chain} ${each.symbol} ${each.quantity} ${each.valueUsd}`,
	);
const ofSavings = (headers, ...rows) => holdingsOf([table('Holdings', headers, rows)], [SAVINGS]);

const HEADERS = ['Wallet', 'Chain', 'Symbol', 'Quantity', 'Value (USD)'];
const ROWS = [
	[A, 'ethereum', 'ETH', 2.5, 7500],
	[A, 'ethereum', 'USDC', 1200, 1200],
	[B, 'base', 'ETH', 1, 3000],
];

test.each(
	Object.entries({
		'the table that was asked for': [table('Holdings', HEADERS, ROWS)],
		'other words, in another order': [
			table(
				null,
				['Token', 'Price', 'USD Value', 'Balance', '% of Portfolio', 'Network', 'Address'],
				[
					[
						'Ethereum (ETH)',
						'$3,000',
						'$7,500.00',
						'2.5 ETH',
						'64%',
						'Ethereum Mainnet',
						'0x1a1a…1a1a',
					],
					['**USDC**', '$1', '$1,200', '1,200 usdc', '10%', '', ''],
					['ETH', '$3,000', '3000 USD', '1', '26%', 'Base', `0x${B.slice(2).toUpperCase()}`],
					['**Total**', '', '$11,700', '', '100%', '', ''],
				],
			),
		],
		'a table for each wallet, and a summary': [
			table(
				'Summary',
				['Asset', 'Amount', 'Value'],
				[
					['ETH', 3.5, 10_500],
					['USDC', 1200, 1200],
				],
			),
			table(
				'Wallet 0x1a1...a1a',
				['Asset', 'Amount', 'Value'],
				ROWS.slice(0, 2).map((row) => row.slice(2)),
			),
			table(
				`${B} (Base)`,
				['Coin', 'Qty', 'Worth'],
				[
					['ETH', 1, '$3,000'],
					['Subtotal', null, 3000],
				],
			),
			table('Best yields', ['Asset', 'APY', 'TVL'], [['DAI', '5%', '$1B']]),
			table('Recent', ['Date', 'Type', 'Asset', 'Amount'], [['2026-01-02', 'Sell', 'BTC', 1]]),
		],
		Markdown: [text(`Here you are:\n${markdown(HEADERS, ...ROWS)}\nLet me know if you need more.`)],
		'Markdown under headings, in a fence and with a correction': [
			text(
				`## [0x1a1a…1a1a](https://etherscan.io/address/${A})\nIt holds two coins.\n\n${markdown(['Holdings', 'Value'], ['~~3~~ 2.5 ETH', '$7,500'], ['1,200 USDC', '$1,200'])}`,
			),
			text(
				`\n**${B}**\n\`\`\`\n${markdown(['Asset', 'Amount'], ['ETH', '1 ETH ($3,000)'])}\n\`\`\``,
			),
		],
		'a block that the text repeats': [
			table('Holdings', HEADERS, ROWS),
			text(markdown(HEADERS, ...ROWS)),
		],
		'wallets told by their chain alone': [
			table(
				null,
				HEADERS.slice(1),
				ROWS.map((row) => row.slice(1)),
			),
		],
		'wallets as headings inside the table': [
			table(null, HEADERS.slice(2), [
				[A],
				ROWS[0].slice(2),
				ROWS[1].slice(2),
				['0x2b2b…'],
				ROWS[2].slice(2),
			]),
		],
		'rows as records': [
			table(
				null,
				[],
				ROWS.map(([address, network, asset, amount, value_usd]) => ({
					address,
					network,
					asset,
					amount,
					value_usd,
				})),
			),
		],
	}),
)('%s gives the same holdings', (_, events) => {
	const found = holdingsOf(events);

	expect(inShort(found)).toEqual([
		'A ethereum ETH 2.5 7500',
		'A ethereum USDC 1200 1200',
		'B base ETH 1 3000',
	]);
	expect(found.items.map(({ walletName }) => walletName)).toEqual(['Savings', 'Savings', null]);
	expect(found.warnings).toEqual([]);
});

test.each([
	['N/A', '—', null, null, /quantity "N\/A" could not be read.*value in dollars "—" could not/],
	[null, '', null, null, /No quantity was given/],
	['$7,500', '€7,000', null, null, /could not be read/],
	['2500 gwei', '2.5 ETH', null, null, /could not be read/],
	['2-3', 9, null, 9, /"2-3"/],
	['0.000001', '<$0.01', 0.000001, 0.01, /given only as <\$0.01/],
])('%j and %j give %p and %p, with a warning', (amount, worth, quantity, valueUsd, warning) => {
	const { items, warnings } = ofSavings(
		['Asset', 'Amount', 'Value'],
		['ETH', amount, worth],
		['DAI', 1, 1],
	);

	expect(items[0]).toMatchObject({ quantity, valueUsd, warning: expect.stringMatching(warning) });
	expect(Object.keys(items[0])).toEqual(Object.keys(items[1]));
	expect(warnings).toEqual([expect.stringContaining('1 of 2 holdings')]);
});

test.each([
	['Value (EUR)', null],
	['Value (INR)', null],
	['Value (A$)', null],
	['Value (US$)', 9],
])('9 under %j is %p dollars', (header, valueUsd) => {
	expect(ofSavings(['Asset', 'Amount', header], ['ETH', 1, 9]).items[0].valueUsd).toBe(valueUsd);
});

test('a rounded figure is marked, and a coin that looks like a number is none', () => {
	const { items } = ofSavings(
		['Asset', 'Amount', 'Value'],
		['ETH', '2.5', '$7.5K'],
		['M', '5 M', 5],
		['1INCH', '7 1INCH', 2],
	);

	expect(items.map((each) => [each.quantity, each.valueUsd, each.isRounded])).toEqual([
		[2.5, 7500, true],
		[5, 5, false],
		[7, 2, false],
	]);
});

test.each(
	Object.entries({
		'a type': [
			table(
				null,
				['Asset', 'Amount', 'Value', 'Type'],
				[
					['ETH', 2, 6000, 'Asset'],
					['DAI', 900, 900, 'Debt'],
				],
			),
		],
		'a minus': [
			table(
				null,
				['Asset', 'Amount', 'Value'],
				[
					['ETH', 2, 6000],
					['DAI', 900, '-$900'],
				],
			),
		],
		brackets: [
			table(
				null,
				['Asset', 'Amount', 'Value'],
				[
					['ETH', 2, 6000],
					['DAI', '(900)', 900],
				],
			),
		],
		'its name': [
			table(
				null,
				['Asset', 'Amount', 'Value'],
				[
					['ETH', 2, 6000],
					['DAI (borrowed)', 900, 900],
				],
			),
		],
		'a remark on its amount': [
			table(
				null,
				['Asset', 'Amount', 'Value'],
				[
					['ETH', 2, 6000],
					['DAI', '900 (borrowed)', 900],
				],
			),
		],
		'a title with a remark': [
			table('Lending and borrowing', ['Asset', 'Amount', 'Value'], [['ETH', 2, 6000]]),
			table('Debts (collateral: ETH)', ['Asset', 'Amount', 'Value'], [['DAI', 900, 900]]),
		],
		'a title': [
			table('Assets (excluding debt)', ['Asset', 'Amount', 'Value'], [['ETH', 2, 6000]]),
			table('Borrowed assets', ['Asset', 'Amount', 'Value'], [['DAI', 900, 900]]),
		],
		'a sentence': [
			text(
				`You have no debt on Compound.\n\n${markdown(['Asset', 'Amount', 'Value'], ['ETH', 2, 6000])}`,
			),
			text(
				`\nYou also owe this on Aave:\n\n${markdown(['Asset', 'Amount', 'Value'], ['DAI', 900, 900])}`,
			),
		],
		'a heading in the table': [
			table(
				null,
				['Asset', 'Amount', 'Value'],
				[['Supplied'], ['ETH', 2, 6000], ['Debt'], ['DAI', 900, 900]],
			),
		],
		'a header': [
			table(null, ['Asset', 'Supplied', 'Value'], [['ETH', 2, 6000]]),
			table(null, ['Asset', 'Borrowed', 'Value'], [['DAI', 900, 900]]),
		],
		'columns side by side': [
			table(
				null,
				['Asset', 'Supplied', 'Supplied (USD)', 'Borrowed', 'Debt (USD)'],
				[
					['ETH', 2, 6000, 0, 0],
					['DAI', '-', '-', 900, 900],
				],
			),
		],
		'two coins in a row': [
			table(
				null,
				['Protocol', 'Collateral', 'Debt', 'Health Factor'],
				[['Aave', '2 ETH ($6,000)', '900 DAI ($900)', 5]],
			),
		],
	}),
)('a debt is negative when marked by %s', (_, events) => {
	const found = holdingsOf(events, [SAVINGS]);

	expect(inShort(found)).toEqual(['A ethereum ETH 2 6000', 'A ethereum DAI -900 -900']);
	expect(found.items.map(({ isDebt }) => isDebt)).toEqual([false, true]);
});

test('a sum of debts above a table, and a summary below it, change nothing in it', () => {
	const positions = markdown(
		['Asset', 'Amount', 'Protocol'],
		['ETH', 2, 'Wallet'],
		['ETH', 1, 'Aave'],
	);
	const summary = markdown(['Asset', 'Amount'], ['ETH', 3]);

	const { items } = holdingsOf(
		[text(`Total debt: $900\n\n${positions}\n\nIn all\n\n${summary}`)],
		[SAVINGS],
	);

	expect(items.map(({ quantity, protocol }) => [quantity, protocol])).toEqual([
		[2, null],
		[1, 'Aave'],
	]);
});

test("a stranger's token does not pass for the coin that it names", () => {
	const names = ['Claim at example.com (USDC)', 'Dust Protocol'];

	expect(
		ofSavings(['Asset', 'Amount'], ...names.map((name) => [name, 1])).items.map(
			({ symbol }) => symbol,
		),
	).toEqual(names);
});

describe('a wallet', () => {
	const withRows = (...rows) => holdingsOf([table(null, HEADERS, [ROWS[0], ...rows])]);
	const unreadIn = ({ items }) => items[0].walletsNotRead.map(({ wallet }) => SHORT[wallet]);

	test.each([
		[[]],
		[[[B, 'base', 'Could not be read', '', '']]],
		[[[B, 'base', '—', '—', '—']]],
		[[[B, 'base', 'Error', null, null]]],
	])('with the rows %j is not read', (rows) => {
		const found = withRows(...rows);

		expect([inShort(found).length, unreadIn(found)]).toEqual([1, ['B']]);
		expect(found.warnings).toEqual([`Not read, which does not mean empty: ${B} on base.`]);
	});

	test('is empty only if the answer says so', () => {
		const found = withRows([B, 'base', 'No holdings', 0, 0]);

		expect([inShort(found).length, unreadIn(found)]).toEqual([1, []]);
		expect(found.items[0].notices).toEqual([`Chaos lists no holdings in ${B} on base.`]);
	});

	test('is partly read if some of its coins are lumped together', () => {
		expect(withRows(ROWS[2], [A, 'ethereum', '12 other tokens', '', 40]).warnings).toEqual([
			'Only partly read: Savings on ethereum.',
		]);
	});

	test('is read on each chain by itself', () => {
		const wallets = [SAVINGS, { address: A, chain: 'base' }];
		const { items } = holdingsOf([table(null, HEADERS, [ROWS[0]])], wallets);

		expect(items[0].walletsNotRead).toEqual([{ wallet: A, walletName: null, chain: 'base' }]);
	});

	test("is not guessed from an address that fits two, or is a stranger's", () => {
		const alike = { address: `0x1a1a${'0'.repeat(32)}1a1a`, chain: 'ethereum' };
		const rows = [['0x1a1a…1a1a', ...ROWS[0].slice(1)], ROWS[2]];
		const found = holdingsOf([table(null, HEADERS, rows)], [SAVINGS, alike]);

		expect(inShort(found)).toEqual(['? ethereum ETH 2.5 7500', '? base ETH 1 3000']);
		expect(found.items[0].warning).toContain('which of your wallets');
		expect(found.items[0].walletsNotRead).toHaveLength(2);
	});

	test.each([
		['Your Bitcoin and other coins', 'ethereum'],
		['Holdings on Arbitrum', 'arbitrum'],
		['Base', 'base'],
	])('under the title %j is on %s', (title, chain) => {
		const { items } = holdingsOf(
			[table(title, ['Wallet', 'Asset', 'Amount'], [[A, 'WBTC', 1]])],
			[SAVINGS],
		);

		expect(items[0].chain).toBe(chain);
	});

	test.each(['…2b2b', '0x…2b2b', 'Wallet 2 (0x2b2b … 2b2b)'])('is known by %j', (written) => {
		const { items } = holdingsOf([
			table(null, ['Wallet', 'Asset', 'Amount'], [[written, 'OP', 1]]),
		]);

		expect(items[0].wallet).toBe(B);
	});

	test('keeps its ENS name when the answer gives its address', () => {
		const wallets = [{ address: 'name.eth', chain: 'ethereum' }];

		expect(holdingsOf([table(null, HEADERS, [ROWS[0]])], wallets).items[0].wallet).toBe('name.eth');
	});
});

test.each([
	[[text('Your wallets look healthy.')], 'Your wallets look healthy.'],
	[[table('Yields', ['Pool', 'APY'], [['A', '5%']])], 'A table of 1 row: Pool, APY.'],
	[[table('Holdings', HEADERS, [])], 'A table of 0 rows: Wallet, Chain'],
	[[input('Which wallet?', [])], 'Which wallet?'],
	[[block({ type: 'alert', text: 'The node is down' })], 'The node is down'],
	[[{ type: 'novel', rows: 3 }], '"novel"'],
])('with no usable table, the error shows what arrived: %j', (events, shown) => {
	expect.assertions(2);
	try {
		holdingsOf(events);
	} catch (failure) {
		expect(failure.message).toBe("Chaos's answer has no table of holdings");
		expect(explain(failure, [])).toContain(shown);
	}
});

test('a message has the warnings first, and then a table for each wallet', () => {
	const rows = [
		[A, 'ETH', 2.5, '$7.5K', ''],
		[A, 'DAI', 900, 900, 'Debt'],
		[A, 'PEPE', 'lots', '<$0.01', ''],
	];
	const { items } = holdingsOf([
		block({ type: 'alert', text: 'Prices are an hour old' }),
		table(null, ['Wallet', 'Asset', 'Amount', 'Value', 'Type'], rows),
	]);

	expect(textOf('plain', ...items).split(/\n+/)).toEqual([
		'⚠️ Prices are an hour old',
		`⚠️ Not read, which does not mean empty: ${B} on base.`,
		'Savings · ethereum',
		'Asset',
		'ETH',
		'Quantity: 2.5 · Value: $7.5K',
		'DAI debt',
		'Quantity: −900 · Value: −$900',
		'PEPE',
		'Quantity: not readable (lots) · Value: <$0.01',
	]);
});

test('any table gives holdings or a refusal, and no figure that was not written', () => {
	const header = fc.constantFrom(...HEADERS, 'Type', 'Borrowed', 'Holdings', '', '__proto__');
	const cell = fc.oneof(
		piecesOf(A, '0x2b…', 'ETH', 'Debt', 'Total', '7', '$', 'K', ' ', '-'),
		fc.jsonValue({ maxDepth: 1 }),
	);
	forAll(
		fc.array(header, { maxLength: 6 }),
		fc.array(fc.array(cell, { maxLength: 6 }), { maxLength: 4 }),
		(headers, rows) => {
			const { result = { items: [] } } = resultOrRefusal(() =>
				holdingsOf([table(null, headers, rows)]),
			);
			for (const { quantity, quantityAsWritten, isDebt, warning } of result.items) {
				expect(quantity === null ? warning : quantityAsWritten).toMatch(
					quantity === null ? /quantity/ : /\d/,
				);
				expect(isDebt ? quantity > 0 : quantity < 0).toBe(false);
			}
		},
	);
});
