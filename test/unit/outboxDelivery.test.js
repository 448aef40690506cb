const { parseAsTelegram, foundByTelegram } = require('../../simulator/channels/telegram');
const { answerOf, partsOf } = require('../support/messages');
const { HOUR, MINUTE, SECOND, Timeline, alert } = require('../support/timeline');

const DOWN = () => ({ cause: 'down' });
const UP = () => undefined;
const BAD_TEXT = { cause: 'text', fingerprint: 'a' };

const named = (count, more) =>
	Array.from({ length: count }, (_, index) => alert(`Alert-${index}-`, more));
const timesIn = (texts, word) => texts.join('\n').split(word).length - 1;
const at = (time) => ({ occurredAt: `2026-06-10T${time}:00+02:00` });
const api = (status, more) => alert('API is down', { key: 'api', status, ...more });

describe.each(['telegram', 'slack', 'discord', 'email', 'plain'])('for %s', (channel) => {
	test.each([
		['an alert', [require('../../examples/sample-alert.json')]],
		['three alerts', ['info', 'critical', 'error'].map((severity) => alert('A', { severity }))],
		['an alert with its answer', [{ ...alert('A'), ...answerOf('It *fell*.') }]],
		['an alert and an answer', [answerOf('It *fell*.'), alert('A')]],
		['rows', [1, 2].map((quantity) => ({ symbol: 'ETH', quantity }))],
		['a long answer', [answerOf('word '.repeat(3000))]],
		['a failed step', [{ error: 'It broke' }]],
	])('%s reads as Chaos Message writes it', (_, items) => {
		const { sent } = new Timeline({ channel }).arrive(...items).pass(MINUTE);
		expect(sent).toMatchObject(partsOf(channel, items));
	});
});

describe('an outage', () => {
	test.each([
		[2 * MINUTE, 26 * SECOND, 7],
		[HOUR, 281 * SECOND, 32],
		[23 * HOUR, 281 * SECOND, 315],
	])('of %i ms ends in one digest within %i ms, after at most %i tries', (length, late, tries) => {
		const line = Object.assign(new Timeline(), { chat: DOWN });
		line
			.arrive(alert('Low', { severity: 'info' }))
			.arrive(alert('Bad'))
			.pass(length);
		expect(line.tries.length).toBeLessThanOrEqual(tries);

		Object.assign(line, { chat: UP }).pass(late);

		expect(line.texts).toEqual([expect.stringMatching(/^2 alerts: 1 critical, 1 info.*Bad.*Low/s)]);
		expect(line.texts[0]).toContain('Received 10 Jun 2026, 12:00 CEST');
		expect(line.stored.entries.size).toBe(0);
	});

	test('waits as long as the chat asks, also across a restart and for new alerts', () => {
		const line = new Timeline();
		line.chat = () => (line.tries.length === 0 ? { cause: 'busy', waitMs: 600_000 } : undefined);
		line.arrive(alert('A')).pass(MINUTE).restart().arrive(alert('B')).pass(HOUR);
		expect(line.seconds).toEqual([600.2]);
		expect(line.tries).toHaveLength(2);
	});

	test('gives up aloud after a failed try, and the next message says how many', () => {
		const line = Object.assign(new Timeline({ giveUpHours: 1 }), { chat: DOWN });
		line.arrive(alert('A'), alert('B'), answerOf('Hi')).pass(HOUR - 1);
		expect(line.givenUp).toEqual([]);
		line.arrive(alert('C')).pass(5 * MINUTE);
		expect(line.givenUp).toHaveLength(3);

		Object.assign(line.restart(), { chat: UP }).pass(5 * MINUTE);
		line.arrive(alert('D'));

		expect(line.texts[0]).toContain('many tries: 2 alerts and 1 other message.');
		expect(line.texts[1]).not.toContain('Given up');
	});

	test('gives up nothing for the time that n8n was off', () => {
		const line = new Timeline().add([alert('A')]);
		line.now += 100 * HOUR;
		line.chat = () => (line.tries.length < 3 ? DOWN() : undefined);
		expect(line.restart().pass(MINUTE).texts).toEqual([expect.stringContaining('4.2 days')]);
	});
});

