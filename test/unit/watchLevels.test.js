// Limit while it is bad: further limits, reminders and ranges.
const { textOf } = require('../support/messages');
const { HOUR, MINUTE, Timeline } = require('../support/timeline');
const { further, loan, saidAfter, watchLimit } = require('../support/watch');

const LOAN = { severity: 'warning', levels: further([1.15, 'error'], [1.05, 'critical']) };
const PEG = { valueColumn: 'Health Factor', condition: 'outside', limit: 0.99, upperLimit: 1.01 };
const FAILED = [{ error: 'Aave is down' }];

function hourly(parameters) {
	const watch = watchLimit(parameters);
	watch.step = HOUR;
	return watch;
}

const withoutTime = (alert) => textOf('plain', alert).replace(/\n\d+ Jan.*/, '');

test('a loan that sinks and comes back is one problem, told at each level', async () => {
	const watch = hourly({ ...LOAN, margin: 0.05, options: { label: 'Treasury on Aave' } });
	const alerts = [];

	for (const value of [1.6, 1.41234, 1.2534568, 1.2, 1.02, 1.09, 1.12, 1.32, 1.349, 1.4])
		alerts.push(...(await watch.run([{ 'Health Factor': value }])));

	expect(alerts.map(withoutTime)).toEqual([
		'🟡 Warning\nTreasury on Aave: health factor 1.25, below 1.3 (was 1.41)',
		'🔴 Critical\nTreasury on Aave: health factor 1.02, now below 1.05 (was 1.25)',
		'🟠 Error\nTreasury on Aave: health factor has eased to 1.12, still below 1.15 (was 1.02)\nIt is no longer below 1.05.',
		'🟡 Warning\nTreasury on Aave: health factor has eased to 1.32, not yet back at 1.35 (was 1.12)\nIt is no longer below 1.15.',
		'✅ Resolved\nTreasury on Aave: health factor is back at 1.4, no longer below 1.3 (was 1.32)\nThe warning lasted 7 hours.',
	]);
	expect(new Set(alerts.map(({ key }) => key)).size).toBe(1);
	expect(alerts.at(-1).severity).toBe('critical');
});

test.each([
	[LOAN, [1.02, 1.6], 'crossed recovered'],
	[LOAN, [1.2, 1.1, 1.2, 1.1, 1.15], 'crossed worsened eased worsened eased'],
	[{ ...LOAN, margin: 0.05 }, [1.14, 1.16, 1.14, 1.19, 1.2, 1.14], 'crossed - - - eased worsened'],
	[{ levels: further([1.1, 'critical']) }, [1.2, 1.05], 'crossed worsened'],
	[LOAN, [1.2, '<1.2', '<1.2', '<1.2', '<1.05'], 'crossed - unreadable - worsened'],
	[
		{ condition: 'above', limit: '80%', levels: further(['90%', 'critical']) },
		['85%', '95%', '85%', '80%'],
		'crossed worsened eased recovered',
	],
	[PEG, [1, 0.99, 0.98, 1.02, 1.03, 1.01], '- - crossed crossed - recovered'],
	[{ ...PEG, margin: 0.005 }, [1.02, 1.006, 0.992, 0.98, 0.994], 'crossed - recovered crossed -'],
	[
		{ ...PEG, levels: further([0.95, 'critical'], [1.05, 'critical']) },
		[0.98, 0.9, 1.1, 1.02, 0.9, 1],
		'crossed worsened crossed eased crossed recovered',
	],
])('with %j, the values %j give: %s', async (parameters, values, said) => {
	expect(await saidAfter(watchLimit(parameters), ...values)).toBe(said);
});

test.each([
	[{ levels: further([1.5, 'critical']) }, "'Further Limit 1' must be below 1.3"],
	[
		{ levels: further([1.1, 'critical'], [1.1, 'critical']) },
		"'Further Limit 2' must be below 1.1",
	],
	[{ levels: further([1.1, 'warning']) }, "'Further Limit 1' has a milder severity than 1.3"],
	[{ levels: further(['low', 'critical']) }, "'Further Limit 1' is not a clear number"],
	[{ condition: 'above', levels: further([1, 'critical']) }, 'must be above 1.3'],
	[{ ...PEG, upperLimit: 0.9 }, "'Upper Limit' must be above the Lower Limit, 0.99"],
	[{ ...PEG, levels: further([0.995, 'critical']) }, "'Further Limit 1' must be below 0.99"],
	[{ ...PEG, margin: '5%' }, "'Margin' is wider than the range"],
	[{ options: { addUp: true, isPartial: true } }, "'Add Up' needs all rows"],
])('%j is refused', async (parameters, cause) => {
	expect(await watchLimit(parameters).refusal([loan(2)])).toContain(cause);
});

test.each([
	[{ levels: further([1.25, 'critical']) }, [1.2], 'worsened'],
	[{ severity: 'critical', levels: further() }, [1.2], 'worsened'],
	[{ limit: 1.4, levels: further([1.3, 'warning']) }, [1.2, 1.35, 1.4], '- - recovered'],
])('%j after a warning at 1.2, then %j: %s', async (changes, values, said) => {
	const watch = watchLimit(LOAN);
	await watch.run([loan(1.2)]);

	Object.assign(watch.parameters, changes);

	expect(await saidAfter(watch, ...values)).toBe(said);
});

test('where a later node routes by severity, the resolution takes each way that the problem took', async () => {
	const watch = watchLimit(LOAN);
	await saidAfter(watch, 1.2, 1.02);

	const copies = await watch.run([loan(2)], { isRouted: true });

	expect(copies.map(({ severity }) => severity)).toEqual(['critical', 'warning']);
	expect(textOf('plain', ...copies).match(/Resolved/g)).toHaveLength(1);
});

