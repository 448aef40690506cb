// At full length, what test/system/outboxOutages.test.js runs briefly in a real n8n.
const { MadeUpOutbox } = require('../support/drainer');
const { MINUTE, SECOND, alert } = require('../support/timeline');

test('after two minutes down, all arrive once, at the next try', async () => {
	const outbox = new MadeUpOutbox().publish();
	outbox.chat = () => ({ cause: 'down' });
	for (const [name, seconds] of Object.entries({ First: 30, Second: 30, Third: 60 })) {
		await outbox.takeIn([alert(name)]);
		await outbox.pass(seconds * SECOND);
	}
	const failed = outbox.tries.length;

	outbox.chat = () => undefined;
	await outbox.pass(MINUTE);

	expect(['First', 'Second', 'Third'].map((name) => outbox.timesTold(name))).toEqual([1, 1, 1]);
	expect(outbox.tries).toHaveLength(failed + 1);
	expect(failed).toBeLessThanOrEqual(7);
});

test('"retry after 30" takes two requests, the second after the wait', async () => {
	const outbox = new MadeUpOutbox().publish();
	outbox.chat = () => (outbox.tries.length === 1 ? { cause: 'busy', waitMs: 30_000 } : undefined);

	await outbox.takeIn([alert('Patient')]);
	await outbox.pass(2 * MINUTE);

	const [first, second, ...more] = outbox.tries;
	expect(second.at - first.at).toBeGreaterThanOrEqual(30_000);
	expect([more, outbox.timesTold('Patient')]).toEqual([[], 1]);
});
