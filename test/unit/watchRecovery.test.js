// Never a false recovery, and never a missed fall.
const { textOf } = require('../support/messages');
const { loan, saidAfter, watchChanges, watchLimit } = require('../support/watch');

const rows = (headers, ...runs) =>
	runs.map((cells) => [Object.fromEntries(headers.map((header, place) => [header, cells[place]]))]);

describe.each([1, 1.1])('in version %d', (version) => {
	const said = (parameters, ...runs) => saidAfter(watchLimit(parameters, version), ...runs);
	const ofColumn = (valueColumn, limit, condition, ...values) =>
		said({ valueColumn, limit, condition }, ...values.map((value) => [{ [valueColumn]: value }]));

	test.each([
		[['1,25', '1.180', '1.450'], 'crossed - recovered'],
		[['1.25', '1,180', '1,450'], 'crossed - recovered'],
		[['1.20', '118%', '145%'], 'crossed - recovered'],
		[['1.6', '1,180'], '- crossed'],
		[['1,180'], 'crossed'],
		[['118%'], 'crossed'],
	])('%j gives: %s', async (values, expected) => {
		expect(await said({}, ...values)).toBe(expected);
	});

	test.each([
		['Ratio', 1.3, 'below', ['1.20', '118%'], 'crossed -'],
		['LTV', 80, 'above', ['85%', 0.86, 0.7], 'crossed - recovered'],
		['APY', 1, 'below', ['12%', '0.5%', '12%'], '- crossed recovered'],
		['Balance', 100, 'below', ['25,000', '60,000', 99], '- - crossed'],
		['Price', 2500, 'below', ['$2,600', '$2,400', '$2,600'], '- crossed recovered'],
	])('%s against %d, %s: %j gives: %s', async (column, limit, condition, values, expected) => {
		expect(await ofColumn(column, limit, condition, ...values)).toBe(expected);
	});

	test.each(['Venue', 'Lender'])('another %s is another loan', async (column) => {
		const loans = rows(
			[column, 'Account', 'HF'],
			...[
				['Aave', 'Main', 1.1],
				['Spark', 'Main', 2.4],
				['Spark', 'Main', 2.4],
				['Spark', 'Main', 1.2],
				['Aave', 'Main', 1.5],
				['Spark', 'Main', 1.2],
			],
		);

		expect(await said({ valueColumn: 'HF' }, ...loans.slice(0, 5))).toBe(
			'crossed - unreadable crossed recovered',
		);
		expect(await said({ valueColumn: 'HF' }, ...loans)).toMatch(/recovered crossed$/);
	});

	test('a row that has lost a name resolves nothing until it has it again', async () => {
		const whole = (value) => [loan(value, { Protocol: 'Aave' })];

		expect(await said({}, whole(1.1), 2.4, 2.4, whole(2.4))).toBe('crossed - unreadable recovered');
	});

	test('a fall is told while the column that tells two loans apart is left out', async () => {
		const both = (aave) => [
			loan(aave, { Protocol: 'Aave', sessionId: 's' }),
			loan(2, { Protocol: 'Spark', sessionId: 's' }),
		];
		const bare = [loan(1.1, { sessionId: 's' }), loan(2, { sessionId: 's' })];

		expect(await said({}, both(1.5), bare, both(1.1), both(1.1), both(1.1), both(1.5))).toBe(
			'- crossed crossed - - recovered',
		);
	});

	test("another title on Chat's table makes no other row", async () => {
		const under = (tableTitle, value) => [loan(value, { tableTitle, sessionId: 's' })];

		expect(await said({}, under('Loans', 1.1), under('Positions', 1.6))).toBe('crossed recovered');
	});

	test('a column that judges the value, or an ID that is always new, makes no other row', async () => {
		const at = (value, Zone) => [loan(value, { Zone, id: `reply-${value}` })];

		expect(await said({}, at(1.1, 'Danger'), at(1.6, 'Safe'))).toBe('crossed recovered');
	});

	test('after "Resolved" under another name, a value past the limit is a fresh warning', async () => {
		const watch = watchLimit({}, version);
		const loans = rows(
			['Protocol', 'Health Factor'],
			['Aave', 1.24],
			['Aave V3', 1.24],
			['Aave V3', 1.6],
			['Aave', 1.02],
		);
		await saidAfter(watch, ...loans.slice(0, 3));

		expect(await watch.run(loans[3])).toMatchObject([
			{ event: 'limit.crossed', severity: 'critical' },
		]);
	});

	test('the same ID and symbol under a new name is one row, but an ID alone is not', async () => {
		const coin = (symbol, name, value) => [{ id: 1, symbol, name, 'Health Factor': value }];

		expect(await said({}, coin('POL', 'Matic', 1), coin('POL', 'Polygon', 2))).toBe(
			'crossed recovered',
		);
		expect(await said({}, coin('POL', 'Matic', 1), coin('ETH', 'Ether', 2))).toBe('crossed -');
	});

	test('"500 T" is 500 of the coin T', async () => {
		expect(await said({ limit: 1000 }, [loan('500 T', { Token: 'T' })])).toBe('crossed');
		expect(await said({ limit: 1000 }, 1200, '500 T')).toBe('- crossed');
	});

	test('a number of 60 digits is short', async () => {
		const watch = watchLimit({}, version);
		await saidAfter(watch, 1.2);

		expect((await watch.run([loan(String(2n ** 256n / 10n ** 18n))]))[0].headline).toContain(
			'back at 1.2 × 10^59,',
		);
	});
});

