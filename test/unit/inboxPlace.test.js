// The Inbox Trigger's place: late alerts, other accounts, the durable scheduler and stored formats.
jest.mock('node:timers/promises', () => ({ setTimeout: async () => {} }));

const { randomUUID } = require('node:crypto');
const { newInbox, newTrigger } = require('../support/inboxWithoutN8n');
const { fc } = require('../support/property');

afterEach(() => jest.restoreAllMocks());

function letPass(minutes) {
	const then = Date.now() + minutes * 60_000;
	jest.spyOn(Date, 'now').mockReturnValue(then);
}

async function started(inbox, id) {
	const trigger = newTrigger(inbox);
	await trigger.activate('activate', id);
	return trigger;
}

async function requestsOf(inbox, action) {
	const before = inbox.requests;
	await action();
	return inbox.requests - before;
}

/** Holds back the inbox's next reply, and gives the function that lets it go. */
function holdReply(inbox) {
	let release;
	const held = new Promise((resolve) => (release = resolve));
	inbox.beforeReply = () => {
		inbox.beforeReply = () => {};
		return held;
	};
	return release;
}

describe('a late alert', () => {
	test('runs wherever it stands in a burst, and quiet polls stay at one request', async () => {
		const property = fc.asyncProperty(
			fc.nat(9),
			fc.integer({ min: 2, max: 30 }),
			fc.nat(),
			fc.constantFrom(0, 9, 11),
			fc.boolean(),
			async (old, size, position, minutes, withNews) => {
				const inbox = newInbox({ pageSize: 4 });
				inbox.arrive(old);
				const trigger = await started(inbox);
				const burst = inbox.arrive(size);
				const index = old + (position % size);
				const [late] = inbox.alerts.splice(index, 1);
				await trigger.poll();
				expect(await requestsOf(inbox, trigger.poll)).toBe(1);

				inbox.alerts.splice(index, 0, late);
				const news = inbox.arrive(withNews ? 1 : 0);
				letPass(minutes);
				await trigger.poll();

				expect(trigger.ran).toEqual([...burst.filter((id) => id !== late.id), late.id, ...news]);
				expect(await requestsOf(inbox, trigger.poll)).toBe(1);
			},
		);
		await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 200 });
	});

	test('is looked for once more after ten minutes, and then the first page is enough', async () => {
		const inbox = newInbox();
		const trigger = await started(inbox);
		const burst = inbox.arrive(120);
		await trigger.poll();
		// These two cancel out, so that the last page looks the same.
		inbox.alerts.pop();
		const hidden = inbox.arrive(1);
		await trigger.poll();
		letPass(11);
		await trigger.poll();
		letPass(11);

		expect(trigger.ran).toEqual([...burst, ...hidden]);
		expect(await requestsOf(inbox, trigger.poll)).toBe(3);
		expect(await requestsOf(inbox, trigger.poll)).toBe(1);
	});
});

