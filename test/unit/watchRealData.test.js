// Replies as they come, text, and the messages about them.
const { aaveState, coinGeckoPrices, defiLlamaPools } = require('../support/marketReplies');
const { textOf } = require('../support/messages');
const { HOUR, Timeline } = require('../support/timeline');
const { coins, inShort, saidAfter, started, linesOf, watchLimit } = require('../support/watch');

describe('a CoinGecko reply', () => {
	const prices = (each) => [coinGeckoPrices(each)];

	test('has a row for each coin, also when a second one is added', async () => {
		const watch = await started(prices({ ethereum: 3012.5531 }), { valueColumn: 'usd' });

		expect(linesOf(await watch.run(prices({ ethereum: 1807.1, 'usd-coin': 0.999912 })))).toEqual([
			'2 changes in Value',
			'ethereum $3,013 → $1,807 (−40%)',
			'usd-coin $1 (newly listed)',
		]);
	});

	test.each([
		['usd', 'usd-coin: value $0.987, below $0.99 (was $1)'],
		['usd-coin.usd', 'Usd-coin $0.987, below $0.99 (was $1)'],
	])('guards a peg by the column %s', async (valueColumn, headline) => {
		const watch = watchLimit({ valueColumn, condition: 'outside', limit: 0.99, upperLimit: 1.01 });
		await watch.run(prices({ 'usd-coin': 0.9999, dai: 1 }));

		expect(await watch.run(prices({ 'usd-coin': 0.98712, dai: 1 }))).toMatchObject([{ headline }]);
	});

	test('that lacks a coin resolves nothing', async () => {
		const watch = watchLimit({ valueColumn: 'usd', limit: 0.99 });
		const other = prices({ dai: 1 });

		expect(await saidAfter(watch, prices({ usdd: 0.9 }), other, other)).toBe(
			'crossed - unreadable',
		);
	});
});

describe('a DefiLlama list', () => {
	const pools = (...each) => [defiLlamaPools(...each)];

	test.each(['apy', 'data[0].apy'])(
		'names pools by their project, with the column %s',
		async (valueColumn) => {
			const watch = await started(pools([1, 'aave-v3', 4.51234], [2, 'fluid', 9]), { valueColumn });

			expect(linesOf(await watch.run(pools([3, 'morpho', 2], [1, 'aave-v3', 3.2])))).toEqual([
				'3 changes in APY',
				'Ethereum · morpho',
				'USDC 2 (newly listed)',
				'Ethereum · aave-v3',
				'USDC 4.51 → 3.2 (−29%)',
				'Ethereum · fluid',
				'USDC is no longer listed (was 9)',
			]);
		},
	);

	test('keeps a pool whose other words change', async () => {
		const options = { showColumns: 'data[0].tvlUsd', keyColumns: '' };
		const watch = watchLimit({ valueColumn: 'apy', limit: '4%', options });
		const other = [2, 'aave-v3', 5, { poolMeta: 'Prime' }];

		expect(
			linesOf(await watch.run(pools([1, 'aave-v3', 3.21, { poolMeta: 'Core' }], other))),
		).toEqual([
			'🔴 Critical',
			'aave-v3 · Core · USDC: APY 3.21%, below 4%',
			'TVL: $120,000,003',
			'Chain: Ethereum',
		]);
		expect(await saidAfter(watch, pools([1, 'aave-v3', 4.5, { poolMeta: 'Main' }], other))).toBe(
			'recovered',
		);
	});

	test('takes dragged naming columns', async () => {
		const options = { keyColumns: 'data[0].project' };
		const watch = await started(pools([1, 'aave-v3', 4]), { valueColumn: 'data[0].apy', options });

		expect(await watch.run(pools([2, 'aave-v3', 5]))).toMatchObject([
			{ project: 'aave-v3', change: 'up' },
		]);
	});
});

describe("Aave's reply", () => {
	test.each([
		['healthFactor', 'totalDebtBase'],
		['data.userMarketState.healthFactor', 'data.userMarketState.totalDebtBase'],
		['healthFactor', 'data.userMarketState.totalDebtBase'],
		['data.userMarketState.healthFactor', 'totalDebtBase'],
	])('reads the same with the columns %s and %s', async (valueColumn, showColumns) => {
		const watch = watchLimit({ valueColumn, options: { showColumns, label: 'Treasury on Aave' } });
		await watch.run([aaveState('1.412345678901234567')]);

		expect(linesOf(await watch.run([aaveState('1.253456789012345678')]))).toEqual([
			'🔴 Critical',
			'Treasury on Aave: health factor 1.25, below 1.3 (was 1.41)',
			'Total debt base: 48,211',
		]);
	});

	test.each([
		[
			{ data: { treasury: { healthFactor: '1.2' }, opsWallet: { healthFactor: '1.1' } } },
			['treasury', 'ops wallet'],
		],
		[
			{
				data: {
					markets: ['Core', 'Prime'].map((name) => ({
						name,
						chain: { name: 'Base' },
						userState: { healthFactor: '1.2' },
					})),
				},
			},
			['Core · Base', 'Prime · Base'],
		],
	])('with several loans, %j names them %j', async (reply, names) => {
		const alerts = await watchLimit({ valueColumn: 'healthFactor' }).run([reply]);

		expect(
			alerts.map(({ headline, chain }) =>
				[headline.split(':')[0], chain].filter(Boolean).join(' · '),
			),
		).toEqual(names);
	});

	test('with an error says what Aave said', async () => {
		const watch = watchLimit({ valueColumn: 'healthFactor' });
		const failed = [{ data: null, errors: [{ message: 'Upstream timed out' }] }];
		await saidAfter(watch, [aaveState('1.5')], failed);

		expect(linesOf(await watch.run(failed)).slice(3)).toEqual([
			'The source reports an error: Upstream timed out',
			'It was last read as 1.5.',
		]);
	});
});

