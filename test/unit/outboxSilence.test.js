const { fc } = require('../support/property');
const {
	HEARTBEAT,
	INBOX,
	REVOKED,
	WATCH,
	headlinesOf,
	keepChecking,
	outboxWith,
} = require('../support/sources');
const { HOUR, MINUTE, SECOND, alert, rulesOf } = require('../support/timeline');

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

describe('the heartbeat', () => {
	const beatsIn = async (outbox, minutes) => {
		const before = outbox.heartbeats.length;
		await keepChecking(outbox, INBOX, minutes);
		return outbox.heartbeats.length - before;
	};

	test('goes once a minute, starts no execution, and adds no write', async () => {
		const [outbox, plain] = [
			outboxWith([INBOX], { silenceMinutes: 5, ...HEARTBEAT }),
			outboxWith([], {}),
		];

		expect([await beatsIn(outbox, 60), await beatsIn(plain, 60)]).toEqual([
			expect.closeTo(61, -0.5),
			0,
		]);
		expect([outbox.tries, outbox.questions, outbox.store.writes]).toEqual([
			[],
			0,
			plain.store.writes,
		]);
	});

	test.each([
		['the chat refuses', (outbox) => (outbox.chat = () => ({ cause: 'access' }))],
		['a try hangs', (outbox) => (outbox.chat = () => outbox.clock.sleep(9 * MINUTE))],
		['the store is down', (outbox) => (outbox.store.isDown = true)],
	])('stops while %s', async (_, breakIt) => {
		const outbox = outboxWith([INBOX], HEARTBEAT);
		await outbox.takeIn([alert('One')]);

		breakIt(outbox);
		await beatsIn(outbox, 3);
		expect(await beatsIn(outbox, 5)).toBe(0);
		[outbox.chat, outbox.store.isDown] = [() => undefined, false];

		expect(await beatsIn(outbox, 5)).toBeGreaterThan(2);
	});

	test('stays away after giving up, until a message gets out, but not for someone who has left', async () => {
		const outbox = outboxWith([INBOX], {
			giveUpHours: 0.1,
			to: '={{ $json.to }}',
			noticesTo: 'me',
			...HEARTBEAT,
		});
		outbox.chat = () => ({ cause: 'access' });

		await outbox.takeIn([alert('One')], { to: 'gone' });
		await beatsIn(outbox, 10);
		expect(await beatsIn(outbox, 5)).toBe(5);
		await outbox.takeIn([alert('Two')], { to: 'me' });
		await beatsIn(outbox, 10);

		expect([outbox.givenUp.length, await beatsIn(outbox, 5)]).toEqual([2, 0]);
	});

	test('that hangs delays no alert', async () => {
		const outbox = outboxWith([], HEARTBEAT);
		outbox.drainer.host.callHeartbeat = () => new Promise(() => {});

		await outbox.takeIn([alert('One')]);
		await outbox.pass(SECOND);

		expect(outbox.texts).toHaveLength(1);
	});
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

test('whenever a source has been blind past the limit, the last word says so and no heartbeat goes', async () => {
	const LIMIT = 4;
	const minute = fc.record({
		inbox: fc.constantFrom('good', 'fails', 'none'),
		watch: fc.constantFrom('good', 'fails', 'none'),
		isChatDown: fc.constantFrom(false, false, false, true),
		restart: fc.constantFrom(...Array(6).fill(undefined), 'kill', 'republish'),
		hasAlert: fc.boolean(),
		times: fc.integer({ min: 1, max: 7 }),
	});
	const seen = { blind: 0, well: 0 };

	async function holds(stretches) {
		const quiet = {
			quietFrom: '11am',
			quietUntil: '23:00',
			urgentSeverities: [],
			cooldownMinutes: 60,
		};
		const outbox = outboxWith([INBOX, WATCH], { silenceMinutes: LIMIT, ...quiet, ...HEARTBEAT });
		// Whole minutes since a good check or a start, and whether those ever passed the limit.
		const model = { inbox: { quiet: 0, isBlind: false }, watch: { quiet: 0, isBlind: false } };
		let minutesUp = 0;
		for (const stretch of stretches) {
			if (stretch.restart === 'kill') outbox.kill().publish();
			if (stretch.restart === 'republish') outbox.republish();
			if (stretch.restart) model.inbox.quiet = model.watch.quiet = 0;
			if (stretch.hasAlert) await outbox.takeIn([alert('News')]);
			outbox.chat = () => (stretch.isChatDown ? { cause: 'down' } : undefined);
			for (let times = 0; times < stretch.times; times++) {
				for (const source of [INBOX, WATCH]) {
					const what = stretch[source.id];
					if (what !== 'none') await outbox.check(source, what === 'fails' ? REVOKED : {});
					if (what === 'good') model[source.id] = { quiet: 0, isBlind: false };
				}
				const [wasBlind, beats] = [
					model.inbox.isBlind || model.watch.isBlind,
					outbox.heartbeats.length,
				];
				await outbox.pass(MINUTE);
				minutesUp = stretch.isChatDown ? 0 : minutesUp + 1;
				if (wasBlind) expect(outbox.heartbeats).toHaveLength(beats);
				for (const { id, name } of [INBOX, WATCH]) {
					const own = model[id];
					own.isBlind ||= ++own.quiet > LIMIT;
					// After an outage, the next try may be minutes away.
					if (minutesUp < 5 && outbox.tries.length > outbox.sent.length) continue;
					const words = outbox.texts
						.join('\n')
						.split('\n')
						.filter((line) => line.startsWith(`"${name}"`));
					const saysBlind = words.length > 0 && !words.at(-1).endsWith('is checking again');
					if (own.isBlind) expect([++seen.blind, saysBlind]).toEqual([seen.blind, true]);
					if (stretch[id] === 'good') expect([++seen.well, saysBlind]).toEqual([seen.well, false]);
				}
			}
		}
	}

	const settings = { seed: Number(process.env.SEED ?? 1), numRuns: 100 };
	await fc.assert(
		fc.asyncProperty(fc.array(minute, { minLength: 3, maxLength: 10 }), holds),
		settings,
	);
	expect(Math.min(seen.blind, seen.well)).toBeGreaterThan(100);
}, 300_000);
