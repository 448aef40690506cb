// Monitors go down and up while chats fail, n8n crashes and people press Retry. The messages are
// judged against the monitors' true states. Nothing here looks at an alert's key.
const { normalize } = require('../../nodes/shared/alerts/normalize');
const { SENDERS } = require('../../nodes/shared/alerts/senders');
const { getterOf } = require('../../nodes/shared/alerts/senders/sender');
const { MadeUpOutbox } = require('../support/drainer');
const { LAYOUTS, readAbout } = require('../support/monitors');
const { fc, forAllAsync } = require('../support/property');
const { MINUTE, SECOND } = require('../support/timeline');

const pick = (...values) => fc.constantFrom(...values);

const CHATS = {
	up: () => undefined,
	down: () => ({ cause: 'down' }),
	busy: () => ({ cause: 'busy', waitMs: 10 * SECOND }),
	slow: (outbox) => outbox.clock.sleep(20 * SECOND),
	broken: () => ({ cause: 'unclear' }),
};

const anEvent = fc.oneof(
	{
		weight: 8,
		arbitrary: fc.record({
			flip: fc.nat(3),
			crash: pick(null, null, null, null, null, null, 'before the Outbox', 'after the Outbox'),
		}),
	},
	{ weight: 5, arbitrary: fc.record({ pass: pick(SECOND, 3 * SECOND, 20 * SECOND, 3 * MINUTE) }) },
	{ weight: 3, arbitrary: fc.record({ chat: pick('up', ...Object.keys(CHATS)) }) },
	{ weight: 2, arbitrary: fc.record({ does: pick('kill', 'republish', 'retry') }) },
);

const aWorld = fc.record({
	layouts: fc.array(pick(...Object.keys(LAYOUTS)), { minLength: 1, maxLength: 2 }),
	isNormalized: fc.boolean(),
	options: fc.record({
		typeVersion: pick(1, 1.1),
		cooldownMinutes: pick(0, 2),
		quiet: pick({}, {}, { quietFrom: '12:01', quietUntil: '12:06' }),
	}),
	events: fc.array(anEvent, { minLength: 10, maxLength: 50, size: 'max' }),
});

/** As the trigger hands a body on. */
function outputOf({ sender: name = 'custom', keyFields }, body, isNormalized) {
	const sender = SENDERS.find((each) => each.name === name);
	const origin = { sender: name, named: { keyFields } };
	return isNormalized
		? [normalize(sender, body, sender.facts(getterOf(body), origin.named)), origin]
		: [body, { ...origin, ownFields: Object.keys(body) }];
}

async function play({ layouts, isNormalized, options: { quiet, ...options }, events }) {
	const outbox = new MadeUpOutbox().publish({ ...options, ...quiet });
	const monitors = [0, 1, 2, 3].map((index) => ({
		name: `Monitor${index}`,
		layout: LAYOUTS[layouts[index % layouts.length]],
		isDown: false,
		outages: 0,
	}));
	const crashed = [];
	const retryAll = async () => {
		for (const retry of crashed.splice(0)) await retry();
	};
	for (const [number, { flip, crash, pass, chat, does }] of events.entries()) {
		await outbox.pass(pass ?? 10);
		if (chat) outbox.chat = () => CHATS[chat](outbox);
		if (does === 'kill') outbox.kill().publish();
		if (does === 'republish') outbox.republish();
		if (does === 'retry') await retryAll();
		const monitor = monitors[flip];
		if (!monitor) continue;
		monitor.isDown = !monitor.isDown;
		monitor.outages += Number(monitor.isDown);
		const time = new Date(outbox.clock.now()).toISOString();
		const body = monitor.layout.body(monitor.name, monitor.isDown, number, time);
		const [json, origin] = outputOf(monitor.layout, body, isNormalized);
		const execution = outbox.beginExecution();
		if (crash !== 'before the Outbox') await outbox.takeIn([json], { origin, ...execution });
		if (crash) crashed.push(() => outbox.takeIn([json], { origin, retryOf: execution }));
	}
	await retryAll();
	outbox.chat = CHATS.up;
	await outbox.pass(9 * MINUTE);
	return { outbox, monitors };
}

test("every outage is in a message, and each monitor's last one tells its true state", async () => {
	const judged = { down: 0, up: 0, inDoubt: 0 };

	await forAllAsync(aWorld, async (world) => {
		const { outbox, monitors } = await play(world);
		const has = (wanted) => world.events.some((event) => Object.values(event).includes(wanted));
		for (const { name, layout, isDown, outages } of monitors) {
			const read = readAbout(name, outbox.texts);
			if (has('kill')) expect(read.outages).toBeGreaterThanOrEqual(outages);
			else expect([name, read.outages]).toEqual([name, outages]);
			// Where nothing names the monitor, an alert that others passed can only be called doubtful.
			const mayBeInDoubt = !layout.isNamed && (has('before the Outbox') || has('broken'));
			if (read.isInDoubt && mayBeInDoubt) judged.inDoubt++;
			else {
				expect([name, read.isDown, read.isInDoubt]).toEqual([name, isDown, false]);
				judged[isDown ? 'down' : 'up']++;
			}
		}
		expect(outbox.warnings).toEqual([]);
	});

	expect(Math.min(judged.down, judged.up)).toBeGreaterThan(3 * judged.inDoubt);
}, 900_000);
