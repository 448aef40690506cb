const {
	HEARTBEAT,
	INBOX,
	REVOKED,
	WATCH,
	headlinesOf,
	keepChecking,
	outboxWith,
} = require('../support/sources');
const { HOUR, MINUTE, alert, rulesOf } = require('../support/timeline');

const BLIND = '🟠 Error | "Chaos Alert" cannot read the Chaos inbox';
const BACK = '✅ Resolved | "Chaos Alert" is checking again';
const STOPPED = '🟠 Error | "Health Factor" has stopped checking';

const withSources = (outbox, ...sources) => (outbox.layout = { ...outbox.layout, sources });

describe('a blind source', () => {
	test('is told once with its cause and since when, and once when it works again', async () => {
		const outbox = outboxWith([INBOX], { silenceMinutes: 10 });
		await keepChecking(outbox, INBOX, 6);

		await keepChecking(outbox, INBOX, 8, REVOKED);
		expect(outbox.texts).toEqual([]);
		await keepChecking(outbox, INBOX, 112, REVOKED);
		await keepChecking(outbox, INBOX, 30);

		expect(outbox.texts.map((text) => text.split('\n'))).toEqual([
			[
				'🟠 Error',
				'"Chaos Alert" cannot read the Chaos inbox',
				'Chaos refused the API key (401).',
				'Until this is mended, silence does not mean that all is well.',
				'Last good check: 10 Jun 2026, 12:05 CEST',
				'Workflow: Alerts',
				'10 Jun 2026, 12:15 CEST',
			],
			[
				'✅ Resolved',
				'"Chaos Alert" is checking again',
				'It had seen nothing since: 10 Jun 2026, 12:05 CEST',
				'Workflow: Alerts',
				'10 Jun 2026, 14:06 CEST',
			],
		]);
		expect(outbox.questions).toBe(0);
	});

	test('passes quiet hours in which nothing is urgent, and a cooldown', async () => {
		const calm = {
			quietFrom: '11am',
			quietUntil: '18:00',
			urgentSeverities: [],
			cooldownMinutes: 300,
		};
		const outbox = outboxWith([INBOX], { silenceMinutes: 5, ...calm });

		for (const seen of [REVOKED, {}, REVOKED]) await keepChecking(outbox, INBOX, 7, seen);

		expect(headlinesOf(outbox)).toEqual([BLIND, BACK, BLIND]);
	});

	test.each([
		['version 1.1, after 15 minutes', {}, {}, [BLIND]],
		['not by version 1', { typeVersion: 1 }, {}, []],
		['not by an Outbox that follows another', {}, { isSecond: true }, []],
	])('with no option, a failing Inbox Trigger is told: %s', async (_, options, layout, told) => {
		const outbox = outboxWith([INBOX, WATCH], options, layout);
		await outbox.check(INBOX);
		await outbox.pass(HOUR);

		await keepChecking(outbox, INBOX, 14, REVOKED);
		expect(outbox.texts).toEqual([]);
		await keepChecking(outbox, INBOX, 2, REVOKED);

		expect(headlinesOf(outbox)).toEqual(told);
	});

	test('is still told after an outage of the chat in which the notice was given up', async () => {
		const outbox = outboxWith([INBOX], { silenceMinutes: 5, giveUpHours: 0.5 });
		outbox.chat = () => ({ cause: 'down' });
		await keepChecking(outbox, INBOX, 50, REVOKED);

		outbox.chat = () => undefined;
		await keepChecking(outbox, INBOX, 10, REVOKED);

		expect([outbox.givenUp.length, headlinesOf(outbox)]).toEqual([1, [BLIND]]);
	});

	test('a Watch that no longer runs names the nodes before it', async () => {
		const outbox = outboxWith([WATCH], { silenceMinutes: 15 });
		await keepChecking(outbox, WATCH, 30, {}, 5);

		await outbox.pass(HOUR);

		expect(headlinesOf(outbox)).toEqual([STOPPED]);
		expect(outbox.texts[0]).toContain('so "Every 5 Minutes" or "Ask Aave" has stopped, fails');
	});

	test('a schedule that was deactivated after publishing is named as the cause', async () => {
		const outbox = outboxWith([WATCH], { silenceMinutes: 15 });
		await outbox.check(WATCH);

		withSources(outbox, { ...WATCH, before: [{ name: 'Every 5 Minutes', isOff: true }] });
		await outbox.pass(20 * MINUTE);

		expect(outbox.texts).toEqual([
			expect.stringContaining('Deactivated before it: "Every 5 Minutes".'),
		]);
	});

	test("is not told again after Watch's own word, until that has ended", async () => {
		const outbox = outboxWith([WATCH], { silenceMinutes: 15, ...HEARTBEAT });
		const own = { sender: 'chaosWatch', key: 'chaosWatch:own' };
		await keepChecking(outbox, WATCH, 5);
		await outbox.takeIn([alert('Cannot be read', own)]);

		await keepChecking(outbox, WATCH, 30, { cause: 'No rows came', ownAlertKey: own.key });
		expect(outbox.texts).toHaveLength(1);
		expect(outbox.clock.now() - outbox.heartbeats.at(-1)).toBeGreaterThan(15 * MINUTE);
		await outbox.takeIn([alert('Can be read', { ...own, status: 'resolved' })]);
		await keepChecking(outbox, WATCH, 2);
		await outbox.pass(20 * MINUTE);

		expect(headlinesOf(outbox).slice(2)).toEqual([STOPPED]);
	});

	test('whose record is in a store that the Outbox cannot see is told as unknown', async () => {
		const outbox = outboxWith([{ ...WATCH, store: 'redis' }], { silenceMinutes: 5 });

		await outbox.pass(6 * MINUTE);

		expect(outbox.texts).toEqual([
			expect.stringMatching(/unknown whether "Health Factor"[^]*in Redis/),
		]);
	});
});