describe('a long digest', () => {
	test.each(['telegram', 'discord', 'email'])('names each of 200 once on %s', (channel) => {
		const line = new Timeline({ channel });
		line.chat = () => (line.tries.length % 3 === 1 ? DOWN() : undefined);
		line.arrive(...named(199, { severity: 'warning' }), alert('Alert-199-')).pass(HOUR);

		expect(named(200).filter(({ headline }) => timesIn(line.texts, headline) !== 1)).toEqual([]);
		expect(line.texts[0]).toMatch(/Critical\s+\**Alert-199-.*Alert-0-.*\d+ more to follow/s);
		expect(line.sent.flatMap(({ alertIds }) => alertIds)).toHaveLength(200);
	});

	test('sends no part of a long answer twice, and lets a critical alert come between', () => {
		const line = new Timeline({ channel: 'discord' });
		line.chat = () => (line.tries.length === 1 ? DOWN() : undefined);
		line.arrive(answerOf('word '.repeat(1000))).pass(3 * SECOND);
		line.restart().arrive(alert('A')).pass(MINUTE);
		expect(line.texts.map((text) => text.split('\n')[0])).toEqual([
			'(1/3)',
			'🔴 Critical',
			'(2/3)',
			'(3/3)',
		]);
	});

	test('keeps to the pace', () => {
		const line = new Timeline({ channel: 'discord' }).arrive(alert('A')).arrive(alert('B'));
		expect(line.arrive(alert('C')).pass(MINUTE).seconds).toEqual([0, 2]);
	});
});

describe('a refused text', () => {
	const refusing = (pattern) =>
		Object.assign(new Timeline({ channel: 'telegram' }), {
			chat: ({ text }) => (pattern.test(text) ? BAD_TEXT : undefined),
		});
	const odd = alert('Odd one', { summary: 'See https://bad.example/x or @someone for 1,250 ETH' });

	test.each([
		['a link', /bad\.example/, /Odd one.*1,250 ETH/s],
		['a word in its summary', /ETH/, /Critical\nOdd one\n.*refused the full text/s],
		['its headline', /Odd/, /Critical\n10 Jun.*refused the full text/s],
	])('for %s goes last in a bare form, and the others arrive once', (_, pattern, form) => {
		const line = refusing(pattern);
		line.arrive(...named(10), odd, alert('Alert-10-')).pass(20 * SECOND);

		expect(named(11).map(({ headline }) => timesIn(line.texts, headline))).toEqual(
			Array(11).fill(1),
		);
		expect(line.texts.at(-1)).toMatch(form);
		expect(line.sent.at(-1).alertIds).toEqual(['Odd one']);
		expect(foundByTelegram(parseAsTelegram(line.texts.at(-1)))).toEqual([]);
	});

	test.each([
		['a wrong token', { cause: 'access' }, 32],
		['an error that looks like a bad text', BAD_TEXT, 50],
		['an error of no known kind', { cause: 'unclear' }, 60],
	])('is told from %s, after which all arrive whole', (_, refusal, tries) => {
		const line = Object.assign(new Timeline(), { chat: () => refusal });
		line.arrive(...named(50, { summary: 'a_b' })).pass(HOUR - MINUTE);
		expect(line.tries.length).toBeLessThanOrEqual(tries);

		Object.assign(line, { chat: UP }).pass(5 * MINUTE);

		expect(timesIn(line.texts, 'a_b')).toBe(50);
		expect(line.sent.length).toBeLessThan(12);
	});

	test('of no known kind holds up no other, and is given up alone', () => {
		const line = new Timeline({ giveUpHours: 1 });
		line.chat = ({ text }) => (text.includes('Odd') ? { cause: 'unclear' } : undefined);
		line.arrive(odd, ...named(3)).pass(3 * MINUTE);
		expect(timesIn(line.texts, 'Alert-')).toBe(3);

		line.pass(30 * MINUTE).arrive(alert('New'));
		expect(line.sent.at(-1)).toMatchObject({ at: line.now, alertIds: ['New'] });
		expect(line.pass(HOUR).givenUp.map(({ items }) => items)).toEqual([[odd]]);
	});
});

