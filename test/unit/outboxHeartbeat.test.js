const { fc } = require('../support/property');
const {
	HEARTBEAT,
	INBOX,
	REVOKED,
	WATCH,
	keepChecking,
	outboxWith,
} = require('../support/sources');
const { MINUTE, SECOND, alert } = require('../support/timeline');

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
});
