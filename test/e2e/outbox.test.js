// Each test has its own workflow and stand-in, so their waits overlap.
const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const sampleAlert = require('../../examples/sample-alert.json');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, outputOf } = require('../../scripts/host/workflow');
const { answerOf } = require('../support/messages');
const { addErrorWorkflow, hintsOf, storeFileIn, useOutboxes } = require('../support/outbox');
const { quietNow } = require('../support/quietNow');
const { useSharedN8n } = require('../support/realN8n');
const { alert } = require('../support/timeline');

const n8n = useSharedN8n();
const { publish, save } = useOutboxes(n8n);
const it = test.concurrent;

const api = (status, more) => alert('API is down', { key: 'api', status, ...more });
const bannersOf = ({ texts }) => texts.map((text) => text.split('\n')[0]);
const errorOf = ({ data }) => data.resultData.error;

/** Takes the chat down, and has one alert fail. */
async function withOneWaiting(choices, name = 'Waiting') {
	const flow = await publish(choices);
	flow.chat.isDown = true;
	await flow.alert(name);
	await flow.tried();
	return flow;
}

it('an alert is sent once, leaves no text in the private file, and then nothing runs', async () => {
	const flow = await publish({ options: { to: '42', title: 'Prices' } });

	await flow.alert('Only-this-once');
	await flow.told('Only-this-once');
	await sleep(3000);

	expect(flow.chat.messages).toMatchObject([
		{ to: '42', text: expect.stringMatching(/^Prices\n/) },
	]);
	const [intake] = await flow.executions('webhook');
	expect(outputOf(intake, 'telegram')).toEqual([]);
	expect((await flow.executions('trigger')).map((each) => outputOf(each, 'chaosOutbox'))).toEqual([
		[{ text: expect.any(String), part: 1, parts: 1, to: '42', alertIds: ['Only-this-once'] }],
	]);
	const file = storeFileIn(n8n.userFolder);
	for (const each of [file, `${file}-journal`]) {
		expect(fs.statSync(each).mode & 0o777).toBe(0o600);
		expect(fs.readFileSync(each, 'latin1')).not.toContain('Only-this-once');
	}
});

it('all 200 of a digest are named once although a later message fails', async () => {
	const flow = await publish();
	flow.chat.fault = () =>
		flow.chat.tries.length === 2 ? { status: 502, words: 'Bad Gateway' } : undefined;
	const names = Array.from({ length: 200 }, (_, index) => `Alert-${index}-`);

	await flow.items(...names.map((name) => ({ ...sampleAlert, id: name, title: name })));
	await flow.told(names.at(-1));

	expect(names.filter((name) => flow.timesTold(name) !== 1)).toEqual([]);
	const gaps = flow.chat.tries.slice(1).map(({ at }, index) => at - flow.chat.tries[index].at);
	expect(Math.min(...gaps)).toBeGreaterThanOrEqual(1000);
});

