// Changes in version 1.
const { CHANNELS, lettersOf, textOf } = require('../support/messages');
const { fc } = require('../support/property');
const support = require('../support/watch');

const { START, coins, inShort } = support;
const started = (rows, parameters) => support.started(rows, parameters, 1);
const watchChanges = (parameters) => support.watchChanges(parameters, 1);

test('the first run sets the baseline, and each change is told once', async () => {
	const watch = watchChanges();
	const later = coins({ ETH: 1, USDC: 1500, ARB: 40 });

	expect(textOf('plain', ...(await watch.run(coins({ ETH: 2.5, USDC: 1200, OP: 7 }))))).toMatch(
		/^Now watching Amount in 3 rows/,
	);
	const items = await watch.run(later);

	expect(inShort(items)).toEqual([
		'ETH down 2.5 1',
		'USDC up 1200 1500',
		'ARB new null 40',
		'OP unlisted 7 null',
	]);
	expect(items[0].since).toBe(new Date(START).toISOString());
	expect(textOf('plain', ...items).split(/\n+/)).toEqual([
		'4 changes in Amount',
		expect.stringMatching(/^Since 5 Jan 2026/),
		'ETH 2.5 → 1 (−60%)',
		'USDC 1,200 → 1,500 (+25%)',
		'ARB 40 (newly listed)',
		'OP is no longer listed (was 7)',
	]);
	expect(await watch.run(later)).toEqual([]);
});

test.each([
	[
		[
			{ amount: '7,512', symbol: 'usdc ' },
			{ amount: '2.50 ETH', symbol: 'eth' },
		],
	],
	[
		[
			{ Symbol: 'ETH', AMOUNT: '2,5' },
			{ Symbol: 'USDC', AMOUNT: '7.512' },
		],
	],
	[
		[
			{ Token: 'ETH', amount: 0.1 * 25 + 4e-16 },
			{ Token: 'USDC', amount: '$7.5K' },
		],
	],
	[
		coins({ ETH: 2.5, USDC: 7512 }).map((row, index) => ({
			...row,
			row_number: index,
			status: 'New',
			updatedAt: '2026-01-06',
			price: 3,
		})),
	],
	[coins({ ETH: 2.5, USDC: 7512 }).map((row) => ({ ...row, chain: 'base' }))],
])('%j is no change', async (rows) => {
	const watch = await started(coins({ ETH: 2.5, USDC: 7512 }));

	expect(await watch.run(rows)).toEqual([]);
	expect(inShort(await watch.run(coins({ ETH: 3, USDC: 7512 })))).toEqual(['ETH up 2.5 3']);
});

test.each([
	['5%', [98, 96, 95, 99, 99.75], ['95', '99.75']],
	[0.3, [100.1, 100.2, 100.3, 100.1, 100], ['100.3', '100']],
])('with a minimum of %j, a slow drift is told in the end', async (minimumChange, drift, told) => {
	const watch = await started(coins({ ETH: 100 }), { minimumChange });
	const items = [];

	for (const ETH of drift) items.push(...(await watch.run(coins({ ETH }))));

	expect(items.map(({ after }) => String(after))).toEqual(told);
	expect(items[0].before).toBe(100);
});

test.each([
	[[{}]],
	[[{ symbol: '', amount: '', row_number: 2 }]],
	[[{ error: 'Chaos is down', details: { description: 'Try later' } }]],
	[[{ error: { message: '503' } }, ...coins({ ETH: 2 })]],
	[[{ message: 'Too many requests' }]],
	[[{ amount: 0 }]],
	[[{ message: 'Too many requests' }, ...coins({ ETH: 2 })]],
	[[{ warning: 'No rows', text: 'Sorry', tables: [], sessionId: 's' }]],
	[[{ symbol: 'ETH', amount: 2, unfinished: true, sessionId: 's' }]],
	[coins({ ETH: 'N/A' })],
	[coins({ ETH: null, DAI: '' })],
	[[{ symbol: 'ETH', amount: 2 }, { symbol: 'DAI' }]],
])('%j changes no baseline and unlists nothing', async (items) => {
	const watch = await started(coins({ ETH: 2, DAI: 5 }));

	expect(await watch.run(items)).toEqual([]);
	expect(inShort(await watch.run(coins({ ETH: 2, DAI: 6 })))).toEqual(['DAI up 5 6']);
});