describe('a change to the workflow, of which n8n tells the Outbox nothing', () => {
	test('a source that was deleted is not missed, and the heartbeat goes on', async () => {
		const outbox = outboxWith([INBOX, WATCH], { silenceMinutes: 10, ...HEARTBEAT });
		await outbox.check(WATCH);

		withSources(outbox, INBOX);
		await keepChecking(outbox, INBOX, 30);

		expect([outbox.texts, outbox.heartbeats.length]).toEqual([[], expect.closeTo(30, -0.5)]);
	});

	test('deleting a blind source brings the heartbeat back, and nothing is called resolved', async () => {
		const outbox = outboxWith([WATCH], { silenceMinutes: 5, ...HEARTBEAT });
		await outbox.pass(10 * MINUTE);

		withSources(outbox);
		await outbox.pass(10 * MINUTE);

		expect(headlinesOf(outbox)).toEqual([STOPPED]);
		expect(outbox.clock.now() - outbox.heartbeats.at(-1)).toBeLessThanOrEqual(MINUTE);
	});

	test('a source that was added is watched from its first check', async () => {
		const outbox = outboxWith([], { silenceMinutes: 10 });
		await outbox.pass(HOUR);

		withSources(outbox, WATCH);
		await keepChecking(outbox, WATCH, 5);
		await outbox.pass(15 * MINUTE);

		expect(outbox.texts).toEqual([expect.stringMatching(/has stopped checking[^]*"Ask Aave"/)]);
	});

	test("a deleted node's record from a clock that is ahead costs one execution, and no message", async () => {
		const outbox = outboxWith([], { silenceMinutes: 5 });
		const send = jest.spyOn(outbox.drainer.host, 'send');

		await outbox.check(WATCH, { at: outbox.clock.now() + 10 * MINUTE });
		await outbox.pass(HOUR);

		expect([outbox.texts, send.mock.calls.length]).toEqual([[], 1]);
	});
});

describe('a restart', () => {
	test('raises no alarm for the time that n8n was down', async () => {
		const outbox = outboxWith([WATCH], { silenceMinutes: 70 });
		await keepChecking(outbox, WATCH, 60, {}, 60);

		await outbox.kill().pass(5 * HOUR);
		await outbox.publish().pass(59 * MINUTE);
		await keepChecking(outbox, WATCH, 120, {}, 60);

		expect(outbox.texts).toEqual([]);
	});

	test('neither repeats the alert nor loses its end', async () => {
		const outbox = outboxWith([INBOX], { silenceMinutes: 5, ...HEARTBEAT });
		await keepChecking(outbox, INBOX, 10, REVOKED);
		const beats = outbox.heartbeats.length;

		await keepChecking(outbox.kill().publish(), INBOX, 10, REVOKED);
		expect(outbox.heartbeats).toHaveLength(beats);
		await keepChecking(outbox.kill().publish(), INBOX, 2);

		expect(headlinesOf(outbox)).toEqual([BLIND, BACK]);
	});

	test.each([{ silenceMinutes: 15 }, {}])(
		'every ten minutes does not hide a blind source: %j',
		async (options) => {
			const outbox = outboxWith([INBOX], options);

			for (let starts = 0; starts < 6; starts++) {
				await keepChecking(outbox, INBOX, 10, REVOKED);
				outbox.kill().publish();
			}

			expect(headlinesOf(outbox)).toEqual([BLIND]);
		},
	);
});

describe('who gets the notices', () => {
	const byTeam = { to: '={{ $json.team }}' };

	test.each([
		[{ to: 'me' }, 'me'],
		[{ ...byTeam, noticesTo: 'admin' }, 'admin'],
		[{ to: 'me', noticesTo: 'admin' }, 'admin'],
	])('%j', async (options, to) => {
		const outbox = outboxWith([INBOX], options);

		await keepChecking(outbox, INBOX, 16, REVOKED);

		expect(outbox.sent).toMatchObject([{ to }]);
	});

	test('with nobody to tell, the log is warned, and no message waits for ever', async () => {
		const outbox = outboxWith([INBOX], byTeam);

		await keepChecking(outbox, INBOX, 16, REVOKED);

		expect([outbox.tries, outbox.warnings[0]]).toEqual([
			[],
			expect.stringContaining("'Notices To'"),
		]);
	});

	test.each([
		[{ ...byTeam, checkInAt: '9' }, "'Notices To' is missing"],
		[{ ...byTeam, silenceMinutes: 5 }, "'Notices To' is missing"],
		[{ noticesTo: '={{ 1 }}' }, "'Notices To' cannot be an expression"],
		[{ silenceMinutes: 0 }, 'must be more than 0'],
		[{ checkInAt: 'morning' }, 'is not a clear time of day'],
		[{ heartbeatUrl: 'hc-ping.com/abc' }, "'Heartbeat URL' is not a web address"],
		[{ fallbackMinutes: 60, giveUpHours: 1 }, 'is too long'],
	])('%j is refused', (options, words) => {
		expect(() => rulesOf(options)).toThrow(words);
	});
});
