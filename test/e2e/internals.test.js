// The checks of n8n's internals stay quiet in an n8n that works as expected.
const { post } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { callAsTool } = require('../support/agent');
const { brokenInternalsIn } = require('../support/brokenInternals');
const { useInbox } = require('../support/inbox');
const { addErrorWorkflow, hintsOf, useOutboxes } = require('../support/outbox');
const { useSharedN8n } = require('../support/realN8n');
const { useRegisteringTriggers } = require('../support/registeredTrigger');
const { addCallerOfWatch } = require('../support/watchFlow');

const n8n = useSharedN8n();
const outboxes = useOutboxes(n8n);
const inbox = useInbox(n8n);
const addRegistering = useRegisteringTriggers(n8n);

const warnings = () => brokenInternalsIn(n8n.process.log);

test('a failed try is marked for the error workflow, and neither it, Retry nor a test warns', async () => {
	const { settings, errors } = await addErrorWorkflow(n8n);
	const flow = await outboxes.publish({ settings });
	flow.chat.fault = () =>
		flow.chat.tries.length === 0 ? { status: 502, words: 'Down' } : undefined;

	await flow.alert('Late');
	const error = await waitFor('the error', async () => (await errors())[0]);
	const [failed] = await flow.executions('trigger');
	await n8n.api.call(`POST /executions/${failed.id}/retry`, {});
	await flow.told('Late');

	expect(error.context.isTryOfChaosOutbox).toBe(true);
	expect(brokenInternalsIn(hintsOf(await flow.test()))).toEqual([]);
	expect(warnings()).toEqual([]);
});

test('neither trigger warns', async () => {
	const registering = await addRegistering();
	await registering.publish();
	await registering.expectWorking();
	const headers = { 'Content-Type': 'multipart/form-data; boundary=x' };
	expect((await post(registering.workflow.url, { body: '--x--', headers })).status).toBe(401);
	const polling = await inbox.publish();
	inbox.arrive(['a']);
	await inbox.pollNow(polling);
	await inbox.expectRun(polling, ['a']);

	expect(warnings()).toEqual([]);
});

test('nor does a tool that fails, or a Watch that another workflow calls', async () => {
	n8n.chaos.script('POST /v1/chat/stream', { status: 403 });
	expect(await callAsTool(n8n, 2.2, 'chaosChat', { prompt: 'Why?' }, {})).toContain('403');

	const { status } = await n8n.api.run(await addCallerOfWatch(n8n));

	expect([status, warnings()]).toEqual(['success', []]);
});
