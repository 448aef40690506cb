const sampleAlert = require('../../examples/sample-alert.json');
const { MadeUpOutbox } = require('../support/drainer');
const { HOUR, MINUTE, SECOND, alert } = require('../support/timeline');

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

test('after publishing again, a send that hangs holds up no other, and goes once', async () => {
	const outbox = new MadeUpOutbox().publish();
	outbox.chat = ({ to }) => (to === 'slow' ? outbox.clock.sleep(10 * MINUTE) : undefined);
	await outbox.takeIn([alert('Hangs')], { to: 'slow' });
	await outbox.pass(SECOND);

	await outbox
		.republish()
		.republish()
		.takeIn([alert('Other')], { to: 'quick' });
	await outbox.pass(3 * SECOND);
	expect(outbox.timesTold('Other')).toBe(1);

	await outbox.pass(30 * MINUTE);
	expect(outbox.timesTold('Hangs')).toBe(1);
});

test('with nothing to do, it writes once in five minutes', async () => {
	const outbox = new MadeUpOutbox().publish();
	await outbox.pass(MINUTE);
	const before = outbox.store.writes;

	await outbox.pass(HOUR);

	expect(outbox.store.writes - before).toBe(12);
});

test("a group's pace applies once a send has shown that the chat is one", async () => {
	const outbox = new MadeUpOutbox().publish({ channel: 'telegram' });
	outbox.chat = () => ({ isGroup: true });
	await outbox.takeIn([alert('A', { summary: 'word '.repeat(1000) })]);
	await outbox.pass(MINUTE);

	expect(outbox.sent[1].at - outbox.sent[0].at).toBeGreaterThanOrEqual(3 * SECOND);
});

test('an address that the mail server put off gets the emails later, and the newest last', async () => {
	const outbox = new MadeUpOutbox().publish({ channel: 'email' });
	const inboxes = { a: [], b: [] };
	let refuses = 'b';
	outbox.chat = ({ subject }, onlyTo) => {
		const addresses = onlyTo ? [onlyTo] : ['a', 'b'];
		const accepted = addresses.filter((address) => address !== refuses);
		for (const address of accepted) inboxes[address].push(subject.split(':')[0]);
		const rejected = addresses.filter((address) => address === refuses);
		return accepted.length > 0 ? { accepted, rejected } : { cause: 'access' };
	};
	await outbox.takeIn([alert('API', { key: 'api' })]);
	await outbox.pass(3 * SECOND);
	refuses = undefined;

	await outbox.takeIn([alert('API', { key: 'api', status: 'resolved' })]);
	await outbox.pass(MINUTE);

	expect(inboxes).toEqual({
		a: ['🔴 Critical', '✅ Resolved'],
		b: ['✅ Resolved', '🔴 Critical', '✅ Resolved'],
	});
});

describe("when the workflow's time zone changes", () => {
	// It is noon in Zurich, and 19:00 in Tokyo.
	async function withOneHeld(quietUntil) {
		const outbox = new MadeUpOutbox().publish({ quietFrom: '11:00', quietUntil });
		await outbox.takeIn([alert('Mild', { severity: 'info' })]);
		await outbox.pass(SECOND);
		return Object.assign(outbox, { timeZone: 'Asia/Tokyo' });
	}

	test('what is no longer in quiet hours goes', async () => {
		const outbox = await withOneHeld('18:00');
		await outbox.pass(MINUTE);
		expect(outbox.timesTold('Mild')).toBe(1);
	});

	test('what the old zone would let go waits, and few executions ask', async () => {
		const outbox = Object.assign(await withOneHeld('23:00'), { timeZone: 'Europe/Zurich' });
		await outbox.pass(11 * HOUR - MINUTE);
		expect(outbox.questions).toBeLessThan(30);

		await Object.assign(outbox, { timeZone: 'Europe/London' }).pass(HOUR);
		expect(outbox.sent).toEqual([]);
		await outbox.pass(2 * MINUTE);
		expect(outbox.timesTold('Mild')).toBe(1);
	});
});

describe('taking in twice', () => {
	const api = (status) => alert('API is down', { key: 'api', status });

	test('by Retry sends once, but the same body from another execution is news', async () => {
		const outbox = new MadeUpOutbox().publish({ channel: 'items' });
		const execution = outbox.beginExecution();
		await outbox.takeIn([{ n: 1 }, { n: 1 }], execution);
		await outbox.pass(MINUTE);

		await outbox.takeIn([{ n: 1 }, { n: 1 }, { n: 2 }], { retryOf: execution });
		await outbox.takeIn([{ n: 1 }]);
		await outbox.pass(MINUTE);

		expect(outbox.sent.map(({ n }) => n)).toEqual([1, 1, 2, 1]);
	});

	test.each([
		[1, 2],
		[1.1, 1],
	])("in version %d sends one of Chaos's alerts %i times", async (typeVersion, times) => {
		const outbox = new MadeUpOutbox().publish({ typeVersion });
		for (let turn = 0; turn < 2; turn++) {
			await outbox.takeIn([sampleAlert]);
			await outbox.pass(MINUTE);
		}
		expect(outbox.sent).toHaveLength(times);
	});

	test('is not said of two unchanged items that were made of one alert', async () => {
		const outbox = new MadeUpOutbox().publish({ channel: 'items' });
		const dated = alert('A', { key: 'a', occurredAt: '2026-06-10T09:00:00Z' });

		await outbox.takeIn(['Ops', 'Risk'].map((project) => ({ ...dated, project })));
		await outbox.pass(MINUTE);

		expect(outbox.sent.map(({ project }) => project)).toEqual(['Ops', 'Risk']);
	});

	test('does not reopen a problem that ended after the crash', async () => {
		const outbox = new MadeUpOutbox().publish();
		const crashed = outbox.beginExecution();
		await outbox.pass(SECOND);
		await outbox.takeIn([api('resolved')]);
		await outbox.pass(SECOND);

		await outbox.takeIn([api('triggered')], { retryOf: crashed });
		await outbox.pass(MINUTE);

		expect(outbox.texts[1]).toMatch(/^✅ Resolved\nAn older report \(critical\)/);
	});
});

test('what no saved execution would hold is not given up', async () => {
	const outbox = Object.assign(await withOneWaiting({ giveUpHours: 0.5 }), { chat: DOWN });
	outbox.savesFailedExecutions = false;
	await outbox.pass(50 * MINUTE);
	expect(outbox.givenUp).toHaveLength(1);

	await Object.assign(outbox, { chat: UP }).pass(5 * MINUTE);

	expect(outbox.texts).toEqual([expect.not.stringContaining('Given up')]);
});

describe('a body that is too large for memory', () => {
	async function withLargeWaiting() {
		const outbox = Object.assign(new MadeUpOutbox().publish(), { chat: DOWN });
		await outbox.takeIn([alert('Large', { summary: 'word '.repeat(1e6) })]);
		await outbox.pass(2 * SECOND);
		return Object.assign(outbox, { chat: UP });
	}

	test('waits while the store is down', async () => {
		const outbox = await withLargeWaiting();
		outbox.store.isDown = true;
		await outbox.pass(MINUTE);
		outbox.store.isDown = false;
		await outbox.pass(MINUTE);

		expect(outbox.texts).toEqual([expect.stringContaining('Large\nword word')]);
	});

	test('is sent by its headline if the store has lost it', async () => {
		const outbox = await withLargeWaiting();
		outbox.store.shelves.clear();
		await outbox.pass(MINUTE);

		expect(outbox.texts).toEqual([
			expect.stringMatching(/^🔴 Critical\nLarge\n.*lost the full text.*execution 1/),
		]);
	});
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
