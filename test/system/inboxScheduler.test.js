// n8n's durable scheduler gives every poll a new context, and abandons a poll that takes too long.
const { EVERY_TWO_SECONDS, INBOX, useInbox } = require('../support/inbox');
const { useRealN8n } = require('../support/realN8n');

const env = {
	N8N_SCHEDULER_ENABLED: 'true',
	N8N_SCHEDULER_POLL_TRIGGERS_ENABLED: 'true',
	N8N_SCHEDULER_EXECUTOR_INTERVAL: '1',
	N8N_SCHEDULER_POLL_TIMEOUT: '2',
};
const n8n = useRealN8n(() => ({ env }));
const { arrive, expectRun, errorsOf, publish: publishInbox } = useInbox(n8n);
const publish = (pollTimes) => publishInbox({ pollTimes });

test('alerts run, and polls do not overlap, when every poll takes longer than n8n waits', async () => {
	const workflow = await publish(EVERY_TWO_SECONDS);
	n8n.chaos.script(INBOX, { delayMs: 3000, times: Infinity });
	n8n.chaos.requests = [];
	arrive(['slow']);

	await expectRun(workflow, ['slow'], 25);

	const times = n8n.chaos.sent(INBOX).map(({ receivedAt }) => receivedAt);
	expect(times.filter((time, index) => time - times[index - 1] < 3000)).toEqual([]);
	expect(n8n.process.log).toContain('Poll exceeded its timeout');
});

test('an erased place is not taken for a start, and a new place is saved on publishing', async () => {
	const erased = await publish(EVERY_TWO_SECONDS);
	arrive(['first']);
	await expectRun(erased, ['first'], 25);

	await n8n.process.stop();
	n8n.process.sql('UPDATE workflow_entity SET staticData = NULL');
	arrive(['while down']);
	// With this, n8n keeps the place in a table of its own.
	env.N8N_POLLER_DURABLE_CURSORS_ENABLED = 'true';
	await n8n.process.start();
	const yearly = await publish({ item: [{ mode: 'custom', cronExpression: '0 0 0 1 1 *' }] });

	const [saved] = n8n.process.sql(
		`SELECT cursor FROM poller_state WHERE workflowId = '${yearly.id}'`,
	);
	await expectRun(erased, ['first', 'while down'], 25);
	expect(await errorsOf(erased)).toEqual([expect.stringContaining("lost this trigger's place")]);
	expect(JSON.parse(saved.cursor)).toMatchObject({ cursor: { floor: expect.any(Number) } });
});