describe('a changed credential', () => {
	const newKey = { apiKey: 'ck-2' };
	const newHost = { baseUrl: 'http://127.0.0.1:1' };

	test.each([
		['another user', { userId: 'me' }, 3, { userId: 'you', hoursAgo: 2 }, newKey],
		['no user, and older alerts', {}, 3, { hoursAgo: 20.01 }, newKey],
		['the same user on another host', { userId: 'me' }, 3, { userId: 'me', hoursAgo: 2 }, newHost],
		['alerts from when the inbox was empty', {}, 0, { hoursAgo: 30 }, newKey],
	])('starts from now with %s, also across a restart', async (_, mine, count, theirs, change) => {
		const [inbox, other] = [newInbox(mine), newInbox({ ...theirs, prefix: 'b' })];
		inbox.arrive(count);
		other.arrive(120);
		const trigger = await started(inbox);

		trigger.changeCredential(change, other);
		await trigger.poll();
		const later = other.arrive(2);
		await trigger.restart();

		expect([trigger.ran, trigger.errors]).toEqual([later, []]);
		expect(trigger.notes).toEqual([expect.stringContaining('another Chaos account')]);
	});

	const keep = () => {};
	const expire = (inbox) => inbox.alerts.splice(0);
	const renameUser = (inbox) => inbox.alerts.forEach((alert) => (alert.userId = 'renamed'));
	test.each([
		['an inbox with alerts', { userId: 'me' }, 70, keep, newKey],
		['an inbox that was empty', { userId: 'me' }, 0, keep, newKey],
		['alerts that name no user', {}, 70, keep, newKey],
		['alerts that have expired', {}, 70, expire, newKey],
		['the newest alert deleted', {}, 70, (inbox) => inbox.alerts.pop(), newKey],
		['every known alert deleted', { userId: 'me' }, 70, (inbox) => inbox.alerts.splice(5), newKey],
		['a user ID that changes with the key', { userId: 'me' }, 70, renameUser, newKey],
		['a proxy in between', {}, 70, keep, newHost],
	])('loses nothing in the same account, with %s', async (_, settings, count, alter, change) => {
		const inbox = newInbox(settings);
		inbox.arrive(count, 700);
		const trigger = await started(inbox);
		inbox.beforeReply = () => 'fail';
		alter(inbox);
		const whileRefused = inbox.arrive(60);
		await trigger.poll();
		await trigger.restart();

		inbox.beforeReply = () => {};
		trigger.changeCredential(change);
		await trigger.poll();

		expect(trigger.ran).toEqual(whileRefused);
	});

	test('starts from now on changing back, and repeats nothing', async () => {
		const [inbox, other] = [newInbox({ userId: 'me' }), newInbox({ userId: 'you', prefix: 'b' })];
		other.arrive(3);
		const trigger = await started(inbox);
		const first = inbox.arrive(2);
		await trigger.poll();
		trigger.changeCredential(newKey, other);
		await trigger.poll();
		inbox.arrive(2);

		trigger.changeCredential({ apiKey: 'ck-1' }, inbox);
		await trigger.poll();
		const back = inbox.arrive(1);
		await trigger.poll();

		expect(trigger.ran).toEqual([...first, ...back]);
	});

	test("loses nothing when another account's inbox is empty, and its key is then renewed", async () => {
		const inbox = newInbox({ userId: 'me' });
		const other = newInbox({ userId: 'you', prefix: 'b', hoursAgo: 1 });
		inbox.arrive(3);
		const trigger = await started(inbox);
		trigger.changeCredential(newKey, other);
		await trigger.poll();

		const whileRefused = other.arrive(2);
		trigger.changeCredential({ apiKey: 'ck-3' });
		await trigger.restart();

		expect(trigger.ran).toEqual(whileRefused);
	});

	test('runs what reached another account while Chaos was down after the change', async () => {
		const inbox = newInbox({ userId: 'me' });
		const other = newInbox({ userId: 'you', prefix: 'b', hoursAgo: 1 });
		inbox.arrive(1);
		other.arrive(3);
		const trigger = await started(inbox);
		trigger.changeCredential(newKey, other);
		other.beforeReply = () => 'fail';
		await trigger.poll();

		const whileDown = other.arrive(1, 2 * 3600);
		letPass(120);
		other.beforeReply = () => {};
		await trigger.poll();

		expect(trigger.ran).toEqual(whileDown);
	});
});

