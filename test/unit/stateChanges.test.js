// The history pauses between its writes, which would make thousands of deliveries take minutes.
jest.mock('node:timers/promises', () => ({
	setTimeout: async () => {},
	setImmediate: async () => {},
}));

const { createHash } = require('node:crypto');
const { fc } = require('../support/property');
const { deliveredOf, newHistory, newTrigger } = require('../support/triggerWithoutN8n');

const at = (seconds) => new Date(1.7e12 + seconds * 1000).toISOString();

const fyren = (isDown, seconds) => ({
	event: 'component.status_changed',
	timestamp: at(seconds),
	data: { componentName: 'RPC', newStatus: isDown ? 'major_outage' : 'operational' },
});

/** How each sender reports that one thing went down or came up. */
const REPORTS = {
	fyren,
	atstatus: fyren,
	custom: (isDown) => ({ name: 'RPC', status: isDown ? 'down' : 'up' }),
	kaplaix: (isDown) => ({ name: 'RPC', status: isDown ? 'down' : 'up' }),
	seenty: (isDown, seconds) => ({
		event_type: isDown ? 'monitor.down' : 'monitor.up',
		timestamp: at(seconds),
		resource: { id: 'r' },
	}),
	pingara: (isDown, seconds) => ({
		event: isDown ? 'incident.updated' : 'incident.resolved',
		timestamp: at(seconds),
		monitor: { id: 'm' },
		incident: { id: 'i' },
	}),
	opsknight: (isDown, seconds) => ({
		event: { type: isDown ? 'triggered' : 'resolved', timestamp: at(seconds) },
		incident: { id: 'i' },
	}),
	shoreguard: (isDown, seconds) => ({
		event: isDown ? 'approval.pending' : 'sandbox.deleted',
		timestamp: at(seconds),
		data: { gateway: 'g', sandbox: 's', draft_version: 1 },
	}),
};

const step = fc.record({
	gap: fc.integer({ min: 1, max: 30 }),
	/** How many changes back the retried one lies. Without it, the step is a new change. */
	retries: fc.option(fc.nat(3), { freq: 2 }),
	failsFirst: fc.boolean(),
});

test.each(Object.keys(REPORTS))(
	'%s: every change is delivered, whatever retries come between',
	async (sender) => {
		const property = fc.asyncProperty(
			fc.array(step, { maxLength: 14, size: 'max' }),
			async (steps) => {
				const trigger = newTrigger({ sender });
				const changes = [];
				let now = 0;
				for (const { gap, retries, failsFirst } of steps) {
					now += gap;
					const earlier = retries === null ? undefined : changes.at(-1 - retries);
					if (earlier) {
						await trigger.send(sender === 'fyren' ? { ...earlier, timestamp: at(now) } : earlier);
						continue;
					}
					const change = REPORTS[sender](changes.length % 2 === 0, now);
					changes.push(change);
					const before = trigger.delivered.length;
					if (failsFirst) await trigger.send(change, { failsToStore: true });
					await trigger.send(change);
					expect(trigger.delivered.slice(before).map(({ payload }) => payload)).toEqual([change]);
				}
			},
		);
		await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 300 });
	},
);

describe("Fyren's retry, which has a new timestamp,", () => {
	const timesOf = async (payloads, filters) =>
		(await deliveredOf({ sender: 'fyren', filters }, payloads)).map(({ occurredAt }) => occurredAt);

	test('runs nothing while its event is the latest', async () => {
		const payloads = [
			fyren(true, 0),
			fyren(true, 5),
			fyren(true, 15),
			fyren(false, 20),
			fyren(false, 25),
		];

		expect(await timesOf(payloads)).toEqual([at(0), at(20)]);
	});

	test('is not suspected after 40 s', async () => {
		expect(await timesOf([fyren(true, 0), fyren(true, 41)])).toHaveLength(2);
	});

	test('is not suspected after a change that a filter left out', async () => {
		const payloads = [fyren(true, 0), fyren(false, 5), fyren(true, 10)];

		expect(await timesOf(payloads, { statuses: ['triggered'] })).toEqual([at(0), at(10)]);
	});

	test('runs when the first attempt was not stored', async () => {
		const trigger = newTrigger({ sender: 'fyren' });
		await trigger.send(fyren(true, 0), { failsToStore: true });
		await trigger.send(fyren(true, 5));

		expect(trigger.delivered).toHaveLength(1);
	});
});

test.each([
	[1.1, {}, 1],
	[1.2, {}, 2],
	[1.2, { identicalBodiesAreDuplicates: true }, 1],
	[1.2, { idField: 'id' }, 1],
	[1.2, { idField: 'absent' }, 2],
])('Custom %d with %j runs an identical body %d times', async (typeVersion, options, runs) => {
	const payloads = [{ id: 1 }, { id: 1 }];

	expect(await deliveredOf({ sender: 'custom', options }, payloads, { typeVersion })).toHaveLength(
		runs,
	);
});

describe("with a monitor's ID as ID Field", () => {
	const FORM = { sender: 'custom', options: { idField: 'id' } };
	const bodyOf = (word) =>
		word === 'up' ? { id: 7, status: 'up', word } : { id: 7, status: 'down', severity: word, word };
	const wordsOf = (items) => items.map(({ payload }) => payload.word).join(' ');
	const STORY = 'warning warning critical up up critical critical warning';

	test('every change runs, and no retry', async () => {
		expect(wordsOf(await deliveredOf(FORM, STORY.split(' ').map(bodyOf)))).toBe(
			'warning critical up critical warning',
		);
	});

	async function eachAfterRestart(history, words) {
		const items = [];
		for (const word of words.split(' '))
			items.push(...(await deliveredOf(FORM, [bodyOf(word)], { history })));
		return wordsOf(items);
	}

	test('so it is when only the database remembers', async () => {
		expect(await eachAfterRestart(newHistory(), STORY)).toBe(
			'warning critical up critical warning',
		);
	});

	test('in queue mode, a process does not go by the last state that it saw itself', async () => {
		const env = jest.replaceProperty(process, 'env', { ...process.env, EXECUTIONS_MODE: 'queue' });
		const history = newHistory();
		const [one, other] = [newTrigger(FORM, { history }), newTrigger(FORM, { history })];

		await one.send(bodyOf('critical'));
		await other.send(bodyOf('up'));
		await one.send(bodyOf('critical'));
		await one.send(bodyOf('critical'));
		env.restore();

		expect(wordsOf(one.delivered)).toBe('critical critical');
	});

	test('what an earlier release recorded stops a repeat, also as the oldest of 5,000', async () => {
		const recorded = createHash('sha256').update('custom identity ["7"]').digest('base64url');
		const others = Array.from({ length: 4998 }, (_, index) => `other ${index}`);
		const history = newHistory([recorded, ...others]);
		await deliveredOf(FORM, [{ id: 8 }], { history });

		expect(await eachAfterRestart(history, 'critical critical up critical')).toBe('up critical');
	});
});
