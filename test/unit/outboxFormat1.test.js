// What release 0.3.0 left in Redis, opened a minute later.
const { OutboxStore } = require('../../nodes/ChaosOutbox/drain/outboxStore');
const inRedis = require('../fixtures/0.3.0/redis.json');
const workflows = require('../fixtures/0.3.0/workflows.json');
const { MadeUpOutbox } = require('../support/drainer');
const { MINUTE } = require('../support/timeline');

const { id, nodes } = workflows['alerts in redis'];
const [name, slots] = Object.entries(inRedis).find(([key]) => key.includes(id));
const [, shelf, place] = /store:(outbox:(.*):queue)$/.exec(name);

function opened(changedSlots = slots) {
	const outbox = new MadeUpOutbox();
	outbox.clock.time = JSON.parse(slots.heartbeat).at + MINUTE;
	outbox.outbox = new OutboxStore(outbox.store, place);
	outbox.store.shelves.set(shelf, new Map(Object.entries(changedSlots)));
	return outbox.publish({ typeVersion: 1, ...nodes[1].parameters.options, store: 'file' });
}

test('a problem that it had sent is still under its cooldown', async () => {
	const outbox = opened();
	const body = { dedup_key: 'api', title: 'API is down', severity: 'critical', status: 'firing' };

	await outbox.takeIn([body], { to: '2' });
	await outbox.pass(5 * MINUTE);
	expect([outbox.timesTold('db-1'), outbox.timesTold('API is down')]).toEqual([1, 0]);

	await outbox.pass(5 * MINUTE);
	expect(outbox.timesTold('API is down')).toBe(1);
});

test('its waiting alerts count as guessed, whatever their key, also after a further restart', async () => {
	const withOwnKey = JSON.parse(
		JSON.stringify(slots).replaceAll('custom:Disk almost full', 'my-key'),
	);
	const outbox = Object.assign(opened(withOwnKey), { chat: () => ({ cause: 'down' }) });
	await outbox.pass(MINUTE);

	await Object.assign(outbox, { chat: () => undefined })
		.kill()
		.publish()
		.pass(5 * MINUTE);

	expect(['web-1', 'db-1', 'the-end'].map((words) => outbox.timesTold(words))).toEqual([2, 1, 1]);
	expect(outbox.store.text).not.toMatch(/Disk|word/);
});