it('a problem whose message fails, and that then ends, is told as over', async () => {
	const flow = await publish();
	flow.chat.isDown = true;
	await flow.items(api('triggered'));
	await flow.tried();
	await flow.items(api('resolved'));
	await n8n.api.settled(flow.workflow);

	flow.chat.isDown = false;
	await flow.told('Resolved');
	await sleep(2000);

	expect(flow.texts).toEqual([
		expect.stringMatching(/^✅ Resolved.*Before that: API is down \(critical/s),
	]);
});

it('a monitor that flaps gives the problem, then one summary', async () => {
	const flow = await publish({ options: { cooldownMinutes: 0.4 } });
	await flow.items(api('triggered'));
	await flow.told('Critical');

	await flow.items(api('resolved'), api('triggered'));
	await flow.items(api('resolved'), api('triggered'), api('resolved'));
	await flow.told('Resolved');

	expect(bannersOf(flow)).toEqual(['🔴 Critical', '✅ Resolved']);
	expect(flow.texts[1]).toContain('It came and went 3 times.');
});

it("quiet hours go by the workflow's time zone, and a test says what they hold", async () => {
	const timezone = 'Asia/Kathmandu';
	const flow = await publish({ options: quietNow(timezone), settings: { timezone } });

	await flow.alert('Mild');
	await flow.alert('Urgent', { severity: 'critical' });
	await flow.told('Urgent');
	await sleep(2000);
	expect(flow.texts).toEqual([expect.not.stringContaining('Mild')]);

	const tested = await flow.test();
	expect(hintsOf(tested)).toContain('Waiting: 1 alert. Why: held by the quiet hours.');
	expect(outputOf(tested, 'chaosOutbox')).toMatchObject([
		{ text: expect.stringContaining('By hand') },
	]);
	expect(flow.timesTold('Mild')).toBe(0);

	await flow.edit((text) => text.replace(/"quietFrom":.*?"quietUntil":".*?"/, ''));
	await flow.told('Mild');
	expect(flow.texts).toHaveLength(3);
});

it('unclear quiet hours are refused by name at publishing', async () => {
	await expect(publish({ options: { quietFrom: 'late', quietUntil: '7' } })).rejects.toThrow(
		`'Quiet From' is not a clear time of day. Got "late"`,
	);
});

it('one blocked recipient holds up no other, and a list reaches each', async () => {
	const flow = await publish({ options: { to: '={{ $json.team }}' } });
	const blocked = { status: 403, words: 'Forbidden: bot was blocked by the user' };
	flow.chat.fault = ({ to }) => (to === '7' ? blocked : undefined);

	await flow.items(alert('For-both', { team: [7, 8] }));
	await flow.items(alert('For-nine', { team: '9' }));
	await Promise.all([flow.told('For-both'), flow.told('For-nine')]);
	expect(flow.chat.messages.map(({ to }) => to).sort()).toEqual(['8', '9']);

	flow.chat.fault = () => undefined;
	await waitFor('the third', () => flow.chat.messages[2]);
	expect(flow.chat.messages[2]).toMatchObject({
		to: '7',
		text: expect.stringContaining('For-both'),
	});
});

it("what waits follows a corrected 'To'", async () => {
	const flow = await publish({ options: { to: '404' } });
	const unknown = { status: 400, words: 'Bad Request: chat not found' };
	flow.chat.fault = ({ to }) => (to === '404' ? unknown : undefined);
	await flow.alert('Redirected');
	await flow.tried();

	await flow.edit((text) => text.replace('"to":"404"', '"to":"200"'));
	await flow.told('Redirected');

	expect(flow.chat.messages).toMatchObject([
		{ to: '200', text: expect.stringContaining('$4,125') },
	]);
});

it('Retry on a failed try sends nothing, and the try says what waits and why', async () => {
	const flow = await withOneWaiting();
	await flow.tried(2);
	const [first, second] = await flow.executions('trigger');
	expect(hintsOf(second)).toMatch(
		/Waiting: 1 alert. Why: the service cannot be reached \(1 failure/,
	);
	flow.chat.isDown = false;

	for (const loadWorkflow of [false, true]) {
		await n8n.api.call(`POST /executions/${first.id}/retry`, { loadWorkflow });
	}
	await flow.told('Waiting');
	await sleep(2000);

	expect(flow.texts).toHaveLength(1);
	const retries = await flow.executions('retry');
	expect(retries.map((each) => outputOf(each, 'telegram'))).toEqual([[], []]);
	expect(hintsOf(retries[0])).toContain('Nothing was sent');
});

it('giving up reaches the error workflow with the alerts, and Retry queues them again', async () => {
	const { settings, errors } = await addErrorWorkflow(n8n);
	const flow = await withOneWaiting({ settings, options: { giveUpHours: 0.001 } }, 'Overdue');

	await waitFor('three errors', async () => (await errors()).length === 3);
	const [first, , last] = await errors();
	expect(first.message).toMatch(/^Service unavailable/);
	expect(last).toMatchObject({
		message: 'Chaos Outbox gave up on 1 alert',
		description: expect.stringContaining('• Overdue'),
		context: { alerts: [{ id: 'Overdue' }] },
	});

	flow.chat.isDown = false;
	await flow.alert('Next');
	await flow.told('Next');
	expect(flow.texts).toEqual([expect.stringContaining('after many tries: 1 alert.')]);

	const failed = (await flow.executions('trigger')).findLast(errorOf);
	await n8n.api.call(`POST /executions/${failed.id}/retry`, {});
	await flow.told('Overdue');
});

it('renaming, unpublishing and republishing keep the queue, and a copy has its own', async () => {
	const flow = await withOneWaiting();
	await flow.edit((text) =>
		text.replaceAll('"chaosOutbox"', '"Renamed"').replace('"Outbox"', '"New"'),
	);
	await n8n.api.unpublish(flow.workflow);
	const { nodes, connections, settings } = await n8n.api.get(flow.workflow);
	const rest = nodes.filter(({ name }) => ['Renamed', 'telegram'].includes(name));
	const copy = await n8n.api.add({
		name: 'Copy',
		nodes: rest,
		connections: { Renamed: connections.Renamed },
		settings,
	});
	flow.chat.isDown = false;
	await n8n.api.publish(copy);
	await sleep(6000);
	expect(flow.texts).toEqual([]);

	await n8n.api.publish(flow.workflow);
	await flow.told('Waiting');

	expect(await n8n.api.executions(copy)).toEqual([]);
});

it('a message that is under way while the Outbox is changed is sent once', async () => {
	const flow = await publish();
	let calls = 0;
	flow.chat.fault = () => (calls++ === 0 ? sleep(9000) : undefined);
	await flow.alert('Slow');
	await waitFor('the call', () => calls);

	await flow.edit((text) => text.replace('"options":{}', '"options":{"title":"New"}'));
	await flow.alert('After');
	await flow.told('After');

	expect(flow.texts).toEqual([
		expect.stringContaining('Slow'),
		expect.stringMatching(/^New.*After/s),
	]);
});

it('answers and rows outlast an outage', async () => {
	const flow = await publish({ channel: 'email', typeVersion: 1 });
	flow.chat.isDown = true;
	await flow.items(answerOf('You hold **ETH**.'));
	await flow.tried();
	await flow.items({ symbol: 'ETH', quantity: 2 }, { symbol: 'BTC', quantity: 1 });

	flow.chat.isDown = false;
	await flow.told('BTC');

	expect(flow.chat.messages.map(({ subject }) => subject)).toEqual(['Answer from Chaos', '2 rows']);
});

it('unchanged items outlast an outage, one call each', async () => {
	const flow = await publish({ channel: 'items' });
	const items = [{ n: 1, text: '*a*' }, { n: 2, nested: { list: [null] } }, sampleAlert];
	flow.chat.isDown = true;
	await flow.items(...items);
	await flow.tried();

	flow.chat.isDown = false;
	await flow.told(sampleAlert.id);

	expect(flow.texts.map((text) => JSON.parse(text))).toEqual(items);
});

it.each([
	['a later node fails', (sender) => [sender, node('stopAndError', { errorMessage: 'Broken' })]],
	['the execution waits', (sender) => [sender, node('wait', { resume: 'webhook' })]],
])('a sent message is not repeated when %s', async (_, nodesAfter) => {
	const flow = await publish({ nodesAfter });
	await flow.alert('First');
	await flow.told('First');

	await flow.alert('Second');
	await flow.told('Second');

	expect(flow.timesTold('First')).toBe(1);
});

it('a message is kept when a second sending node fails', async () => {
	const second = (sender) => ({
		...sender,
		id: 'second',
		name: 'Second',
		parameters: { chatId: '2', text: 'Copy' },
	});
	const flow = await publish();
	await flow.edit((text) => {
		const workflow = JSON.parse(text);
		workflow.nodes.push(second(workflow.nodes[2]));
		workflow.connections.telegram = { main: [[{ node: 'Second', type: 'main', index: 0 }]] };
		return JSON.stringify(workflow);
	});
	flow.chat.fault = () =>
		flow.chat.tries.length === 1 ? { status: 502, words: 'Bad Gateway' } : undefined;

	await flow.alert('First');

	await flow.told('Copy', 60);
});

it('a wrong time zone, on which n8n fails every expression, loses nothing', async () => {
	const flow = await publish({ settings: { timezone: 'UTC+2' } });
	await flow.alert('Zoned');
	const failed = await waitFor('a try', async () => (await flow.executions('trigger'))[0]);
	expect(errorOf(failed).message).toContain('Invalid timezone');
	expect(hintsOf((await flow.executions('webhook'))[0])).toContain('The time zone is not known');

	await flow.edit((text) => text.replace('UTC+2', 'Europe/Athens'));

	await flow.told('Zoned', 60);
});

it('an execution that waits goes on where it was', async () => {
	const wait = node('wait', { resume: 'webhook' });
	const flow = await publish({
		nodesAfter: (sender) => [
			wait,
			{ ...sender, parameters: { chatId: '1', text: "={{ $('chaosOutbox').first().json.text }}" } },
		],
	});
	await flow.alert('Approved');
	const { id, data } = await waitFor('the wait', async () => (await flow.executions('trigger'))[0]);

	await fetch(`${n8n.url}/webhook-waiting/${id}?signature=${data.resumeToken}`);

	await flow.told('Approved', 30);
	expect(n8n.process.log).toContain('its execution paused before any node sent it');
});

it('a failure is seen although the sender is set to continue', async () => {
	const nodesAfter = (sender) => [{ ...sender, onError: 'continueRegularOutput' }];
	const flow = await withOneWaiting({ nodesAfter });
	flow.chat.isDown = false;
	await flow.told('Waiting', 60);
});

it('with no node after it, the Outbox keeps the message and says so', async () => {
	const flow = await publish({ nodesAfter: (sender) => [{ ...sender, disabled: true }] });
	await flow.alert('Kept');
	const failed = await waitFor('a try', async () => (await flow.executions('trigger'))[0]);
	expect(errorOf(failed).message).toBe('No node after the Outbox sends the message');

	await flow.edit((text) => text.replace('"disabled":true', '"disabled":false'));
	await flow.told('Kept');
});

it('a test warns of what would fail once it is published', async () => {
	const content = "={{ $('set').item.json.headline }}";
	const nodesAfter = (sender) => [{ ...sender, parameters: { ...sender.parameters, content } }];
	const flow = await save({ channel: 'discord', nodesAfter });

	const hints = hintsOf(await flow.test());

	expect(hints).toContain('"discord" refers to "set"');
	expect(hints).toContain('Turn on the option Wait in "discord"');
	expect(fs.readFileSync(storeFileIn(n8n.userFolder), 'latin1')).not.toContain(flow.workflow.id);
});

it('in a workflow that another calls, it queues once published and warns before', async () => {
	const flow = await save();
	const { nodes } = flow.workflow;
	const start = node(
		'executeWorkflowTrigger',
		{ inputSource: 'passthrough' },
		{ typeVersion: 1.1 },
	);
	const called = await n8n.api.add(chain('Called', start, nodes[1], nodes[2]));
	const workflowId = { __rl: true, mode: 'id', value: called.id };
	const call = node('executeWorkflow', { workflowId }, { typeVersion: 1.2 });
	const run = async (name) => n8n.api.run(await n8n.addManual([call], [alert(name)]));

	await run('Straight');
	expect(flow.timesTold('Straight')).toBe(1);
	expect(hintsOf((await n8n.api.executions(called))[0])).toMatch(
		/straight on.*Publish this workflow/,
	);

	await n8n.api.publish(called);
	flow.chat.isDown = true;
	expect(errorOf(await run('Queued'))).toBeUndefined();
	await flow.tried(2);
	flow.chat.isDown = false;
	await flow.told('Queued');
});
