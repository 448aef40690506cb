const { setImmediate: nextTurn } = require('node:timers/promises');
const { AcceptedMemory } = require('../../nodes/ChaosWebhookTrigger/duplicates/acceptedMemory');
const { StoredHistory } = require('../../nodes/shared/host/storedHistory');

describe("a process's memory", () => {
	test.each([
		[true, 'undefined'],
		[false, 'function'],
	])('holds a copy until the first delivery ends (accepted: %s)', async (accepted, type) => {
		const memory = new AcceptedMemory();
		const settle = await memory.admit(['a']);
		const copy = memory.admit(['a']);
		expect(await Promise.race([copy, nextTurn('waiting')])).toBe('waiting');

		settle(accepted);

		expect(typeof (await copy)).toBe(type);
	});

	test('is bounded, and forgets the oldest first', async () => {
		const memory = new AcceptedMemory(2);
		for (const key of 'abcde') (await memory.admit([key]))(true);

		const isKnown = async (key) => (await memory.admit([key])) === undefined;

		expect(await Promise.all([...'abcde'].map(isKnown))).toEqual([false, false, true, true, true]);
	});
});

describe('the stored history', () => {
	/** Like n8n's: it reads the row, waits, and writes it back whole. */
	function unlockedStore() {
		let row = [];
		return {
			async checkProcessedAndRecord(keys) {
				const read = row;
				await nextTurn();
				row = [...read, ...keys];
				return { processed: keys.filter((key) => read.includes(key)) };
			},
			async removeProcessed(keys) {
				row = row.filter((key) => !keys.includes(key));
			},
		};
	}
	let history;
	beforeEach(() => (history = new StoredHistory()));
	const claimAll = (store, ...claims) =>
		Promise.all(claims.map((keys) => history.claim(store, { keys: [...keys], formerKeys: [] })));

	test("writes the row once for all of an execution's alerts", async () => {
		const store = unlockedStore();
		const writes = jest.spyOn(store, 'checkProcessedAndRecord');

		await claimAll(store, 'a', 'b', 'c');

		expect(writes.mock.calls.map(([keys]) => keys)).toEqual([['a', 'b', 'c']]);
	});

	test('loses no key to simultaneous claims', async () => {
		const store = unlockedStore();

		expect(await claimAll(store, 'a', 'b', 'b', 'a')).toEqual([true, true, false, false]);
		expect(await claimAll(store, 'b', 'a', 'c')).toEqual([false, false, true]);
	});

	test("does not let a copy's keys hide a later event", async () => {
		expect(await claimAll(unlockedStore(), 'abc', 'cde', 'def')).toEqual([true, false, true]);
	});

	test('reports a failure, and works again afterwards', async () => {
		const store = unlockedStore();
		jest.spyOn(store, 'checkProcessedAndRecord').mockRejectedValueOnce(new Error('Disk full'));

		await expect(claimAll(store, 'a')).rejects.toThrow('Disk full');

		expect(await claimAll(store, 'a')).toEqual([true]);
	});
});