describe('Remind Every', () => {
	const REMINDS = { ...LOAN, options: { remindMinutes: 120 } };

	test("gives today's value and how long it has lasted, counted from the last alert", async () => {
		const watch = hourly(REMINDS);
		expect(await saidAfter(watch, 1.25, 1.24, 1.23, 1.1, 1.1)).toBe(
			'crossed - reminder worsened -',
		);

		expect(withoutTime((await watch.run([loan(1.0712)]))[0])).toBe(
			'🟠 Error\nSavings: health factor 1.07, still below 1.15 (was 1.1)\nReminder. The warning began 5 hours ago.',
		);
		expect(await saidAfter(watch, 2, 2, 2, 2)).toBe('recovered - - -');
	});

	test('keeps the severity of a level while the value is within its margin', async () => {
		const watch = hourly({ ...REMINDS, margin: 0.05 });
		await saidAfter(watch, 1.02, 1.02);

		expect(await watch.run([loan(1.07)])).toMatchObject([
			{
				severity: 'critical',
				headline: 'Savings: health factor 1.07, not yet back at 1.1 (was 1.02)',
			},
		]);
	});

	test('does not skip a run that comes a few seconds early', async () => {
		const watch = hourly({ options: { remindMinutes: 60 } });
		watch.step = HOUR - 5000;

		expect(await saidAfter(watch, 1.2, 1.2, 1.2)).toBe('crossed reminder reminder');
	});

	test('repeats that the value cannot be read, at the worst severity', async () => {
		const watch = hourly(REMINDS);
		expect(await saidAfter(watch, 1.25, FAILED, FAILED, FAILED)).toBe('crossed - unreadable -');

		expect(withoutTime((await watch.run(FAILED))[0]).split('\n')).toEqual([
			'🔴 Critical',
			'Health factor still cannot be read, after 3 hours',
			'Until it can, silence does not mean that all is well.',
			'A step failed: Aave is down',
			'Savings: missing, last read as 1.25, with a warning open',
		]);
		expect(await watch.run([loan(1.2)])).toMatchObject([
			{ event: 'limit.reminder', severity: 'warning' },
		]);
	});
});

describe('through an Outbox', () => {
	async function play(timeline, values, parameters) {
		const watch = watchLimit({ ...LOAN, options: { remindMinutes: 30 }, ...parameters });
		watch.step = 30 * MINUTE;
		watch.now = timeline.now - watch.step;
		for (const value of values) {
			timeline.arrive(...(await watch.run(Array.isArray(value) ? value : [loan(value)])));
			timeline.pass(watch.step);
		}
		return timeline;
	}
	const firstLines = ({ texts }) => texts.map((text) => text.split('\n')[1]);

	test('a cooldown holds no reminder, no worse level and no jump across a range', async () => {
		const cooled = () => new Timeline({ cooldownMinutes: 600 });
		const same = { severity: 'critical', levels: further([1.1, 'critical']) };

		expect((await play(cooled(), [1.25, 1.24, 1.05], same)).seconds).toEqual([0, 1800, 3600]);
		expect((await play(cooled(), [0.9, 1.1], { ...PEG, levels: {} })).seconds).toEqual([0, 1800]);
		expect(firstLines(await play(cooled(), [FAILED, FAILED, FAILED]))).toEqual([
			'Health factor cannot be read',
			'Health factor still cannot be read, after 1 hour',
		]);
	});

	async function afterOutage(options, values) {
		const timeline = new Timeline(options);
		timeline.chat = () => ({ cause: 'busy', waitMs: 10 * MINUTE });
		await play(timeline, values);
		timeline.chat = () => undefined;
		return timeline.restart().pass(HOUR);
	}

	test('after an outage the reader gets the newest reminder, and a line for each step before it', async () => {
		const { texts, stored } = await afterOutage({}, [1.25, 1.24, 1.23, 1.04, 1.03, 1.02]);

		expect(texts).toHaveLength(1);
		expect(texts[0].match(/health factor [\d.]+/g)).toEqual(
			['1.02', '1.25', '1.04'].map((value) => `health factor ${value}`),
		);
		expect(texts[0]).toMatch(/^🔴 Critical\nSavings: health factor 1.02, still below 1.05/);
		expect(stored.entries.size).toBe(0);
	});

	test('after an outage, reminders of a problem that has ended are left out', async () => {
		const { texts } = await afterOutage({}, [1.25, 1.24, 1.23, 1.6]);

		expect(texts).toEqual([expect.stringMatching(/^✅ Resolved/)]);
		expect(texts[0]).not.toContain('still below');
	});

	test('when quiet hours end, the reader gets the newest reminder and not the pile', async () => {
		const timeline = new Timeline({ quietFrom: '11:00', quietUntil: '15:00' });

		const { texts, seconds } = (await play(timeline, [1.25, 1.24, 1.23, 1.22])).pass(2 * HOUR);

		expect(seconds).toEqual([3 * 3600]);
		expect(texts[0].match(/health factor [\d.]+/g)).toEqual([
			'health factor 1.22',
			'health factor 1.25',
		]);
	});

	test('as unchanged items, only the newest reminder is sent too', async () => {
		const { sent, stored } = await afterOutage({ channel: 'items' }, [1.25, 1.24, 1.23, 1.22]);

		expect(sent.map(({ payload }) => payload.value)).toEqual([1.25, 1.22]);
		expect(stored.entries.size).toBe(0);
	});
});
