// Limit's alerts, judged by the true value.
const { fc, forAllAsync } = require('../support/property');
const { further, loan, watchLimit } = require('../support/watch');

describe('a true value that walks at random, in changing spellings and under changing names', () => {
	const LIMITS = [1.3, 1.15, 1.05];
	const SEVERITY = [undefined, 'warning', 'error', 'critical'];
	const depthOf = (value) => LIMITS.filter((limit) => value < limit).length;

	const SPELLINGS = [
		(value) => value,
		(value) => value.toFixed(2),
		(value) => value.toFixed(3),
		(value) => value.toFixed(2).replace('.', ','),
		(value) => value.toFixed(3).replace('.', ','),
		(value) => `${Math.round(value * 100)}%`,
		(value) => `**${value}x** ⚠️`,
		(value) => value.toExponential(),
	];
	const GAPS = [[{ error: 'Down' }], [{}], [{ Protocol: 'Aave', HF: 'N/A', sessionId: 's' }]];
	const run = fc.record({
		step: fc.integer({ min: -25, max: 25 }),
		spell: fc.constantFrom(...SPELLINGS),
		header: fc.constantFrom('Health Factor', 'HF', 'health_factor'),
		names: fc.constantFrom(
			{ Protocol: 'Aave', Wallet: 'Main' },
			{ Platform: '**AAVE**', Account: 'main' },
			{ Protocol: 'Aave V3', Wallet: 'Main' },
			{ Wallet: 'Main' },
			{ Wallet: 'Main', Lender: 'Aave' },
		),
		gap: fc.constantFrom(...GAPS),
		isGap: fc.constantFrom(false, false, false, true),
	});

	const settings = fc.record({
		margin: fc.constantFrom('', 0.05),
		options: fc.constantFrom({}, { remindMinutes: 2 * 24 * 60 }),
	});

	test('is never called resolved past a limit, and each fall is told', () =>
		forAllAsync(
			fc.tuple(settings, fc.array(run, { maxLength: 25, size: 'max' })),
			async ([more, runs]) => {
				const watch = watchLimit({
					severity: 'warning',
					levels: further([1.15, 'error'], [1.05, 'critical']),
					...more,
				});
				let cents = 140;
				/** The level of the last alert about the value, as a reader who knows of one loan takes it. */
				let heard = 0;
				let [gapsInARow, isToldBlind] = [0, false];
				for (const { step, spell, header, names, gap, isGap } of runs) {
					cents = Math.min(Math.max(cents + step, 100), 170);
					const depth = depthOf(cents / 100);
					const items = (isGap && gap) || [
						{ ...names, [header]: spell(cents / 100), sessionId: 's' },
					];
					gapsInARow = items === gap ? gapsInARow + 1 : 0;

					for (const { event, status, severity, payload } of await watch.run(items)) {
						if (event === 'limit.unreadable') isToldBlind = true;
						if (!('limit' in payload)) continue;
						heard = status === 'resolved' ? 0 : SEVERITY.indexOf(severity);
						expect(heard).toBeGreaterThanOrEqual(depth);
					}
					if (gapsInARow === 0) expect(heard).toBeGreaterThanOrEqual(depth);
					if (gapsInARow > 1) expect(isToldBlind).toBe(true);
				}
			},
		));

	test('resolves nothing by the value of another loan', () => {
		const visit = fc.tuple(
			fc.constantFrom('Aave', 'Spark'),
			fc.integer({ min: 100, max: 160 }),
			fc.constantFrom(...SPELLINGS),
		);
		const story = fc.tuple(
			fc.constantFrom('Venue', 'Lender'),
			fc.array(visit, { maxLength: 20, size: 'max' }),
		);
		return forAllAsync(story, async ([column, visits]) => {
			const watch = watchLimit();
			const open = new Map();
			for (const [lender, cents, spell] of visits) {
				const alerts = await watch.run([loan(spell(cents / 100), { [column]: lender })]);
				for (const { event, key } of alerts) {
					if (event === 'limit.crossed') open.set(lender, key);
					if (event !== 'limit.recovered') continue;
					expect([key, cents >= 130]).toEqual([open.get(lender), true]);
					open.delete(lender);
				}
				expect(open.has(lender)).toBe(cents < 130);
			}
		});
	});
});
