const sampleAlert = require('../../examples/sample-alert.json');
const {
	HEARTBEAT,
	INBOX,
	REVOKED,
	WATCH,
	WEBHOOK,
	headlinesOf,
	keepChecking,
	outboxWith,
} = require('../support/sources');
const { HOUR, MINUTE, alert } = require('../support/timeline');

const SOON = { checkInAt: '12:30' };

const checkInsOf = ({ texts }) => texts.filter((text) => text.includes('Daily check-in'));

/** Lets the Inbox Trigger work until just after the check-in. */
async function checkInOf(outbox, minutes = 31) {
	await keepChecking(outbox, INBOX, minutes);
	return checkInsOf(outbox).at(-1);
}

const problem = (headline, key, more) =>
	alert(headline, { sender: 'mine', payload: null, key, ...more });

const seenty = (type, name) => ({
	event_type: type,
	severity: 'high',
	resource: { id: name, name },
});

test('a quiet day says when the source was last checked, and that all is well', async () => {
	const outbox = outboxWith([INBOX], SOON);
	await outbox.takeIn([sampleAlert, { ...sampleAlert, id: 'second' }]);

	expect((await checkInOf(outbox)).split('\n')).toEqual([
		'🔵 Info',
		'Daily check-in: all is well',
		'"Chaos Alert" last checked on 10 Jun 2026, 12:30 CEST.',
		'Sent since 10 Jun 2026, 12:00 CEST: 2 alerts.',
		'No problem is open.',
		'Workflow: Alerts',
		'10 Jun 2026, 12:30 CEST',
	]);
});

test('it comes once a day, also in quiet hours and when the clocks go back, and counts afresh', async () => {
	const outbox = outboxWith(
		[],
		{ checkInAt: '2:30', quietFrom: '22:00', quietUntil: '7' },
		{},
		'2026-10-24T01:00:00+02:00',
	);
	await outbox.takeIn([alert('One')]);

	await outbox.pass(3 * HOUR);
	await outbox.kill().pass(21 * HOUR);
	await outbox.publish().pass(4 * HOUR);

	expect(checkInsOf(outbox).map((text) => text.match(/Sent since.*|\n\d.*/g).join(''))).toEqual([
		'Sent since 24 Oct 2026, 01:00 CEST: 1 alert.\n24 Oct 2026, 02:30 CEST',
		'Sent since 24 Oct 2026, 02:30 CEST: no alerts.\n25 Oct 2026, 02:30 CEST',
	]);
	expect([outbox.tries.length, outbox.questions]).toEqual([3, 0]);
});

test('a time that is past means tomorrow, and one that was missed comes after the restart', async () => {
	const outbox = outboxWith([INBOX], { checkInAt: '9:00' });
	expect(await checkInOf(outbox)).toBeUndefined();

	await outbox.kill().pass(23 * HOUR);
	await outbox.publish().pass(MINUTE);

	expect(await checkInOf(outbox, 2)).toContain('all is well');
	expect(await checkInOf(outbox.kill().publish(), 5)).toBe(outbox.texts[0]);
	expect(outbox.texts).toHaveLength(1);
});

test('it waits for the new time zone, if that was changed meanwhile', async () => {
	const outbox = outboxWith([INBOX], SOON);

	outbox.timeZone = 'Europe/London';

	expect(await checkInOf(outbox, 85)).toBeUndefined();
	expect(await checkInOf(outbox, 10)).toContain('\n10 Jun 2026, 12:30 BST');
});

describe('open problems', () => {
	test('are named, worst first, until they end, and survive a restart', async () => {
		const outbox = outboxWith([INBOX], SOON);
		await outbox.takeIn([
			problem('Disk is filling', 'disk', { severity: 'warning' }),
			seenty('monitor.down', 'RPC'),
			problem('Over', 'over'),
		]);
		await outbox.pass(MINUTE);
		await outbox.takeIn([problem('Over', 'over', { status: 'resolved' })]);
		await outbox.pass(MINUTE);

		const text = await checkInOf(outbox.kill().publish());

		expect(text).toContain('🟡 Warning\nDaily check-in: something needs a look');
		expect(text.match(/.* Open: .*/g)).toEqual([
			expect.stringMatching(/^🔴 Open: .*RPC \(last told on 10 Jun 2026, 12:00 CEST\)$/),
			expect.stringMatching(/^🟡 Open: Disk is filling/),
		]);
	});

	test.each([
		['a price alert of Chaos', sampleAlert],
		['an event that its sender never ends', seenty('ssl.expiring', 'Site')],
		['a test', problem('Ping', 'ping', { isTest: true })],
		['an alert with no key', alert('Note')],
	])('%s is not one', async (_, item) => {
		const outbox = outboxWith([INBOX], SOON);
		await outbox.takeIn([item]);

		expect(await checkInOf(outbox)).toMatch(/all is well[^]*: 1 alert\./);
	});

	test('one whose key is a guess is neither called open nor well', async () => {
		const outbox = outboxWith([INBOX], SOON);
		await outbox.takeIn([
			{ title: 'Node is down', severity: 'critical', status: 'firing', more: { a: 1 } },
		]);

		expect(await checkInOf(outbox)).toMatch(/not all is known[^]*For 1 of them, it is unclear/);
	});

	test('their headlines are stored only while there is a check-in', async () => {
		const outbox = outboxWith([], SOON);
		await outbox.takeIn([problem('Treasury is short', 'a')]);
		await outbox.pass(MINUTE);
		expect(outbox.store.text).toContain('Treasury is short');

		await outbox.republish({}).takeIn([problem('Treasury is empty', 'b')]);
		await outbox.pass(MINUTE);

		expect(outbox.store.text).not.toContain('Treasury');
	});

	test("a Watch's come with its current values", async () => {
		const outbox = outboxWith([WATCH], SOON);
		const standing = {
			open: ['Savings: health factor 1.21'],
			others: ['Ops: health factor 2.4'],
			unread: [],
		};
		await outbox.takeIn([
			alert('Savings: health factor 1.29', { sender: 'chaosWatch', key: 'chaosWatch:a' }),
		]);

		await keepChecking(outbox, WATCH, 35, { standing }, 5);

		expect(checkInsOf(outbox)[0]).toContain(
			'⚠️ Savings: health factor 1.21\n• Ops: health factor 2.4',
		);
		expect(checkInsOf(outbox)[0]).not.toContain('1.29');
	});
});

