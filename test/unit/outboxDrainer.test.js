const { MadeUpOutbox } = require('../support/drainer');
const { MINUTE, SECOND, alert } = require('../support/timeline');

const DOWN = () => ({ cause: 'down' });
const UP = () => undefined;

async function withOneWaiting(options) {
	const outbox = Object.assign(new MadeUpOutbox().publish(options), { chat: DOWN });
	await outbox.takeIn([alert('Waiting')]);
	await outbox.pass(2 * SECOND);
	return Object.assign(outbox, { chat: UP });
}

test('an alert is sent once within a second, and its text leaves the store', async () => {
	const outbox = new MadeUpOutbox().publish();

	await outbox.takeIn([alert('Only-this-once')]);
	await outbox.pass(SECOND);
	expect(outbox.timesTold('Only-this-once')).toBe(1);

	await outbox.pass(MINUTE);
	expect(outbox.timesTold('Only-this-once')).toBe(1);
	expect(outbox.store.text).not.toContain('Only-this-once');
});

test('a recipient whose send hangs holds up no other', async () => {
	const outbox = new MadeUpOutbox().publish();
	outbox.chat = ({ to }) => (to === 'slow' ? outbox.clock.sleep(10 * MINUTE) : undefined);

	await outbox.takeIn([alert('A')], { to: 'slow' });
	await outbox.takeIn([alert('B')], { to: 'quick' });
	await outbox.pass(2 * SECOND);

	expect(outbox.sent.map(({ to }) => to)).toEqual(['quick']);
});

describe('after a kill', () => {
	test('what waited is sent once', async () => {
		const outbox = await withOneWaiting();
		await outbox.kill().publish().pass(MINUTE);
		expect(outbox.timesTold('Waiting')).toBe(1);
	});

	test('only the message that was under way comes again', async () => {
		const outbox = new MadeUpOutbox().publish();
		await outbox.takeIn([alert('Before')]);
		await outbox.pass(2 * SECOND);
		outbox.chat = () => void outbox.kill();
		await outbox.takeIn([alert('During')]);
		await outbox.pass(2 * SECOND);

		await Object.assign(outbox, { chat: UP }).publish().pass(MINUTE);

		expect([outbox.timesTold('Before'), outbox.timesTold('During')]).toEqual([1, 2]);
	});
});

test('two drainers of one Outbox send each alert once', async () => {
	const outbox = new MadeUpOutbox().publish().publish();
	const names = Array.from({ length: 20 }, (_, index) => `Alert-${index}-`);

	for (const name of names) {
		await outbox.takeIn([alert(name)]);
		await outbox.pass(40 * SECOND);
	}

	expect(names.filter((name) => outbox.timesTold(name) !== 1)).toEqual([]);
});

test('a send that ends after unpublishing is recorded, and nothing more is started', async () => {
	const outbox = new MadeUpOutbox().publish();
	outbox.chat = () => outbox.clock.sleep(MINUTE);
	await outbox.takeIn([alert('Slow')]);
	await outbox.pass(SECOND);

	void outbox.drainer.close();
	await outbox.takeIn([alert('After')]);
	await outbox.pass(5 * MINUTE);
	expect(outbox.timesTold('After')).toBe(0);

	await outbox.publish().pass(5 * MINUTE);
	expect([outbox.timesTold('Slow'), outbox.timesTold('After')]).toEqual([1, 1]);
});

describe('the ledger', () => {
	test('sends from memory while the store is down, and records that later', async () => {
		const outbox = await withOneWaiting();
		outbox.store.isDown = true;
		await outbox.pass(MINUTE);
		expect([outbox.timesTold('Waiting'), outbox.warnings[0]]).toEqual([1, 'The store is down']);

		outbox.store.isDown = false;
		await outbox.pass(SECOND);
		await outbox.kill().publish().pass(MINUTE);

		expect(outbox.timesTold('Waiting')).toBe(1);
	});

	test('writes back what an emptied store has lost', async () => {
		const outbox = Object.assign(await withOneWaiting(), { chat: () => ({ cause: 'busy' }) });
		await outbox.pass(5 * SECOND);
		outbox.store.shelves.clear();
		await outbox.pass(15 * SECOND);

		await Object.assign(outbox, { chat: UP }).kill().publish().pass(MINUTE);

		expect(outbox.timesTold('Waiting')).toBe(1);
	});

	test('leaves a value that it cannot read, says so, and sends the rest', async () => {
		const outbox = new MadeUpOutbox();
		await outbox.store.write([{ shelf: outbox.outbox.queue, key: 'entry/0', value: '{"cut' }]);

		await outbox.publish().takeIn([alert('Whole')]);
		await outbox.pass(SECOND);

		expect(outbox.timesTold('Whole')).toBe(1);
		expect(outbox.store.text).toContain('cut');
		expect(outbox.warnings).toEqual([expect.stringContaining('cannot be read')]);
	});
});
