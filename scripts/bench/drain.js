// Usage: node drain.js <store file> [hours]
// Drains the file's place "bench", or rests for so many hours, and prints what that cost. Pauses
// take no time here, as the chat's pace would hide the cost of the work.
const fs = require('node:fs');
const { setImmediate: nextTurn } = require('node:timers/promises');
const { built } = require('../host/package');

/** @type {typeof import('../../nodes/shared/store/fileStore')} */
const { FileStore } = built('nodes/shared/store/fileStore');
/** @type {typeof import('../../nodes/ChaosOutbox/drain/drainer')} */
const { Drainer } = built('nodes/ChaosOutbox/drain/drainer');
/** @type {typeof import('../../nodes/ChaosOutbox/drain/outboxStore')} */
const { OutboxStore } = built('nodes/ChaosOutbox/drain/outboxStore');

const [file, hours] = process.argv.slice(2);
const [start, before] = [performance.now(), process.memoryUsage.rss()];
let [now, told, peak] = [Date.now(), 0, before];
const end = hours ? now + Number(hours) * 3_600_000 : Infinity;

function report() {
	const written = Number(
		/^write_bytes: (\d+)/m.exec(fs.readFileSync('/proc/self/io', 'utf8'))?.[1],
	);
	const [ms, mebibytes] = [performance.now() - start, (peak - before) / 2 ** 20];
	console.log(JSON.stringify({ told, ms, mebibytes, written }));
	process.exit();
}

/** @type {import('../../nodes/ChaosOutbox/drain/clock').Clock} */
const clock = {
	now: () => now,
	async sleep(ms, signal) {
		await nextTurn();
		if (!signal?.aborted) now += ms;
		if (now >= end) report();
	},
};

const drainer = new Drainer(
	new OutboxStore(new FileStore(file, clock.now), 'bench'),
	{
		channel: 'telegram',
		fixedTo: null,
		cooldownMs: 0,
		urgentSeverities: [],
		giveUpMs: Infinity,
		fitsPhone: true,
	},
	{
		timeZone: 'UTC',
		async send([{ alertIds }], { status }) {
			const { length } = /** @type {string[]} */ (alertIds);
			told += length;
			peak = Math.max(peak, process.memoryUsage.rss());
			if (length === status.count.alerts) void drainer.close().then(report);
			return { verdict: 'sent' };
		},
		giveUp: async () => false,
		askForTimeZone: async () => undefined,
		warn(problem) {
			console.error(problem);
			process.exit(1);
		},
	},
	clock,
);
