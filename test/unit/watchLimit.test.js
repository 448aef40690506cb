// Limit in version 1.
const { normalize } = require('../../nodes/shared/alerts/normalize');
const { custom } = require('../../nodes/shared/alerts/senders/custom');
const { textOf } = require('../support/messages');
const { fc } = require('../support/property');
const support = require('../support/watch');

const { A, DAY, loan, saidAfter } = support;
const watchLimit = (parameters) => support.watchLimit(parameters, 1);
const FAILED = { error: 'Chaos is down' };

test('a crossing is told once, and its resolution has the same key', async () => {
	const watch = watchLimit();
	const row = (value, Risk) => [
		{
			Wallet: A,
			Chain: 'base',
			Protocol: 'Aave',
			'Health Factor': value,
			Risk,
			password: 'hunter2-secret',
		},
	];

	const [alert] = await watch.run(row('1.21', 'High'));
	expect(await watch.run(row(1.1, 'Very high'))).toEqual([]);
	const [resolution] = await watch.run([{ ...row(1.45, 'Low')[0], Market: 'Core' }]);

	expect(Object.keys(alert).sort()).toEqual(Object.keys(normalize(custom, {})).sort());
	expect([alert, resolution]).toMatchObject([
		{ status: 'triggered', severity: 'critical', payload: { value: 1.21, limit: 1.3 } },
		{ status: 'resolved', severity: 'critical', key: alert.key },
	]);
	expect(resolution.id).not.toBe(alert.id);
	expect(JSON.stringify(alert)).not.toContain('hunter2');
	expect(textOf('plain', alert).split('\n')).toEqual([
		'🔴 Critical',
		'0x1a1a…1a1a · Aave: Health Factor is 1.21, below 1.3',
		`Address: ${A}`,
		'Chain: base',
		expect.stringContaining('5 Jan 2026'),
	]);
	expect(textOf('plain', resolution)).toMatch(
		/^✅ Resolved\n.*is back at 1.45, no longer below 1.3\n/,
	);
});

test.each([
	[{}, [1.3, 1.29, 1.3, 1.29], '- crossed recovered crossed'],
	[
		{ margin: 0.05 },
		[1.29, 1.31, 1.29, 1.34, 1.35, 1.31, 1.2],
		'crossed - - - recovered - crossed',
	],
	[{ margin: '10%' }, [1.2, 1.42, 1.43], 'crossed - recovered'],
	[
		{ condition: 'above', limit: 80, margin: 5 },
		['80%', '81%', '76%', '75%'],
		'- crossed - recovered',
	],
	[{ limit: 0 }, [0, -1, 0], '- crossed recovered'],
	[{}, [1.2, '∞'], 'crossed recovered'],
	[{}, ['<1.3', '~1.3', '>2'], 'crossed - recovered'],
	[{}, ['1,25', '1,285', '1,400'], 'crossed - recovered'],
])('with %j, the values %j give: %s', async (rules, values, said) => {
	expect(await saidAfter(watchLimit(rules), ...values)).toBe(said);
});

test.each([
	...['N/A', '', null, '<2', '>1.1', true, '404 Not Found'].map((value) => [[loan(value)]]),
	[[{ Wallet: 'Savings' }]],
	[[{ Wallet: 'Other', 'Health Factor': 9 }]],
	[[{}]],
	[[FAILED]],
	[[{ text: 'Sorry', tables: [], warning: 'No rows', sessionId: 's' }]],
])('%j is no recovery, and is told once if it lasts', async (items) => {
	expect(await saidAfter(watchLimit(), 1.2, items, 1.2, items, items, items, items)).toBe(
		'crossed - - - unreadable - -',
	);
});

test('blindness and its end say how things stand', async () => {
	const watch = watchLimit();
	await saidAfter(watch, 1.2, 'N/A');

	const [blind] = await watch.run([FAILED]);
	const [sighted] = await watch.run([loan(1.25)]);

	expect(textOf('plain', blind)).toMatch(
		/^🔴 Critical\nHealth Factor cannot be read\n.*silence does not mean[^]*Chaos is down\nSavings: missing/,
	);
	expect(textOf('plain', sighted)).toMatch(
		/^🔵 Info\nHealth Factor can be read again\nSavings: 1.25. The warning about being below 1.3 still stands/,
	);
	expect(await saidAfter(watch, '', '', 1.5, '', '')).toBe('- unreadable recovered - unreadable');
});

