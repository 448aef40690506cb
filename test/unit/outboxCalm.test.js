const { explain } = require('../../nodes/shared/failure');
const { answerOf } = require('../support/messages');
const { HOUR, MINUTE, Timeline, alert, rulesOf } = require('../support/timeline');

const api = (status, severity = 'critical') =>
	alert('API is down', { key: 'api', status, severity });
const bannersOf = ({ texts }) => texts.map((text) => text.split('\n')[0]);

describe('with a cooldown', () => {
	const cooling = () => new Timeline({ cooldownMinutes: 10 });

	test('a monitor that flaps gives the problem, then one summary', () => {
		const line = cooling();
		for (let flap = 0; flap < 4; flap++) {
			line.arrive(api('triggered')).pass(MINUTE).restart().arrive(api('resolved')).pass(MINUTE);
		}
		line.pass(HOUR);
		expect(bannersOf(line)).toEqual(['🔴 Critical', '✅ Resolved']);
		expect(line.seconds).toEqual([0, 17 * 60]);
		expect(line.texts[1]).toContain('It came and went 4 times.');
	});

	test('repeats wait, and are counted', () => {
		const line = cooling();
		for (let repeat = 0; repeat < 4; repeat++) line.arrive(api('triggered')).pass(MINUTE);
		expect(line.pass(HOUR).seconds).toEqual([0, 600]);
		expect(line.texts[1]).toContain('Reported 3 times, first on 10 Jun 2026, 12:01 CEST.');
	});

	test.each([
		['another problem', [api('triggered')], alert('Disk', { key: 'disk' })],
		['a worse severity', [api('triggered', 'warning')], api('triggered', 'error')],
		['a problem that is back', [api('triggered'), api('resolved')], api('triggered', 'info')],
		['an answer', [api('triggered')], answerOf('Hi')],
	])('%s goes at once', (_, before, news) => {
		const line = cooling();
		for (const each of before)
			line.arrive(each).pass(each.status === 'resolved' ? 11 * MINUTE : 5000);
		expect(line.sent).toHaveLength(before.length);
		expect(line.arrive(news).sent).toHaveLength(before.length + 1);
	});

	test('a problem that is open again when the cooldown ends is told as open', () => {
		const line = cooling()
			.arrive(api('triggered'))
			.arrive(api('resolved'))
			.arrive(api('triggered'));
		expect(line.pass(HOUR).texts[1]).toMatch(/^🔴 Critical.*It ended and came back once\./s);
	});
});

test('with neither, every change is told', () => {
	const line = new Timeline({}, '2026-06-10T03:00:00+02:00');
	for (const status of ['triggered', 'resolved', 'triggered'])
		line.arrive(api(status, 'info')).pass(5000);
	expect(line.seconds).toEqual([0, 5, 10]);
});

describe('in quiet hours', () => {
	const night = (options) =>
		new Timeline({ quietFrom: '10pm', quietUntil: '7', ...options }, '2026-06-10T23:00:00+02:00');

	test('urgent alerts and their resolutions go at once, and the rest as one digest', () => {
		const line = night().arrive(alert('Mild', { key: 'mild', severity: 'warning' }));
		line.arrive(api('triggered')).pass(HOUR).restart().arrive(api('resolved', 'info')).pass(HOUR);
		line.arrive(alert('Mild', { key: 'mild', severity: 'unknown', status: 'resolved' }));
		line.arrive(alert('Note', { severity: 'info' })).pass(12 * HOUR);

		expect(bannersOf(line)).toEqual(['🔴 Critical', '✅ Resolved', '2 alerts: 1 info, 1 resolved']);
		expect(line.seconds).toEqual([0, 3600, 8 * 3600]);
	});

	test.each([
		[undefined, ['critical', 'error', 'unknown']],
		[['warning'], ['warning']],
		[[], []],
	])('the urgent severities %j let %j through', (urgentSeverities, expected) => {
		const passes = (severity) =>
			night({ urgentSeverities }).arrive(alert('A', { severity })).sent.length;
		expect(['critical', 'error', 'warning', 'unknown', 'info'].filter(passes)).toEqual(expected);
	});

	test('rows wait, but not a failed step or the answer about an urgent alert', () => {
		expect(night().arrive({ symbol: 'ETH' }).sent).toEqual([]);
		expect(night().arrive({ error: 'It broke' }).sent).toHaveLength(1);
		expect(night().arrive(alert('A'), answerOf('Because')).texts[0]).toContain('Because');
	});

	test.each([
		['clocks go forward', '22:00', '7', '2026-03-28T23:00+01:00', '2026-03-29T07:00+02:00'],
		['clocks go back', '22:00', '7', '2026-10-24T23:00+02:00', '2026-10-25T07:00+01:00'],
		['their end is skipped', '22:00', '2:30', '2026-03-28T23:00+01:00', '2026-03-29T03:00+02:00'],
		['their end is repeated', '22:00', '2:30', '2026-10-25T02:10+01:00', '2026-10-25T02:10+01:00'],
		['their start is repeated', '2:30', '7', '2026-10-25T02:10+01:00', '2026-10-25T07:00+01:00'],
		['they lie in the day', '9', '17:00', '2026-06-10T09:00+02:00', '2026-06-10T17:00+02:00'],
		['they have not begun', '22:00', '7', '2026-06-10T21:59+02:00', '2026-06-10T21:59+02:00'],
	])('an alert comes on time when %s', (_, quietFrom, quietUntil, start, end) => {
		const line = new Timeline({ quietFrom, quietUntil }, start);
		line.arrive(alert('A', { severity: 'info' })).pass(24 * HOUR);
		expect(line.sent.map(({ at }) => at)).toEqual([Date.parse(end)]);
	});
});

describe('the options', () => {
	test.each([
		['22:00', 1320],
		['10pm', 1320],
		[' 10:30 P.M. ', 1350],
		['22.15', 1335],
		['22h', 1320],
		[7, 420],
		['07:00:00', 420],
		['12am', 0],
		['12pm', 720],
		['24:00', 0],
		['Midnight', 0],
	])('read the time %j', (quietUntil, minute) => {
		expect(rulesOf({ quietFrom: '23:59', quietUntil }).quietHours.until).toBe(minute);
	});

	const unclear = ['25', '7:60', '13pm', '0am', '730', '7.5', 'evening', '22:00 UTC', '22-7'];
	test.each([
		...unclear.map((quietUntil) => [
			{ quietFrom: '22:00', quietUntil },
			`'Quiet Until' is not a clear time of day. Got "${quietUntil}"`,
		]),
		[{ quietFrom: '10', quietUntil: '7' }, "'Quiet From' could be morning or evening"],
		[{ quietFrom: '22:00' }, "'Quiet Until' is missing"],
		[{ quietUntil: '7' }, "'Quiet From' is missing"],
		[{ quietFrom: '7am', quietUntil: '7' }, "'Quiet Until' is the same time"],
		[{ cooldownMinutes: -1 }, "'Cooldown (Minutes)' must not be negative"],
		[{ cooldownMinutes: '={{ 5 }}' }, "'Cooldown (Minutes)' cannot be an expression"],
		[{ giveUpHours: 0 }, "'Give Up After (Hours)' must be more than 0"],
		[{ urgentSeverities: ['dire'] }, "'Urgent Severities' is not one of the choices"],
	])('refuse %j', (options, words) => {
		let said = '';
		try {
			rulesOf(options);
		} catch (error) {
			said = `${error.message}. ${explain(error, [])}`;
		}
		expect(said).toContain(words);
	});
});