test('a deeper field does not stand in for a column that has gone', async () => {
	const watch = watchLimit({ valueColumn: 'ratio' });

	expect(
		await saidAfter(watch, [{ name: 'A', ratio: 1 }], [{ name: 'A', target: { ratio: 2 } }]),
	).toBe('crossed -');
});

test.each([
	[1.2999, 1.3, '1.2999, below 1.3'],
	[1.2551, 1.256, '1.255, below 1.256'],
	[0.000012345, 0.001, '0.0000123, below 0.001'],
	[999_999.6, 1e6, '999,999.6, below 1,000,000'],
])('%d under %d is rounded to "%s"', async (value, limit, words) => {
	const [{ headline }] = await watchLimit({ valueColumn: 'Level', limit }).run([{ Level: value }]);

	expect(headline).toBe(`Level ${words}`);
});

test('a link among the shown columns is a link, and a secret is hidden', async () => {
	const row = (amount) => [
		{ symbol: 'X', amount, link: 'https://example.com/x', password: 'hunter2-secret' },
	];
	const options = { showColumns: 'link, password', label: 'Ops' };
	const changes = await (await started(row(2), { options })).run(row(1));
	const alerts = await watchLimit({ valueColumn: 'amount', options }).run(row(1));

	for (const items of [changes, alerts]) {
		expect(textOf('slack', ...items)).toContain('<https://example.com/x|Open on example.com>');
		expect(textOf('plain', ...items)).toMatch(/^Ops[: ]/m);
		expect(JSON.stringify(items)).not.toContain('hunter2');
	}
});

test('a shown column that is not there is named, and stops nothing', async () => {
	const watch = watchLimit({ valueColumn: 'amount', options: { showColumns: 'dept' } });

	expect(await watch.run(coins({ ETH: 1 }))).toHaveLength(1);
	expect(watch.remarks).toContain('the rows have no column "dept"');
});

test('a row with 100,000 keys is read', async () => {
	const wide = (amount) => [
		{
			amount,
			...Object.fromEntries(Array.from({ length: 100_000 }, (_, index) => [`k${index} name`, 'x'])),
		},
	];
	const watch = await started(wide(1));

	expect(await watch.run(wide(2))).toMatchObject([{ change: 'up' }]);
	expect(watch.store.slots.get('memory').length).toBeLessThan(20_000);
});

describe('text', () => {
	const statuses = (each) => Object.entries(each).map(([symbol, status]) => ({ symbol, status }));

	test('is followed, but not its letter case or a gap in it', async () => {
		const watch = await started(statuses({ DAI: 'active', GHO: 'active', OP: false }), {
			valueColumn: 'status',
		});

		const items = await watch.run(
			statuses({ DAI: 'frozen', GHO: 'Active ', OP: true, ARB: 'paused' }),
		);

		expect(items[0]).toMatchObject({ change: 'changed', before: 'active', after: 'frozen' });
		expect(linesOf(items).slice(1)).toEqual([
			'DAI active → frozen',
			'OP no → yes',
			'ARB paused (newly listed)',
		]);
		expect(await watch.run(statuses({ DAI: '', GHO: 'N/A', OP: true, ARB: 'paused' }))).toEqual([]);
		expect(inShort(await watch.run(statuses({ DAI: 404, GHO: 'active', OP: true })))).toEqual([
			'DAI changed frozen 404',
			'ARB unlisted paused null',
		]);
	});

	test('that is a secret is neither kept nor shown', async () => {
		const watch = await started([{ password: 'hunter2-first' }], { valueColumn: 'password' });

		const items = await watch.run([{ password: 'hunter2-second' }]);

		expect(JSON.stringify([items, ...watch.store.slots])).not.toContain('hunter2');
	});

	test('in a column of numbers is unread, and no change', async () => {
		const watch = await started(coins({ ETH: 2, DAI: 5 }));

		expect(await watch.run(coins({ ETH: 'pending', DAI: 5 }))).toEqual([]);
	});
});

test('a change says what makes it less sure', async () => {
	const row = (desk, amount) => [{ symbol: 'ETH', desk, amount }];
	const watch = await started(row('North', '1.25'));

	expect(linesOf(await watch.run(row('South', '1,180'))).slice(2)).toEqual([
		'Desk: South (was North)',
		'Unclear: the source reads "1,180", which may mean 1180 or 1.18',
	]);
});

test('only a change with an urgent severity passes quiet hours', async () => {
	const sentAtNight = async (options) => {
		const watch = await started(coins({ ETH: 3000 }), { options });
		const night = new Timeline(
			{ quietFrom: '22:00', quietUntil: '7:00' },
			'2026-06-10T02:00:00+02:00',
		);
		return night.arrive(...(await watch.run(coins({ ETH: 1800 })))).pass(HOUR).texts;
	};

	expect(await sentAtNight({})).toEqual([]);
	expect(await sentAtNight({ severity: 'warning' })).toEqual([]);
	expect(await sentAtNight({ severity: 'critical' })).toEqual([
		expect.stringMatching(/^🔴 Critical\n[^]*ETH 3,000 → 1,800 \(−40%\)/),
	]);
});
