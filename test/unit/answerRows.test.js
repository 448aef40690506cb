// Table Rows and Get Holdings find the same tables. The answers are made up.
const { assumedEvents } = require('../../simulator/chat');
const { partsOf, textOf } = require('../support/messages');
const { OUTPUTS, fullRowsOf, markdownTable: markdown } = require('../support/replies');
const { A, B, WALLETS, holdingsOf, watchLimit } = require('../support/watch');

const { info, table, text } = assumedEvents;
const [SAVINGS] = WALLETS;
const ASKED = { wallets: WALLETS.map(({ address, chain }) => ({ address, chain })) };
const HEADERS = ['Asset', 'Amount', 'Value'];
const [ETH, DAI] = [
	['ETH', 2, '$6,000'],
	['DAI', 900, '$900'],
];

const inShort = ({ items }) =>
	items.map(({ symbol, quantity, valueUsd }) => `${symbol} ${quantity} ${valueUsd}`);
const ofSavings = (...events) => holdingsOf(events, [SAVINGS]);

describe.each([
	['text', text],
	['an info block', info],
])('a Markdown table in %s', (_, eventOf) => {
	const loans = markdown(['Protocol', 'Health Factor'], ['Aave', 1.05]);

	test('gives rows, and the line below it is none', () => {
		expect(OUTPUTS.rows([eventOf(`${loans}\nAsk me for more.`)])).toMatchObject([
			{ Protocol: 'Aave', 'Health Factor': '1.05' },
		]);
	});

	test('sets off a Watch', async () => {
		const watch = watchLimit({ valueColumn: 'Health Factor' }, 1);

		expect(await watch.run(fullRowsOf([eventOf(`Here it is.\n${loans}`)]))).toMatchObject([
			{ headline: 'Aave: Health Factor is 1.05, below 1.3' },
		]);
	});

	test('is in the Answer, and once in its message', () => {
		const [answer] = OUTPUTS.answer([eventOf(loans)]);

		expect(answer.tables).toEqual([
			{ title: null, rows: [{ Protocol: 'Aave', 'Health Factor': '1.05' }], isInText: true },
		]);
		expect(textOf('plain', answer)).toBe('Protocol: Health Factor\nAave: 1.05');
	});

	test('gives holdings', () => {
		expect(inShort(ofSavings(eventOf(markdown(HEADERS, ETH))))).toEqual(['ETH 2 6000']);
	});

	test('that repeats a block gives no second row', () => {
		const events = [
			table(null, HEADERS, [['ETH', 1200, 6000]]),
			eventOf(markdown(HEADERS, ['**ETH**', '1,200', '$6,000'])),
		];

		expect(OUTPUTS.rows(events)).toHaveLength(1);
	});
});

test('thinking about a loan does not make debts of the table that follows', () => {
	const found = ofSavings(text('Let me look up the loan'), info(markdown(HEADERS, ETH)));

	expect(inShort(found)).toEqual(['ETH 2 6000']);
});

describe.each(
	Object.entries({
		'as blocks': [table('Supplied', HEADERS, [ETH]), table('Borrowed', HEADERS, [DAI])],
		'under headings': [
			info(
				`## Supplied\n${markdown(HEADERS, ETH)}\n## Borrowed\nThese cost 5% a year.\n\n${markdown(HEADERS, DAI)}`,
			),
		],
		'with no empty line': [
			text(`**Supplied**\n${markdown(HEADERS, ETH)}`),
			text(`**Borrowed:**\n${markdown(HEADERS, DAI)}`),
		],
		'announced by the text': [
			text('Supplied:'),
			table(null, HEADERS, [ETH]),
			text('Borrowed:'),
			table(null, HEADERS, [DAI]),
		],
	}),
)('two tables %s', (_, events) => {
	test.each([
		['an old', OUTPUTS.rows],
		['the newest', fullRowsOf],
	])('keep their titles in an email from %s version', (__, rowsOf) => {
		const [{ html, subject }] = partsOf('email', rowsOf(events));

		expect(html.match(/(?<=<caption[^>]*>)\w+|(?<=>)(ETH|DAI)/g)).toEqual([
			'Supplied',
			'ETH',
			'Borrowed',
			'DAI',
		]);
		expect(subject).toBe('Supplied, Borrowed');
	});

	test('give a holding and a debt', () => {
		expect(inShort(ofSavings(...events))).toEqual(['ETH 2 6000', 'DAI -900 -900']);
	});
});