describe('"all is well" is not said', () => {
	const refused = (outbox, count, key = 'hook/a') =>
		outbox.records.set(key, {
			kind: 'refusals',
			nodeId: 'hook',
			count,
			at: outbox.clock.now(),
			reason: 'the signature does not match',
		});

	test.each([
		['with no source', [], () => {}, '❔ No Chaos trigger or Watch'],
		[
			'of a Watch that left no record',
			[WATCH],
			() => {},
			'❔ No record of "Health Factor" can be seen.',
		],
		[
			'of a Watch in another store',
			[{ ...WATCH, store: 'redis' }],
			() => {},
			'It keeps its record in Redis',
		],
		[
			'of a Watch that ran once, long ago',
			[WATCH],
			(outbox) => outbox.check(WATCH),
			'not known how often',
		],
		[
			'of a Watch that has stopped',
			[WATCH],
			(outbox) => keepChecking(outbox, WATCH, 3),
			'longer ago than usual',
		],
		[
			'of a failing check',
			[WATCH],
			(outbox) => outbox.check(WATCH, REVOKED),
			'since 10 Jun 2026, 12:00 CEST. Chaos refused',
		],
		[
			'of a webhook that was registered by hand',
			[{ ...WEBHOOK, registration: undefined }],
			() => {},
			'still delivers to "From Chaos" cannot be seen',
		],
		[
			'of a URL that another took',
			[WEBHOOK],
			(outbox) => (outbox.registration = 'taken'),
			'⚠️ Chaos no longer sends its alerts to "From Chaos"',
		],
		[
			'if Chaos does not say',
			[WEBHOOK],
			(outbox) => (outbox.registration = { why: 'It is down.' }),
			'❔ Chaos did not say whether it sends to "From Chaos". It is down.',
		],
		[
			"of another machine's refusals",
			[WEBHOOK],
			(outbox) => (outbox.isQueueMode = true),
			'refused requests cannot be seen',
		],
		[
			'if the heartbeat fails',
			[INBOX],
			(outbox) => (outbox.heartbeatProblem = 'No answer'),
			'⚠️ No answer.',
		],
	])('%s', async (_, sources, prepare, words) => {
		const outbox = outboxWith(sources, { ...SOON, ...HEARTBEAT });
		await prepare(outbox);

		await outbox.pass(31 * MINUTE);

		expect(checkInsOf(outbox)).toEqual([expect.stringContaining(words)]);
		expect(checkInsOf(outbox)[0]).not.toContain('all is well');
	});

	test("after refused requests, each of which is counted once, whichever process's it was", async () => {
		const outbox = outboxWith([WEBHOOK], SOON);
		const next = (checkInAt) => outbox.republish({ checkInAt }).pass(31 * MINUTE);
		refused(outbox, 3);
		refused(outbox, 4, 'hook/b');

		await outbox.pass(31 * MINUTE);
		refused(outbox, 4);
		await next('13:00');
		await next('13:30');

		expect(checkInsOf(outbox).map((text) => text.match(/all is well|refused .*/g))).toEqual([
			['refused 7 requests, which may be real alerts. The last: the signature does not match.'],
			[expect.stringMatching(/^refused 1 request,/)],
			['all is well', 'refused no request.'],
		]);
	});

	test('by a check-in that waited, if the source has failed meanwhile', async () => {
		const outbox = outboxWith([INBOX], SOON);
		outbox.chat = () => ({ cause: 'down' });
		await keepChecking(outbox, INBOX, 35);

		await keepChecking(outbox, INBOX, 5, REVOKED);
		outbox.chat = () => undefined;
		await keepChecking(outbox, INBOX, 5, REVOKED);

		expect(headlinesOf(outbox)).toEqual(['🟡 Warning | Daily check-in: something needs a look']);
		expect(outbox.texts[0]).toMatch(
			/refused the API key[^]*Tries to send have failed since 10 Jun 2026, 12:30/,
		);
	});

	test("after another recipient's alerts were given up", async () => {
		const outbox = outboxWith([INBOX], { ...SOON, giveUpHours: 0.1 });
		outbox.chat = ({ to }) => (to === 'gone' ? { cause: 'access' } : undefined);
		await outbox.takeIn([alert('One')], { to: 'gone' });

		expect(await checkInOf(outbox)).toMatch(/needs a look[^]*Given up unsent: 1 alert\./);
	});

	test('while quiet hours hold an alert', async () => {
		const outbox = outboxWith([INBOX], { ...SOON, quietFrom: '11am', quietUntil: '18:00' });
		await outbox.takeIn([alert('Mild', { severity: 'info' })]);

		expect(await checkInOf(outbox)).toMatch(/not all is known[^]*Held back for now: 1 alert\./);
	});
});
