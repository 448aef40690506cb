// Usage: node drain.js <store file> [alerts to put in it]
// Without a number, drains the file and prints what that cost. Pauses take no time here, as the
// chat's pace would hide the cost of the work.
const timers = require('node:timers/promises');
const sampleAlert = require('../../examples/sample-alert.json');
const { built } = require('../host/package');

/** @type {typeof import('../../nodes/shared/store/fileStore')} */
const { FileStore } = built('nodes/shared/store/fileStore');
/** @type {typeof import('../../nodes/ChaosOutbox/drain/drainer')} */
const { Drainer } = built('nodes/ChaosOutbox/drain/drainer');
/** @type {typeof import('../../nodes/ChaosOutbox/drain/outboxStore')} */
const { OutboxStore } = built('nodes/ChaosOutbox/drain/outboxStore');
/** @type {typeof import('../../nodes/ChaosOutbox/rules/item')} */
const { itemsToStore } = built('nodes/ChaosOutbox/rules/item');

const [file, count] = process.argv.slice(2);
const shelves = new OutboxStore(new FileStore(file), 'bench');
let now = Date.now();

function fill() {
	const address = { to: null, isToFixed: false, title: null };
	const addressed = Array.from({ length: Number(count) }, (_, index) => ({
		json: { ...sampleAlert, id: `ta-${index}`, title: `Alert ${index}` },
		address,
	}));
	const arrival = { run: 'run', execution: 1, receivedAt: now, timeZone: 'UTC' };
	return shelves.handIn(itemsToStore(addressed, arrival, false));
}

function drain() {
	/** @type {import('../../nodes/ChaosOutbox/drain/clock').Clock} */
	const clock = {
		now: () => now,
		async sleep(ms, signal) {
			await timers.setImmediate();
			if (!signal?.aborted) now += ms;
		},
	};
	const [start, before] = [performance.now(), process.memoryUsage.rss()];
	let [told, peak] = [0, before];
	const rules = { fixedTo: null, cooldownMs: 0, urgentSeverities: [], giveUpMs: Infinity };
	const drainer = new Drainer(
		shelves,
		{ channel: 'telegram', ...rules },
		{
			timeZone: 'UTC',
			async send([{ alertIds }], { status }) {
				const { length } = /** @type {string[]} */ (alertIds);
				told += length;
				peak = Math.max(peak, process.memoryUsage.rss());
				if (length === status.count.alerts) void drainer.close().then(report);
				return undefined;
			},
			giveUp: async () => false,
			warn(problem) {
				console.error(problem);
				process.exit(1);
			},
		},
		clock,
	);
	const report = () =>
		console.log(
			JSON.stringify({ told, ms: performance.now() - start, mebibytes: (peak - before) / 2 ** 20 }),
		);
}

if (count) void fill();
else drain();