test('an item that cannot be written is owned up to, and holds up no other', () => {
	const unwritable = { toJSON: () => ({}), deep: {} };
	for (let level = 0; level < 100_000; level++) unwritable.deep = { deep: unwritable.deep };

	const { texts } = new Timeline().add([unwritable]).arrive(answerOf('Next')).pass(MINUTE);

	expect(texts).toEqual([expect.stringMatching(/could not be written.*in execution 1\./s), 'Next']);
});

describe('the last word', () => {
	test('on a problem that ended while it waited is that it is over', () => {
		const line = Object.assign(new Timeline(), { chat: DOWN });
		line.arrive(api('triggered', at('11:58'))).arrive(api('resolved', at('11:59')));
		expect(Object.assign(line, { chat: UP }).pass(MINUTE).texts).toEqual([
			'✅ Resolved\nAPI is down\n10 Jun 2026, 11:59 CEST\nBefore that: API is down (critical, 10 Jun 2026, 11:58 CEST)',
		]);
	});

	test.each([
		['resolved', 'triggered', '✅ Resolved\nAn older report (critical):'],
		['triggered', 'resolved', '🔴 Critical\nAn older report (ended):'],
	])('stays "%s" when an older "%s" comes after it', (newer, older, start) => {
		const line = new Timeline().arrive(api(newer, at('11:59'))).restart();
		expect(line.arrive(api(older, at('11:58'))).texts[1].slice(0, start.length)).toBe(start);
	});

	test('goes by the order of the executions where alerts have no time', () => {
		const line = new Timeline().add([api('resolved')], { execution: 8 });
		line.add([api('triggered')], { execution: 7 }).pass(MINUTE);
		expect(line.texts).toEqual([expect.stringMatching(/^✅ Resolved/)]);
	});

	test.each([
		['a time years ahead', { occurredAt: '2099-01-01T00:00:00Z' }],
		['a test', { ...at('12:30'), isTest: true }],
	])('is not settled by %s', (_, more) => {
		const line = new Timeline().arrive(api('resolved', more)).pass(MINUTE);
		expect(line.arrive(api('triggered', at('12:01'))).texts[1]).toMatch(/^🔴 Critical\nAPI/);
	});

	test('is not an older alert whose successor was given up', () => {
		const line = Object.assign(new Timeline({ giveUpHours: 1 }), { chat: DOWN });
		line.arrive(api('triggered', at('11:59'))).pass(30 * MINUTE);
		line.arrive(api('resolved', at('11:58'))).pass(40 * MINUTE);
		expect(Object.assign(line, { chat: UP }).pass(HOUR).texts).toEqual([
			expect.stringMatching(/^🔴 Critical\nAn older report \(ended\)/),
		]);
	});
});

describe('unchanged items', () => {
	const items = () => new Timeline({ channel: 'items', giveUpHours: 1 });
	const fieldsOf = ({ sent }) => sent.map((item) => ({ ...item, at: undefined }));

	test('go one at a time, in order, with nothing added', () => {
		const rows = [{ to: '0xabc', text: '*' }, alert('Low', { severity: 'info' }), alert('Bad')];
		expect(fieldsOf(items().arrive(...rows))).toEqual(rows);
	});

	test('of one key go in its order, and an outdated one is marked', () => {
		const [first, second] = [api('triggered', at('11:57')), api('resolved', at('11:59'))];
		const late = api('triggered', at('11:58'));
		expect(fieldsOf(items().arrive(second, first).arrive(late))).toEqual([
			first,
			second,
			{ ...late, isOutdated: true },
		]);
	});

	test('pass one that is refused, which is given up in time', () => {
		const line = Object.assign(items(), { chat: ({ n }) => (n === 1 ? BAD_TEXT : undefined) });
		expect(fieldsOf(line.arrive({ n: 1 }, { n: 2 }))).toEqual([{ n: 2 }]);
		expect(line.pass(2 * HOUR).givenUp).toHaveLength(1);
		expect(line.tries.length).toBeLessThan(40);
		expect(fieldsOf(line.arrive({ n: 3 })).at(-1)).toEqual({ n: 3, givenUp: 1 });
	});
});
