// What the Inbox Trigger does with the alerts that came while its workflow was unpublished.
jest.mock('node:timers/promises', () => ({ setTimeout: async () => {} }));

const { randomUUID } = require('node:crypto');
const { newInbox, newTrigger } = require('../support/inboxWithoutN8n');
const { fileStore } = require('../../nodes/shared/host/storeOf');
const { memoryOf } = require('../../nodes/ChaosInboxTrigger/triggerMemory');
const { fc } = require('../support/property');

afterEach(() => jest.restoreAllMocks());

/** A trigger that has run two alerts, and is now unpublished. */
async function unpublished(inboxSettings, whenPublished = 'goOn') {
	const inbox = newInbox({ userId: 'me', ...inboxSettings });
	inbox.arrive(3);
	const [trigger, id] = [newTrigger(inbox, { whenPublished }), randomUUID()];
	await trigger.activate('activate', id);
	const before = inbox.arrive(2);
	await trigger.poll();
	expect(trigger.ran.splice(0)).toEqual(before);

	function publish() {
		trigger.staticData = structuredClone(trigger.saved);
		return trigger.activate('activate', id);
	}
	function restartN8n() {
		const workflow = { id: trigger.saved.cursor.workflowId };
		delete memoryOf({ getWorkflow: () => workflow, getNode: () => ({ id }) }).place;
	}
	return { inbox, trigger, publish, restartN8n };
}

test('each alert runs once, through any gaps, restarts and polls that n8n drops', async () => {
	const step = fc.record({
		dropped: fc.nat(3),
		count: fc.nat(12),
		gapSeconds: fc.constantFrom(1, 900),
		isRestarted: fc.boolean(),
		isByScheduler: fc.boolean(),
	});
	const property = fc.asyncProperty(
		fc.boolean(),
		fc.array(step, { minLength: 1, maxLength: 4 }),
		async (isNewestFirst, steps) => {
			const { inbox, trigger, publish, restartN8n } = await unpublished({
				isNewestFirst,
				pageSize: 4,
			});
			const expected = [];
			for (const { dropped, count, gapSeconds, isRestarted, isByScheduler } of steps) {
				expected.push(...inbox.arrive(dropped));
				await (isByScheduler ? trigger.pollByScheduler : trigger.poll)({ isDropped: true });
				expected.push(...inbox.arrive(count, gapSeconds));
				if (isRestarted) restartN8n();
				await publish();
			}
			expect([trigger.ran, trigger.errors]).toEqual([expected, []]);
		},
	);
	await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 200 });
});

test('the choice and the filters count as they are on publishing', async () => {
	const { inbox, trigger, publish } = await unpublished({}, 'fromNow');
	const [, critical] = inbox.arrive(2);
	inbox.alerts.at(-1).severity = 'critical';
	inbox.alerts.at(-2).severity = 'info';
	trigger.form = { whenPublished: 'goOn', filters: { severities: ['critical'] } };

	await publish();

	expect(trigger.ran).toEqual([critical]);
});

test('Include Unread Backlog adds the older alerts that have not run', async () => {
	const { inbox, trigger, publish } = await unpublished();
	const gap = inbox.arrive(2);
	trigger.form.options = { includeBacklog: true };

	await publish();

	expect(trigger.ran).toEqual(['a0', 'a1', 'a2', ...gap]);
});

test("a copy that has the original's place starts from now", async () => {
	const { inbox, trigger } = await unpublished();
	const copy = newTrigger(inbox, trigger.form);
	copy.staticData = trigger.saved;
	inbox.arrive(3);

	await copy.activate('activate');
	const later = inbox.arrive(1);
	await copy.poll();

	expect([copy.ran, copy.errors]).toEqual([later, []]);
});

test('a place of release 0.3.0, which names no workflow, goes on', async () => {
	const { inbox, trigger, publish, restartN8n } = await unpublished();
	restartN8n();
	delete trigger.saved.cursor.workflowId;
	const gap = inbox.arrive(2);

	await publish();

	expect(trigger.ran).toEqual(gap);
});

test.each([0, 4])('another account with %i alerts starts from now', async (count) => {
	const { trigger, publish } = await unpublished();
	const other = newInbox({ userId: 'you', prefix: 'b', hoursAgo: 2 });
	other.arrive(count);
	trigger.changeCredential({ apiKey: 'ck-2', baseUrl: 'http://127.0.0.1:1' }, other);

	await publish();
	const later = other.arrive(1);
	await trigger.poll();

	expect([trigger.ran, trigger.errors]).toEqual([later, []]);
});

test('a new key of the same account loses nothing', async () => {
	const { inbox, trigger, publish } = await unpublished();
	const gap = inbox.arrive(120);
	trigger.changeCredential({ apiKey: 'ck-2' });

	await publish();

	expect([trigger.ran, trigger.errors]).toEqual([gap, []]);
});

test.each([
	[false, []],
	[true, [expect.stringContaining("lost this trigger's place")]],
])('erased static data loses nothing (n8n restarted: %s)', async (isRestarted, errors) => {
	const { inbox, trigger, publish, restartN8n } = await unpublished();
	if (isRestarted) restartN8n();
	trigger.saved = {};
	const gap = inbox.arrive(30);

	await publish();

	expect([trigger.ran, trigger.errors]).toEqual([gap, errors]);
});

test('it needs no store', async () => {
	for (const method of ['get', 'write']) {
		jest.spyOn(fileStore, method).mockRejectedValue(new Error('read-only file system'));
	}
	const { inbox, trigger, publish } = await unpublished();
	const gap = inbox.arrive(2);

	await publish();

	expect([trigger.ran, trigger.errors]).toEqual([gap, []]);
});

test('an inbox that has lost the start of the gap gives the rest, and that is told', async () => {
	const { inbox, trigger, publish } = await unpublished();
	const gap = inbox.arrive(70);
	inbox.alerts.splice(0, 15);

	await publish();

	expect(trigger.ran).toEqual(gap.slice(10));
	expect(trigger.errors).toEqual([expect.stringContaining('may be missing')]);
});

describe('publishing is refused, and the place is kept,', () => {
	test.each([
		['naming the way out, if Chaos does not page so far', 100, true],
		['for the cause alone, if Chaos refuses everything', 0, false],
	])('%s', async (_, firstRefused, namesWayOut) => {
		const { inbox, trigger, publish } = await unpublished();
		const gap = inbox.arrive(130);
		inbox.beforeReply = (offset) => (offset >= firstRefused ? 'fail' : undefined);

		await publish();
		inbox.beforeReply = () => {};
		await publish();

		expect(trigger.errors.map((text) => text.includes('Start From Now'))).toEqual([namesWayOut]);
		expect(trigger.ran).toEqual(gap);
	});
});
