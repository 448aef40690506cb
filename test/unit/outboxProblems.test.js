// Which alerts the Outbox treats as one problem.
const { cooldownInWords } = require('../../nodes/ChaosOutbox/rules/cooldownInWords');
const { itemsToStore } = require('../../nodes/ChaosOutbox/rules/input');
const sampleAlert = require('../../examples/sample-alert.json');
const { HOUR, MINUTE, Timeline, alert, rulesOf } = require('../support/timeline');

const DOWN = () => ({ cause: 'down' });
const UP = () => undefined;

const disk = (host, status, severity = 'critical') => ({
	title: 'Disk almost full',
	host,
	status,
	severity,
});
const saidIn = ({ texts }) =>
	texts.map((text) =>
		[...text.matchAll(/^(\S+ (?:Resolved|Critical|Warning).*)[^]*?(\w+-1)/gm)].map(([, ...said]) =>
			said.join(' '),
		),
	);

describe('with only a title in common', () => {
	test('one host that recovers does not end the problem of another', () => {
		const line = new Timeline().arrive(
			disk('web-1', 'firing'),
			disk('db-1', 'firing', 'warning'),
			disk('web-1', 'resolved'),
			disk('app-1', 'firing'),
		);

		expect(saidIn(line)).toEqual([
			['🔴 Critical web-1', '🟡 Warning db-1', '✅ Resolved web-1', '🔴 Critical app-1'],
		]);
	});

	test('a cooldown holds back an exact repeat, and nothing else', () => {
		const line = new Timeline({ cooldownMinutes: 10 });
		for (const host of ['web-1', 'db-1', 'db-1', 'db-1'])
			line.arrive(disk(host, 'firing')).pass(MINUTE).restart();

		expect(line.pass(HOUR).seconds).toEqual([0, 60, 660]);
		expect(line.texts[2]).toContain('Reported 2 times');
	});

	test('the same body after another is no repeat', () => {
		const line = new Timeline({ cooldownMinutes: 10 });
		for (const status of ['firing', 'resolved', 'firing'])
			line.arrive(disk('web-1', status)).pass(MINUTE);

		expect(line.seconds).toEqual([0, 60, 120]);
	});

	test('an urgent alert at night takes the earlier ones along, and its end follows at once', () => {
		const line = new Timeline({ quietFrom: '10pm', quietUntil: '7' }, '2026-06-10T23:00:00+02:00');
		line.arrive(disk('web-1', 'firing', 'warning')).pass(MINUTE);
		line.arrive(disk('web-1', 'firing')).pass(MINUTE);
		line.arrive(disk('web-1', 'resolved', 'info')).pass(12 * HOUR);

		expect(saidIn(line)).toEqual([
			['🟡 Warning web-1', '🔴 Critical web-1'],
			['✅ Resolved web-1'],
		]);
		expect(line.seconds).toEqual([60, 120]);
	});

	test('a text that is refused keeps its place', () => {
		const line = new Timeline();
		line.chat = ({ text }) => (text.includes('a_b') ? { cause: 'text' } : undefined);
		line
			.arrive({ ...disk('web-1', 'firing'), description: 'a_b' }, disk('web-1', 'resolved'))
			.pass(MINUTE);

		expect(saidIn(line)).toEqual([['🔴 Critical web-1'], ['✅ Resolved web-1']]);
	});

	test('one that a later alert has passed says that it may be out of date', () => {
		const line = new Timeline().add([disk('web-1', 'resolved')], { execution: 8 }).pass(2000);
		line.add([disk('web-1', 'firing')], { execution: 7 }).pass(MINUTE);

		expect(line.texts[1]).toMatch(/^🔴 Critical · Late\n.*may be out of date/);
	});
});

describe('a resolution that comes by two severities', () => {
	const ended = (key) =>
		['critical', 'warning'].map((severity) => alert('Shop', { key, severity, status: 'resolved' }));

	test.each([
		['a known key', ended('shop')],
		[
			'a guessed key',
			ended(null).map((each) => ({ ...each, sender: 'custom', payload: { title: 'Shop' } })),
		],
	])('is sent once with %s, together or one after the other', (_, [first, copy]) => {
		const together = new Timeline().arrive(first, copy);
		const inTurn = new Timeline()
			.add([first], { execution: 1 })
			.pass(0)
			.add([copy], { execution: 1 });

		for (const line of [together, inTurn])
			expect(line.pass(MINUTE).texts).toEqual([expect.stringMatching(/^✅ Resolved\nShop$/)]);
	});
});