describe('under the durable scheduler', () => {
	test('a poll waits for the one under way', async () => {
		const inbox = newInbox();
		const trigger = await started(inbox);
		const ids = inbox.arrive(2);
		const release = holdReply(inbox);

		const polls = () => {
			const slow = trigger.pollByScheduler();
			return Promise.all([slow, trigger.pollByScheduler().then(release)]);
		};

		expect([await requestsOf(inbox, polls), trigger.ran]).toEqual([1, ids]);
	});

	test('what an abandoned poll found runs next, without a request that could be as slow', async () => {
		const inbox = newInbox();
		const trigger = await started(inbox);
		const ids = inbox.arrive(2);
		inbox.beforeReply = () => letPass(1);
		await trigger.pollByScheduler({ isDropped: true });

		expect([await requestsOf(inbox, trigger.pollByScheduler), trigger.ran]).toEqual([0, ids]);
		expect(await trigger.pollByScheduler()).toEqual([]);
	});

	test('another process takes an erased place for lost, and not for a start', async () => {
		const inbox = newInbox();
		const trigger = await started(inbox);
		const ids = inbox.arrive(1);
		await trigger.pollByScheduler();
		trigger.saved = {};
		ids.push(...inbox.arrive(2));

		await trigger.pollByScheduler({ id: randomUUID() });

		expect(trigger.ran).toEqual(ids);
		expect(trigger.errors).toEqual([expect.stringContaining("lost this trigger's place")]);
	});

	test('each alert runs once, whichever process polls and whatever n8n drops or erases', async () => {
		const step = fc.record({
			count: fc.nat(6),
			process: fc.nat(2),
			fault: fc.constantFrom('none', 'none', 'dropped', 'erased', 'refused'),
		});
		const property = fc.asyncProperty(fc.array(step, { maxLength: 10 }), async (steps) => {
			const processes = [randomUUID(), randomUUID(), randomUUID()];
			const inbox = newInbox({ pageSize: 4 });
			const trigger = await started(inbox, processes[0]);
			const expected = inbox.arrive(1);
			await trigger.pollByScheduler();
			for (const { count, process, fault } of [...steps, { count: 0, process: 0 }]) {
				expected.push(...inbox.arrive(count));
				letPass(1);
				if (fault === 'erased') trigger.saved = {};
				inbox.beforeReply = () => (fault === 'refused' ? 'fail' : undefined);
				await trigger.pollByScheduler({ id: processes[process], isDropped: fault === 'dropped' });
			}
			expect(trigger.ran).toEqual(expected);
		});
		await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 300 });
	});
});

test('a poll that ends after a republish does not move the place', async () => {
	const [inbox, id] = [newInbox(), randomUUID()];
	const trigger = await started(inbox, id);
	const release = holdReply(inbox);
	const overtaken = trigger.poll({ isDropped: true });
	await trigger.activate('update', id);
	const ids = inbox.arrive(2);
	release();
	await overtaken;

	await trigger.poll();

	expect(trigger.ran).toEqual(ids);
});

describe('what release 0.2.0 stored', () => {
	async function upgraded(inbox) {
		const trigger = await started(inbox);
		const { floor, seen, savedAt } = trigger.saved.cursor;
		trigger.saved = { cursor: { floor, seen, savedAt } };
		return trigger;
	}

	test.each([0, 70])('a cursor after %i alerts goes on, also with a new key', async (count) => {
		const inbox = newInbox({ hoursAgo: 100 });
		inbox.arrive(count);
		const trigger = await upgraded(inbox);
		const ids = inbox.arrive(60);
		trigger.changeCredential({ apiKey: 'ck-2' });

		await trigger.restart();

		expect([trigger.ran, trigger.errors]).toEqual([ids, []]);
	});

	test('a cursor is tied to the first key that is tried, even a refused one', async () => {
		const [inbox, other] = [newInbox(), newInbox({ prefix: 'b', hoursAgo: 21 })];
		inbox.arrive(3);
		other.arrive(20, 600);
		const trigger = await upgraded(inbox);
		inbox.beforeReply = () => 'fail';
		await trigger.restart();

		trigger.changeCredential({ apiKey: 'ck-2' }, other);
		await trigger.poll();
		const later = other.arrive(1);
		await trigger.poll();

		expect(trigger.ran).toEqual(later);
	});

	test.each(['trigger', 'retry'])(
		'the markers of an execution are read in mode %s',
		async (mode) => {
			const trigger = await started(newInbox());
			const item = (id, isLastResort) => ({
				json: { id },
				chaosInboxTicket: { key: id, id, isLastResort },
			});

			await trigger.execute([item('old', false), item('recent', true), item('plain')], mode);

			expect(trigger.ran).toEqual(['recent', 'plain']);
		},
	);

	test('markers are written under the same names', async () => {
		const inbox = newInbox();
		const [id] = inbox.arrive(1);

		const [item] = await newTrigger(inbox).activate('init');

		expect(item.chaosInboxTicket).toEqual({ key: expect.any(String), id, isLastResort: true });
	});
});
