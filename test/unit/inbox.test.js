// The history pauses between its writes, which would make thousands of polls take minutes.
jest.mock('node:timers/promises', () => ({ setTimeout: async () => {} }));

const { newInbox, newTrigger } = require('../support/inboxWithoutN8n');
const { fc } = require('../support/property');

const step = fc.record({
	count: fc.nat(12),
	gapSeconds: fc.constantFrom(0, 1, 400),
	duringPaging: fc.nat(7),
	fault: fc.constantFrom('none', 'none', 'restart', 'failure', 'rollback'),
});

test('each new alert runs once, oldest first, in either order and through any fault', async () => {
	const property = fc.asyncProperty(
		fc.boolean(),
		fc.nat(9),
		fc.array(step, { maxLength: 6 }),
		async (isNewestFirst, old, steps) => {
			const inbox = newInbox({ isNewestFirst, pageSize: 4 });
			inbox.arrive(old);
			const trigger = newTrigger(inbox);
			await trigger.activate('activate');
			const atStart = structuredClone(trigger.staticData);
			const expected = [];
			for (const { count, gapSeconds, duringPaging, fault } of steps) {
				expected.push(...inbox.arrive(count, gapSeconds));
				const second = inbox.requests + 2;
				inbox.beforeReply = () => {
					if (inbox.requests !== second) return undefined;
					expected.push(...inbox.arrive(duringPaging, gapSeconds));
					return fault === 'failure' ? 'fail' : undefined;
				};
				if (fault === 'rollback') trigger.staticData = structuredClone(atStart);
				await (fault === 'restart' || fault === 'rollback'
					? trigger.activate('init')
					: trigger.poll());
			}
			inbox.beforeReply = () => {};
			await trigger.poll();

			const timeOf = (id) => inbox.alerts[id.slice(1)].triggeredAt;
			expect(trigger.ran.toSorted()).toEqual(expected.toSorted());
			expect(trigger.ran.map(timeOf)).toEqual(expected.map(timeOf));
			expect(await trigger.poll()).toEqual([]);
		},
	);
	await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 300 });
});

test('a quiet poll is one request, and the saved state stays bounded, also after a storm', async () => {
	const inbox = newInbox();
	const trigger = newTrigger(inbox);
	await trigger.activate('activate');
	const storm = inbox.arrive(4000, 0.01);
	await trigger.poll();
	const { requests } = inbox;

	expect(await trigger.poll()).toEqual([]);

	expect([trigger.ran, inbox.requests - requests]).toEqual([storm, 1]);
	expect(JSON.stringify(trigger.staticData).length).toBeLessThan(70_000);
});

test('an alert that turns up late, or after one from the future, still runs', async () => {
	const inbox = newInbox();
	const trigger = newTrigger(inbox);
	await trigger.activate('activate');
	inbox.alerts.push({ id: 'future', triggeredAt: '2100-01-01T00:00:00Z' }, { id: 'timeless' });
	await trigger.poll();
	inbox.arrive(1);
	await trigger.poll();
	inbox.arrive(1, -300);
	await trigger.poll();

	expect(trigger.ran).toEqual(['future', 'timeless', 'a2', 'a3']);
});

test('with its place erased and no history, it runs the ten newest and says so', async () => {
	const inbox = newInbox();
	const ids = inbox.arrive(700);
	const trigger = newTrigger(inbox);

	await trigger.activate('init');

	expect(trigger.ran).toEqual(ids.slice(-10));
	expect(trigger.errors).toEqual([expect.stringContaining('Look in the inbox')]);
});

test('publishing again starts from now', async () => {
	const inbox = newInbox();
	const trigger = newTrigger(inbox);
	await trigger.activate('activate', 'same');
	inbox.arrive(3);

	await trigger.activate('activate', 'same');
	const later = inbox.arrive(1);
	await trigger.poll();

	expect(trigger.ran).toEqual(later);
});

test('a poll that n8n drops because of a republish is made up for', async () => {
	const inbox = newInbox();
	const trigger = newTrigger(inbox);
	await trigger.activate('activate', 'republished');
	const saved = structuredClone(trigger.staticData);
	const ids = inbox.arrive(2);
	await trigger.poll({ isDropped: true });

	trigger.staticData = saved;
	await trigger.activate('update', 'republished');

	expect(trigger.ran).toEqual(ids);
});