test('a heading reaches every table under it', () => {
	const of = (address) => `### ${address}\n${markdown(HEADERS, DAI)}`;
	const events = [info(`## Debts\n${of(A)}\n\n${of(B)}`)];

	expect(OUTPUTS.rows(events).map(({ tableTitle }) => tableTitle)).toEqual([
		`Debts · ${A}`,
		`Debts · ${B}`,
	]);
	expect(inShort(holdingsOf(events))).toEqual(['DAI -900 -900', 'DAI -900 -900']);
});

test('a lone table of debts has its title in an old version too', () => {
	expect(OUTPUTS.rows([table('Borrowed', HEADERS, [DAI])])[0].tableTitle).toBe('Borrowed');
});

describe('of two wallets', () => {
	const failed = 'I could not read 0x2b2b…2b2b.';

	test.each(
		Object.entries({
			'a Wallet column': [text(failed), table(null, ['Wallet', 'HF'], [[A, 2]])],
			'a column of another name': [table(null, ['Borrower', 'HF'], [['0x1a1a...1a1a', 2]])],
			'a title': [table(`Loans of ${A}`, ['Protocol', 'HF'], [['Aave', 2]])],
			'the text alone': [text(`${failed}\n\n${markdown(['Protocol', 'HF'], ['Aave', 2])}`)],
		}),
	)('the missing one is named, by %s', (_, events) => {
		const notices = [`Not read, which does not mean empty: ${B} on base.`];

		expect(OUTPUTS.rows(events, ASKED)).toMatchObject([{ notices }]);
		expect(OUTPUTS.answer(events, ASKED)).toMatchObject([{ notices }]);
	});

	test.each([
		[
			['Wallet', 'HF'],
			[
				[A, 2],
				[B, 3],
			],
		],
		[['Pool', 'Chain', 'APY'], [['Aave', 'ethereum', '4%']]],
	])('none is missing from %j', (headers, rows) => {
		expect(OUTPUTS.rows([table(null, headers, rows)], ASKED)[0].notices).toBeUndefined();
	});

	test('the one that could not be read does not get the holdings below', () => {
		const { items } = holdingsOf([text(`${failed}\n\n${markdown(HEADERS, ETH)}`)]);

		expect(items.map(({ wallet }) => wallet)).toEqual([null]);
	});
});

describe('Get Holdings', () => {
	test.each(['USDC (Bridged)', 'USDC (Axelar)'])('takes USDC and %s for two coins', (name) => {
		const found = ofSavings(
			table(null, HEADERS, [
				['USDC', 100, 100],
				[name, '5,000 USDC', 5000],
			]),
		);

		expect(inShort(found)).toEqual(['USDC 100 100', `${name} 5000 5000`]);
	});

	test('gives a bridged coin the same name when it is alone', () => {
		expect(inShort(ofSavings(table(null, HEADERS, [['USDC (Bridged)', 5, 5]])))).toEqual([
			'USDC (Bridged) 5 5',
		]);
	});

	test.each([
		[null, ['Protocol', 'Type', 'Amount'], ['Aave', 'Borrow', '$30,000']],
		['Your debts', ['Lender', 'Outstanding'], ['Aave', '$30,000']],
		[null, ['Protocol', 'Type', 'Value'], ['Aave', 'Supply', '$30,000']],
	])('says that it left out %j %j', (title, headers, row) => {
		const { items, warnings } = ofSavings(
			table(null, HEADERS, [ETH]),
			table(title, headers, [row]),
		);

		expect(items[0].notices).toEqual([expect.stringContaining(row.join(' · '))]);
		expect(warnings).toEqual(items[0].notices);
	});

	test('reads a pipe in backticks as part of its cell', () => {
		expect(inShort(ofSavings(text(markdown(HEADERS, ['`ETH|USDC`', 3, '$9,000']))))).toEqual([
			'ETH|USDC 3 9000',
		]);
	});

	test('takes no figure from a row with a stray pipe, and says so, as Table Rows does', () => {
		const events = [text(markdown(HEADERS, ETH, ['ETH|USDC', 3, '$9,000']))];
		const found = ofSavings(...events);

		expect([inShort(found), found.warnings]).toEqual([
			['ETH 2 6000'],
			['Only partly read: Savings on ethereum.'],
		]);
		expect(OUTPUTS.rows(events)[1]).toMatchObject({
			Amount: null,
			Value: null,
			notices: [expect.stringMatching(/more cells.*ETH\|USDC \| 3 \| \$9,000/)],
		});
	});

	// At this length, a search that starts again at each character would not end for hours.
	test.each(['(', 'a', ' ', '.'])(
		'reads past a header, a title and a cell of endless %j',
		(char) => {
			const long = char.repeat(3_000_000);

			expect(inShort(ofSavings(table(long, [...HEADERS, long], [[...ETH, long]])))).toEqual([
				'ETH 2 6000',
			]);
		},
	);
});