test('bare thousands resolve nothing until Decimal Mark is set, except in version 1', async () => {
	const prices = ['2,600', '2,400', '2,600', '2,600'];
	const watch = watchLimit({ limit: 2500 });

	expect(await saidAfter(watch, ...prices.slice(0, 3))).toBe('- crossed -');
	expect((await watch.run([loan('2,600')]))[0].summary).toContain(
		'Savings: reads "2,600", which may mean 2600 or 2.6',
	);
	expect(watch.remarks).toContain("set the option 'Decimal Mark'");
	watch.parameters.options.decimalMark = '.';
	expect(await saidAfter(watch, '2,600')).toBe('recovered');
	expect(await saidAfter(watchLimit({ limit: 2500 }, 1), ...prices)).toBe('- crossed recovered -');
});

test('a warning on the less usual reading says so', async () => {
	const [alert] = await watchLimit().run([loan('1,180')]);

	expect(textOf('plain', alert)).toContain(
		'health factor 1.18, below 1.3\nThe source reads "1,180", which may mean 1180 or 1.18.',
	);
});

describe('a watch that cannot work', () => {
	const other = [{ Wallet: 'Savings', 'Current Health Factor': 1.1 }];
	const outcomes = async (watch, ...runs) => {
		const all = [];
		for (const items of runs) {
			const news = await watch.run(items).catch(() => [{ event: 'failed' }]);
			all.push(news.map(({ event, watchNote }) => event ?? watchNote).join() || '-');
		}
		return all.join(' ').replaceAll('limit.', '');
	};

	test('tells a person in its first run, and fails when it has nothing to tell', async () => {
		const watch = watchLimit();

		expect(textOf('plain', ...(await watch.run(other)))).toMatch(
			/^🔴 Critical\nHealth factor cannot be read\n.*\nThe data lacks a column that this check needs.\n\d/,
		);
		expect(await watch.refusal(other)).toContain(
			'Its columns are "Wallet", "Current Health Factor"',
		);
		Object.assign(watch.parameters, { valueColumn: 'Current Health Factor', limit: 1 });
		expect(await outcomes(watch, other, other)).toBe('readable -');
	});

	test.each([
		['version 1', watchLimit({}, 1), other, 'failed unreadable failed'],
		['Changes', watchChanges(), other, 'unreadable failed failed'],
		['rows that are alike', watchLimit(), [loan(1), loan(2)], 'unreadable failed failed'],
		['a mistake in the form', watchLimit({ limit: 'low' }), [loan(1)], 'failed unreadable failed'],
	])('tells once with %s', async (_, watch, items, expected) => {
		expect(await outcomes(watch, items, items, items)).toBe(expected);
	});

	test.each([{ limit: 'low' }, { valueColumn: 'Helth' }])(
		'keeps its open warning through the mistake %j',
		async (mistake) => {
			const watch = watchLimit();
			const right = { ...watch.parameters };
			await watch.run([loan(1.2)]);
			Object.assign(watch.parameters, mistake);
			await outcomes(watch, [loan(1.2)], [loan(1.2)]);

			Object.assign(watch.parameters, right);

			expect(await saidAfter(watch, 1.6)).toBe('recovered');
		},
	);
});

describe('values that mean none', () => {
	const options = { noneValues: '-1, null' };

	test.each([['-1'], [-1], ['-1.0'], [null]])(
		'%j is no alarm, and ends a warning',
		async (none) => {
			expect(await saidAfter(watchLimit({ options }), none, none, 1.2, none, none, 1.2)).toBe(
				'- - crossed recovered - crossed',
			);
		},
	);

	test('claim no recovery', async () => {
		const watch = watchLimit({ options });
		await watch.run([loan(1.02)]);

		expect(textOf('plain', ...(await watch.run([loan(null)])))).toContain(
			'Savings: no health factor to watch any more (was 1.02)\nThe warning ends, but no recovery was seen.',
		);
		expect(watch.remarks).toContain('Nothing to watch in 1 row');
	});

	test.each([
		[[loan('')]],
		[[{ Wallet: 'Savings' }]],
		[[loan(null, { errors: [{ message: 'Timed out' }] })]],
		[[loan(2, { Wallet: 'Other' })]],
	])('%j is still unread', async (items) => {
		expect(await saidAfter(watchLimit({ options }), 1.2, items, items)).toBe(
			'crossed - unreadable',
		);
	});

	test('"missing" ends the warning of a row that has left a list which was read', async () => {
		const watch = watchLimit({ options: { noneValues: 'missing' } });
		const [other, failed] = [[loan(2, { Wallet: 'Other' })], [{ error: 'Down' }]];

		expect(await saidAfter(watch, 1.2, failed, other, other, other)).toBe(
			'crossed - recovered - -',
		);
		expect(await saidAfter(watch, [loan(1.2, { Desk: 'A' })], [loan(2, { Desk: 'B' })])).toBe(
			'crossed -',
		);
	});
});