test('answers that keep failing are told once, and so is their end', async () => {
	const watch = await started(coins({ ETH: 2 }));
	const failed = [{ error: 'Chaos is down' }];

	expect(await watch.run(failed)).toEqual([]);
	expect(textOf('plain', ...(await watch.run(failed)))).toBe(
		'⚠️ Amount could not be read, so a change may be missing:\nA step failed: Chaos is down\nETH: missing',
	);
	expect(await watch.run(failed)).toEqual([]);
	expect(inShort(await watch.run(coins({ ETH: 2 })))).toEqual(['readable']);
});

test('a first run that fails sets no baseline, and a row that was unreadable in it is not new', async () => {
	const watch = watchChanges();

	expect(await watch.run([{}])).toEqual([]);
	expect(inShort(await watch.run(coins({ ETH: 2, DAI: '?' })))).toEqual(['baseline']);
	expect(await watch.run(coins({ ETH: 2, DAI: 5 }))).toEqual([]);
	expect(inShort(await watch.run(coins({ ETH: 2, DAI: 6 })))).toEqual(['DAI up 5 6']);
});

describe('naming columns', () => {
	const twoWallets = [
		{ wallet: 'a', symbol: 'ETH', amount: 1 },
		{ wallet: 'b', symbol: 'ETH', amount: 2 },
	];

	test.each([
		[
			twoWallets,
			['symbol'],
			/Rows 1 and 2 cannot be told apart. Add the column "wallet".*"symbol, wallet"/,
		],
		[
			[
				{ symbol: 'X', lot: 1, amount: 1 },
				{ symbol: 'x', lot: 2, amount: 1 },
			],
			undefined,
			/Add the column "lot"/,
		],
		[
			[
				{ symbol: 'X', amount: 1 },
				{ symbol: 'X', amount: 2 },
			],
			undefined,
			/Add a column that names each row/,
		],
		[twoWallets, ['team'], /no column "team". Its columns are "wallet", "symbol", "amount"/],
		[[{ symbol: 'X', total: 1 }], undefined, /no column "amount".*'Value Column'/],
		[[{ symbol: 'X', amount: 'much' }], undefined, /"amount" has no numbers. X: reads "much"/],
	])('%j under %j is refused with the remedy', async (rows, keyColumns, advice) => {
		const watch = watchChanges({ options: { keyColumns } });

		expect(await watch.refusal(rows)).toMatch(advice);
		expect(JSON.parse(watch.store.slots.get('memory')).rows).toEqual([]);
	});

	test('grow when a second row needs them, and no change is lost', async () => {
		const watch = await started([{ symbol: 'ETH', venue: 'Kraken', amount: 1 }]);
		const rows = [
			{ symbol: 'ETH', venue: 'Ledger', amount: 9 },
			{ symbol: 'ETH', venue: 'Kraken', amount: 2 },
		];

		expect(inShort(await watch.run(rows))).toEqual(['ETH new null 9', 'ETH up 1 2']);
		expect(await watch.run([rows[0]])).toMatchObject([{ venue: 'Kraken', change: 'unlisted' }]);
	});

	test('may be changed, and rows that can no longer be paired start afresh', async () => {
		const watch = await started([...twoWallets, { wallet: 'a', symbol: 'DAI', amount: 5 }]);
		watch.parameters.options.keyColumns = 'Symbol';

		const items = await watch.run(coins({ ETH: 3, DAI: 6 }));

		expect(inShort(items)).toEqual(['baseline', 'DAI up 5 6']);
		expect(items[0].message).toContain('new baseline in 1 row');
	});

	test('are not needed for the one row of an HTTP reply, whose value may be nested', async () => {
		const reply = (usd) => [
			{ ethereum: { usd, last_updated_at: 1767600000 + usd }, apiKey: `key-${usd}-abcdef` },
		];
		const watch = await started(reply(3000), { valueColumn: 'ethereum.usd' });

		expect(textOf('plain', ...(await watch.run(reply(3300))))).toContain(
			'ethereum.usd 3,000 → 3,300 (+10%)',
		);
		expect([...watch.store.slots.values()].join()).not.toContain('abcdef');
	});
});

test('another value column starts a new baseline', async () => {
	const watch = await started([{ symbol: 'ETH', amount: 2, price: 3000 }]);
	watch.parameters.valueColumn = 'price';

	expect(inShort(await watch.run([{ symbol: 'ETH', amount: 2, price: 3000 }]))).toEqual([
		'baseline',
	]);
});

