jest.mock('node:timers/promises', () => ({ setTimeout: async () => undefined }));

const { NodeRecord } = require('../../nodes/AlertsSubscription/subscription/unlisted/record');
const { MemoryStore } = require('../support/memoryStore');

const store = new MemoryStore();
const runOf = (node) => new NodeRecord(store, `n8n:workflow/${node}`, false);
afterEach(() => jest.restoreAllMocks());

test('a run that crashed keeps its own node from removing, for three minutes', async () => {
	const clock = jest.spyOn(Date, 'now').mockReturnValue(0);
	const crashed = runOf('a');
	expect(await crashed.takeTurn()).toBe(true);

	clock.mockReturnValue(179_000);
	expect([await runOf('a').takeTurn(), await runOf('b').takeTurn()]).toEqual([false, true]);

	clock.mockReturnValue(181_000);
	expect(await runOf('a').takeTurn()).toBe(true);
	await crashed.endTurn();
	expect([await crashed.extendTurn(), await runOf('a').takeTurn()]).toEqual([false, false]);
});
