// Usage: node drain.js <store file> [hours]
// Drains the file's place "bench", or rests for so many hours with every option against silence
// on, and prints what that cost. Pauses take no time here, as the chat's pace would hide the cost
// of the work.
const fs = require('node:fs');
const { setImmediate: nextTurn } = require('node:timers/promises');
const { built } = require('../host/package');

/** @type {typeof import('../../nodes/shared/store/fileStore')} */
const { FileStore } = built('nodes/shared/store/fileStore');
/** @type {typeof import('../../nodes/ChaosOutbox/drain/drainer')} */
const { Drainer } = built('nodes/ChaosOutbox/drain/drainer');
/** @type {typeof import('../../nodes/ChaosOutbox/drain/outboxStore')} */
const { OutboxStore } = built('nodes/ChaosOutbox/drain/outboxStore');
/** @type {typeof import('../../nodes/ChaosOutbox/silence/sources')} */
const { readRecords } = built('nodes/ChaosOutbox/silence/sources');

const [file, hours] = process.argv.slice(2);
const [start, before] = [performance.now(), process.memoryUsage.rss()];
let [now, told, peak] = [Date.now(), 0, before];
let [executions, heartbeats] = [0, 0];
const end = hours ? now + Number(hours) * 3_600_000 : Infinity;

function report() {
	const written = Number(
		/^write_bytes: (\d+)/m.exec(fs.readFileSync('/proc/self/io', 'utf8'))?.[1],
	);
	const [ms, mebibytes] = [performance.now() - start, (peak - before) / 2 ** 20];
	console.log(JSON.stringify({ told, ms, mebibytes, written, executions, heartbeats }));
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

const store = new FileStore(file, clock.now);

const drainer = new Drainer(
	new OutboxStore(store, 'bench'),
	{
		channel: 'telegram',
		fixedTo: null,
		cooldownMs: 0,
		urgentSeverities: [],
		giveUpMs: Infinity,
		fitsPhone: true,
		noticesTo: null,
		hasNobodyForNotices: false,
		tellsOfFailingInbox: true,
		fallbackMs: 600_000,
		hasHeartbeat: Boolean(hours),
		...(hours && { silenceMs: 900_000, checkInMinute: (Math.floor(now / 60_000) + 30) % 1440 }),
	},
	{
		timeZone: 'UTC',
		layout: {
			name: 'Bench',
			sources: [{ id: 'inbox', name: 'Inbox', kind: 'inbox' }],
			isSecond: false,
			hasFallback: true,
		},
		async send([{ alertIds }], { status }) {
			const { length } = /** @type {string[]} */ (alertIds);
			told += length;
			executions++;
			peak = Math.max(peak, process.memoryUsage.rss());
			if (!hours && length === status.count.alerts) void drainer.close().then(report);
			return { verdict: 'sent' };
		},
		giveUp: async () => false,
		passOn: async () => ({ isDone: false }),
		askForWorkflow: async () => (executions++, {}),
		askForRegistration: async () => 'holds',
		async readRecords() {
			const at = now - (now % 60_000);
			/** @type {import('../../nodes/shared/store/sourceRecords').SourceRecord} */
			const record = { kind: 'inbox', name: 'Inbox', at, goodAt: at };
			const found = await readRecords('bench/outbox', new Map([['inbox', record]]), {
				file: store,
			});
			return { ...found, mayMissFile: false };
		},
		callHeartbeat: async () => void heartbeats++,
		warn(problem) {
			console.error(problem);
			process.exit(1);
		},
	},
	clock,
);