test('a watch that has never seen a row is blind too, and many rows make one alert', async () => {
	const many = Array.from({ length: 500 }, (_, index) => loan(2, { Wallet: `W${index}` }));

	expect(await saidAfter(watchLimit(), [FAILED], [FAILED], [FAILED], many, [{}], [{}])).toBe(
		'- unreadable - readable - unreadable',
	);
});

test('a column that was never there is an error, and in a test so is one that has gone', async () => {
	const watch = watchLimit();
	const other = [{ Wallet: 'Savings', Score: 2 }];

	expect(await watch.refusal(other)).toMatch(
		/no column "Health Factor". Its columns are "Wallet", "Score"/,
	);
	await watch.run([loan(2)]);
	expect(await watch.refusal(other, { isTest: true })).toContain('no column');
});

test("a model's other words for the columns do not lose the warning", async () => {
	const row = (value) => [
		{ Address: '0x1a1a...1a1a', HF: value, sessionId: 'b' },
		{ Asset: 'ETH', Amount: 2, sessionId: 'b' },
	];

	expect(
		await saidAfter(watchLimit(), [loan(1.2, { Wallet: A, sessionId: 'a' })], row(1.2), row(1.5)),
	).toBe('crossed - recovered');
});

describe('changed settings', () => {
	test.each([
		[{ limit: 1.1 }, [1.2, 1.5, 1.05], '- - crossed'],
		[{ limit: 1.19, margin: 0.05 }, [1.2, 1.18], '- crossed'],
		[{ limit: 1.1 }, [1.6], 'recovered'],
		[{ limit: 1.25 }, [1.2, 1.27, 1.2], '- - crossed'],
		[{ limit: 1.5 }, [1.2, 1.4, 1.5], '- - recovered'],
		[{ condition: 'above' }, [1.2, 1.4], '- crossed'],
		[{ valueColumn: 'Other' }, [[loan(1.2, { Other: 5 })], [loan(9, { Other: 1 })]], '- crossed'],
		[{ options: { keyColumns: 'wallet' } }, [1.2, 1.4], '- recovered'],
	])('%j after a warning at 1.2, then %j: %s', async (changes, values, said) => {
		const watch = watchLimit();
		await watch.run([loan(1.2)]);

		Object.assign(watch.parameters, changes);

		expect(await saidAfter(watch, ...values)).toBe(said);
	});

	test('a raised limit warns of a row that has not moved', async () => {
		const watch = watchLimit();
		await watch.run([loan(1.4)]);
		watch.parameters.limit = 1.5;

		expect(await saidAfter(watch, 1.4)).toBe('crossed');
	});
});

test('a row that is long gone is forgotten, unless its warning stands', async () => {
	const watch = watchLimit();
	watch.step = 20 * DAY;
	await watch.run([loan(2), loan(2, { Wallet: 'Repaid' }), loan(1, { Wallet: 'Low' })]);

	await saidAfter(watch, 2, 2, 2);

	expect(watch.store.slots.get('memory').match(/Repaid|Low/g)).toEqual(['Low']);
});

test('crossings and resolutions take turns, and each rests on a value that was read', async () => {
	const value = fc.constantFrom(1, 1.29, 1.3, 1.34, 1.35, 2, 'N/A', [FAILED], [{}]);
	const property = fc.asyncProperty(fc.array(value, { maxLength: 15 }), async (values) => {
		const watch = watchLimit({ margin: 0.05 });
		let isOpen = false;
		for (const each of values) {
			const said = await saidAfter(watch, each);
			const isNumber = typeof each === 'number';
			expect([said.includes('crossed'), said.includes('recovered')]).toEqual([
				isNumber && !isOpen && each < 1.3,
				isNumber && isOpen && each >= 1.35,
			]);
			if (/crossed|recovered/.test(said)) isOpen = !isOpen;
		}
	});
	await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 300 });
});