describe('a long alert', () => {
	const long = (summary) => alert('Long', { summary, details: [{ label: 'Host', value: 'db-1' }] });

	test.each([
		['one line', 'word '.repeat(40_000)],
		['many lines', 'A line of a log\n'.repeat(12_500)],
	])('of %s takes a few parts, and says what is left out and where', (_, summary) => {
		const line = new Timeline({ channel: 'telegram' })
			.arrive(long(summary))
			.arrive(alert('Next'))
			.pass(MINUTE);

		expect(line.texts.length).toBeLessThanOrEqual(5);
		expect(line.texts.join()).toMatch(
			/192,\d{3} characters left out here. It is in n8n, in execution 1\..*Host: db-1.*Next/s,
		);
	});

	test('with a very long answer lets a later alert go first', () => {
		const line = new Timeline({ channel: 'discord' });
		line
			.arrive({ ...alert('A'), text: 'word '.repeat(20_000), sessionId: 's', followUps: [] })
			.arrive(alert('Next', { severity: 'info' }))
			.pass(HOUR);

		expect(line.texts.length).toBeGreaterThan(50);
		expect(line.texts.findIndex((text) => text.includes('Next'))).toBe(6);
	});

	test('in plain text is split at the length that the user set', () => {
		const line = new Timeline({ maxLength: 1600 });
		line.chat = ({ text }) => (text.length > 1600 ? { cause: 'text' } : undefined);
		line.arrive(long('word '.repeat(400))).pass(MINUTE);

		expect(line.tries).toHaveLength(line.texts.length);
		expect(line.texts.join().match(/word/g)).toHaveLength(400);
	});
});

describe('unchanged items', () => {
	const five = [1, 2, 3, 4, 5].map((n) => ({ n }));
	const items = () => new Timeline({ channel: 'items', giveUpHours: 1 });
	const numbersIn = (list) => list.map(({ n }) => n);

	test.each([
		['500', { cause: 'down', mayBeOfOneItem: true }, 20],
		['403', { cause: 'access', mayBeOfOneItem: true }, 20],
		['504', { cause: 'down' }, 140],
		['429', { cause: 'busy' }, 220],
	])('pass a first one that always gets %s, which alone is given up', (_, refusal, seconds) => {
		const line = Object.assign(items(), { chat: ({ n }) => (n === 1 ? refusal : undefined) });
		line.arrive(...five).pass(2 * HOUR);

		expect(numbersIn(line.sent)).toEqual([2, 3, 4, 5]);
		expect(line.seconds.at(-1)).toBeLessThanOrEqual(seconds);
		expect(numbersIn(line.givenUp.flatMap((body) => body.items))).toEqual([1]);
	});

	test('keep their order after a long outage, but for the one that found its end', () => {
		const line = Object.assign(items(), { chat: DOWN });
		line.arrive(...five).pass(30 * MINUTE);
		expect(line.tries.length).toBeLessThan(30);

		const [first, ...rest] = numbersIn(Object.assign(line, { chat: UP }).pass(5 * MINUTE).sent);

		expect(rest).toEqual(numbersIn(five).filter((n) => n !== first));
	});

	test('are not given up untried', () => {
		const line = Object.assign(items(), { chat: DOWN });
		line.arrive(...Array.from({ length: 200 }, (_, n) => ({ n }))).pass(2 * HOUR);

		const givenUp = numbersIn(line.givenUp.flatMap((body) => body.items));
		expect(givenUp.length).toBeGreaterThan(10);
		expect(numbersIn(line.tries)).toEqual(expect.arrayContaining(givenUp));
	});
});

test('errors that differ each time are one outage', () => {
	const line = new Timeline();
	line.chat = () => ({ cause: 'text', fingerprint: `request ${line.tries.length}` });
	line
		.arrive(...Array.from({ length: 50 }, (_, index) => alert(`Alert ${index}`)))
		.pass(HOUR - MINUTE);

	expect(line.tries.length).toBeLessThan(70);
});

test.each([
	['a guessed key', disk('web-1', 'firing'), "'Key Fields' to the fields that name it"],
	['an alert from Chaos', sampleAlert, "'Key Fields' to subscriptionId"],
	['no key', { headline: 'A', severity: 'info' }, "Give it a field 'key'"],
	['rows', { symbol: 'ETH' }, 'only alerts'],
	['a known key', alert('A', { key: 'api' }), null],
])('a test warns of a cooldown with %s', (_, json, words) => {
	const input = [{ json, address: { to: null, title: null } }];
	const [{ item }] = itemsToStore(input, { run: '1', execution: 1 }, false);

	expect(cooldownInWords([item], rulesOf({ cooldownMinutes: 5 })) ?? null).toEqual(
		words && expect.stringContaining(words),
	);
	expect(cooldownInWords([item], rulesOf())).toBeUndefined();
});
