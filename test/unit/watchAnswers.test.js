// Changes, on rows that come from Chaos.
const { assumedEvents } = require('../../simulator/chat');
const { textOf } = require('../support/messages');
const { OUTPUTS } = require('../support/replies');
const { A, B, WALLETS, holdingsOf, inShort, started, watchLimit } = require('../support/watch');

describe('after Get Holdings', () => {
	const answer = (day, ...rows) =>
		holdingsOf(
			[assumedEvents.table(null, ['Wallet', 'Asset', 'Amount', 'Value', 'Type'], rows)],
			WALLETS,
			`2026-01-0${day}T07:00:00Z`,
		).items;
	const [ofA, ofB] = [
		[A, 'ETH', 2.5, '$7,512'],
		[B, 'OP', 10, 20],
	];
	const quantities = { valueColumn: 'quantity' };

	test('a wallet that was not read unlists nothing, and the message says so', async () => {
		const watch = await started(answer(5, ofA, ofB, [A, 'DAI', 900, 900, 'Debt']), quantities);

		const items = await watch.run(answer(6, [A, 'ETH', 1, 3000], [A, 'DAI', 1800, 1800, 'Debt']));

		expect(textOf('plain', ...items)).toMatch(
			/^⚠️ Not read, which does not mean empty: 0x2b[^]*Savings · ethereum\nETH 2.5 → 1 \(−60%\)\nDAI debt 900 → 1,800 \(\+100%\)$/,
		);
	});

	test('a wallet that is said to be empty unlists its coins', async () => {
		const watch = await started(answer(5, ofA, ofB), quantities);

		expect(inShort(await watch.run(answer(6, ofA, [B, 'No holdings'])))).toEqual([
			'OP unlisted 10 null',
		]);
	});

	test('the coins of a wallet that the first answer left out are not new', async () => {
		const watch = await started(answer(5, ofA), quantities);

		expect(inShort(await watch.run(answer(6, ofA, ofB)))).toEqual(['baseline']);
		expect(inShort(await watch.run(answer(7, ofA, ofB, [B, 'DAI', 1, 1])))).toEqual([
			'DAI new null 1',
		]);
	});

	test('a rounded value is no change, until it cannot be the same number', async () => {
		const watch = await started(answer(5, ofA, ofB), { valueColumn: 'valueUsd' });

		expect(await watch.run(answer(6, [A, 'ETH', 2.5, '$7.5K'], ofB))).toEqual([]);
		expect(textOf('plain', ...(await watch.run(answer(7, [A, 'ETH', 2.5, '$9K'], ofB))))).toContain(
			'ETH $7,512 → $9,000 (about +20%)',
		);
	});

	test('a second token of the same name stops nothing', async () => {
		const watch = await started(answer(5, ofA, ofB), quantities);

		const items = await watch.run(answer(6, ofA, [A, 'ETH', 1e6, 0], [B, 'OP', 11, 22]));

		expect(inShort(items)).toEqual(['ETH up 2.5 1000002.5', 'OP up 10 11']);
		expect(textOf('plain', ...items)).toContain('Listed more than once: 2.5 → 1,000,000 + 2.5');
	});

	test('an answer that is older than the last one is passed over', async () => {
		const watch = await started(answer(5, ofA, ofB), quantities);

		expect(await watch.run(answer(4, [A, 'ETH', 9, 9], ofB))).toEqual([]);
		expect(watch.remarks).toContain('passed over');
	});
});

test("Chat's rows are matched under a model's other words, and a wallet left out is not unlisted", async () => {
	const row = (Wallet, Asset, Amount) => ({
		Wallet,
		Chain: 'ethereum',
		Asset,
		Amount,
		sessionId: 'a',
	});
	const watch = await started([row(A, 'ETH', 2), row(A, 'DAI', 5), row(B, 'ETH', 1)]);

	const items = await watch.run([
		{
			Token: '**ETH**',
			Balance: '3 ETH',
			Address: '0x1A1a…1a1a',
			Network: 'Mainnet',
			sessionId: 'b',
		},
	]);

	expect(items).toMatchObject([
		{ change: 'up', before: 2, after: 3 },
		{ change: 'unlisted', Asset: 'DAI' },
	]);
});

test('an answer that leaves out the column which tells its rows apart costs no baseline', async () => {
	const row = (Amount, more) => ({ Asset: 'ETH', Amount, sessionId: 's', ...more });
	const watch = await started([row(1, { Wallet: A }), row(2, { Wallet: B })]);

	expect(await watch.run([row(3)])).toEqual([]);
	expect(await watch.run([row(1, { Wallet: A }), row(5, { Wallet: B })])).toMatchObject([
		{ before: 2, after: 5 },
	]);
});

describe.each([1, 1.1])('after Chaos Chat, version %s', (version) => {
	const { status, table, text } = assumedEvents;
	const loans = table('Loans', ['Type', 'Health Factor'], [['Loan', 1.1]]);
	const reply = [status('processing'), text('Here they are.'), loans, status('done')];
	const ADVICE = "Set Chaos Chat's 'Output' to Table Rows.";

	test.each(['events', 'answer'])('asks for Table Rows in place of %s', async (output) => {
		for (const isTest of [true, false]) {
			const watch = watchLimit({}, version);
			const outcome = await watch.refusal(OUTPUTS[output](reply), { isTest });
			expect(`${JSON.stringify(outcome)} ${watch.remarks}`).toContain(ADVICE);
		}
	});

	test('lists the columns of Table Rows, if the name is wrong', async () => {
		const watch = watchLimit({ valueColumn: 'Price' }, version);

		expect(await watch.refusal(OUTPUTS.rows(reply), { isTest: true })).toContain(
			'Its columns are "Type", "Health Factor"',
		);
	});
});
