const {
	coins,
	inShort,
	linesOf,
	saidAfter,
	started,
	watchChanges,
	watchLimit,
} = require('../support/watch');

describe('Add Up', () => {
	const options = { addUp: true };
	const held = (...each) => each.map(([wallet, symbol, amount]) => ({ wallet, symbol, amount }));
	const WHOLE = held(['Ops', 'ETH', 500_000], ['Ops', 'ETH', 80_000], ['Cold', 'BTC', 300_000]);

	test("follows the total, as a wallet's coins come and go", async () => {
		const watch = await started([...WHOLE, ...held(['Total', '', 880_000])], { options });

		expect(
			linesOf(await watch.run(held(['Ops', 'DAI', 140_000], ['Cold', 'BTC', 300_000]))),
		).toEqual(['1 change in Total amount', 'Total amount 880,000 → 440,000 (−50%)']);
	});

	test.each([
		[[{ error: 'Down' }], 'A step failed: Down'],
		[[{}], 'No rows came'],
		[WHOLE.slice(0, 2), 'Cold: missing'],
		[[...WHOLE.slice(0, 2), ...held(['Cold', 'BTC', 'N/A'])], 'Cold · BTC: reads "N/A"'],
		[held(['Ops', 'ETH', '2 ETH'], ['Cold', 'BTC', '1 BTC']), 'different units: ETH, BTC'],
	])('claims no total of %j', async (items, cause) => {
		const changes = await started(WHOLE, { options });
		const limit = watchLimit({
			valueColumn: 'amount',
			condition: 'above',
			limit: 800_000,
			options,
		});

		expect(await changes.run(items)).toEqual([]);
		expect(await changes.run(items)).toMatchObject([
			{ watchNote: 'unreadable', message: expect.stringContaining(cause) },
		]);
		expect(inShort(await changes.run(WHOLE))).toEqual(['readable']);
		expect(await saidAfter(limit, WHOLE, items, items)).toBe('crossed - unreadable');
	});

	test('goes on without a missing row, if the user says that it means none', async () => {
		const watch = await started(coins({ ETH: 2, DAI: 5 }), { options: { ...options } });

		expect(await watch.run(coins({ ETH: 2 }))).toEqual([]);
		watch.parameters.options.noneValues = 'missing';
		expect(await watch.run(coins({ ETH: 2 }))).toMatchObject([{ before: 7, after: 2 }]);
	});

	test('of rows that are all called Total is their sum, and not 0', async () => {
		const totals = (cold) => held(['Ops', 'Total', 5], ['Cold', 'Total', cold]);

		expect(await (await started(totals(7), { options })).run(totals(1))).toMatchObject([
			{ before: 12, after: 6 },
		]);
	});

	test('of nothing but debts is their plain sum', async () => {
		const owed = (amount) => [{ Asset: 'DAI', amount, tableTitle: 'Borrowed', sessionId: 's' }];

		expect(await (await started(owed(5), { options })).run(owed(9))).toMatchObject([{ after: 9 }]);
	});

	test("takes away the debts in Chat's tables, and keeps them apart from the same coin's deposit", async () => {
		const tables = (supplied, borrowed) =>
			Object.entries({ Supplied: supplied, Borrowed: borrowed }).map(([tableTitle, amount]) => ({
				Asset: 'USDC',
				amount,
				tableTitle,
				sessionId: 's',
			}));

		expect(await (await started(tables(100, 40), { options })).run(tables(100, 70))).toMatchObject([
			{ before: 60, after: 30 },
		]);
		expect(linesOf(await (await started(tables(100, 40))).run(tables(100, 70)))[1]).toBe(
			'USDC debt 40 → 70 (+75%)',
		);
	});
});

test('a first run with no rows sets no baseline', async () => {
	expect(await watchChanges({ options: { addUp: true } }).run([{}])).toEqual([]);
});