test('rows that come in a loop, or a few at a time, do not unlist each other', async () => {
	const looped = await started(coins({ ETH: 1 }));
	await looped.run(coins({ DAI: 1 }), { isRepeat: true });
	const partial = await started(coins({ ETH: 1, DAI: 1 }), { options: { isPartial: true } });

	for (const watch of [looped, partial]) {
		expect(await watch.run(coins({ ETH: 1 }))).toEqual([]);
		expect(inShort(await watch.run(coins({ DAI: 2 }), { isRepeat: watch === looped }))).toEqual([
			'DAI up 1 2',
		]);
	}
});

test('7.5K and 7.6K are two numbers', async () => {
	const watch = await started(coins({ X: '7.5K' }));

	expect(inShort(await watch.run(coins({ X: '7.6K' })))).toEqual(['X up 7500 7600']);
});

describe('the store', () => {
	test('is not written by a test', async () => {
		const watch = await started(coins({ ETH: 1 }));
		const before = new Map(watch.store.slots);

		expect(inShort(await watch.run(coins({ ETH: 2 }), { isTest: true }))).toEqual(['ETH up 1 2']);
		expect(watch.store.slots).toEqual(before);
	});

	test('lets one of ten runs at once report a change', async () => {
		const watch = await started(coins({ ETH: 1 }));

		const outputs = await Promise.all(
			Array.from({ length: 10 }, () => watch.run(coins({ ETH: 2 }))),
		);

		expect(inShort(outputs.flat())).toEqual(['ETH up 1 2']);
	});

	test('loses no change when a write fails, or only its reply does', async () => {
		const watch = await started(coins({ ETH: 1 }));
		const write = watch.store.write.bind(watch.store);

		watch.store.write = () => Promise.reject(new Error('Disk full'));
		await expect(watch.run(coins({ ETH: 2 }))).rejects.toThrow('Disk full');
		watch.store.write = (...all) =>
			write(...all).then(() => Promise.reject(new Error('Timed out')));

		expect(inShort(await watch.run(coins({ ETH: 2 })))).toEqual(['ETH up 1 2']);
	});
});

test.each([
	[1000, 0.1, '1,000 → 0.1 (−99.9%)'],
	[5, 0, '5 → 0 (−100%)'],
	[0, 5, '0 → 5'],
	[1.000000001, 1.000000002, '1.000000001 → 1.000000002 (+0.0000001%)'],
	[1.2e-7, 123456789012.345, '0.00000012 → 123,456,789,012'],
	['4%', '5%', '4% → 5% (+25%)'],
])('%p to %p reads "%s"', async (before, after, words) => {
	const watch = await started(coins({ X: before }));

	expect(textOf('plain', ...(await watch.run(coins({ X: after }))))).toContain(`\nX ${words}`);
});

test.each(CHANNELS)(
	'Message and Outbox write the same change for %s, with a name as text',
	async (channel) => {
		const watch = await started(coins({ '@everyone *x*': 2.5 }));
		const [item] = await watch.run(coins({ '@everyone *x*': 1 }));

		expect(lettersOf(channel, item).map(({ text }) => text)).toEqual([textOf(channel, item)]);
		expect(textOf(channel, item)).toMatch(/2\.5 → 1 \\?\(−60%\\?\)/);
		expect(textOf('discord', item)).not.toContain('@everyone');
	},
);

test('whatever fails in between, the changes that were told add up to the latest rows', async () => {
	const rows = fc.dictionary(
		fc.constantFrom('ETH', 'DAI', 'OP'),
		fc.constantFrom(0, 1, 2.5, 'N/A'),
	);
	const day = fc.oneof(
		rows.map(coins),
		rows.map((each) => [...coins(each), { error: 'Down' }]),
	);
	const property = fc.asyncProperty(fc.array(day, { maxLength: 8 }), async (days) => {
		const told = new Map([['ETH', 1]]);
		const watch = await started(coins({ ETH: 1 }));
		for (const items of [...days, coins({ DAI: 7, OP: 1 })]) {
			for (const { symbol, change, before, after } of (await watch.run(items)).filter(
				(each) => each.change,
			)) {
				expect(before).toBe(told.get(symbol) ?? null);
				if (change === 'unlisted') told.delete(symbol);
				else told.set(symbol, after);
			}
		}
		expect(Object.fromEntries(told)).toEqual({ DAI: 7, OP: 1 });
	});
	await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 300 });
});
