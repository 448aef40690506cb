// "Sent" and "Resolved" are said only on evidence. Each test has its own workflow and stand-in.
const { setTimeout: sleep } = require('node:timers/promises');
const { waitFor } = require('../../scripts/host/server');
const { node } = require('../../scripts/host/workflow');
const { addErrorWorkflow, hintsOf, passing, useOutboxes } = require('../support/outbox');
const { expectVerdicts } = require('../support/outboxMainPath');
const { quietNow } = require('../support/quietNow');
const { useSharedN8n } = require('../support/realN8n');
const { alert } = require('../support/timeline');

const n8n = useSharedN8n();
const { publish, save } = useOutboxes(n8n);
const it = test.concurrent;

const onlyWanted = (sender) => [passing('filter', 'text', 'Wanted'), sender];
const withParameters = (changes) => (sender) => [
	{ ...sender, parameters: { ...sender.parameters, ...changes } },
];

it('a try is judged by the workflow as it is, after renaming and publishing again', () =>
	expectVerdicts(publish));

it('a message that a Filter stops is named to the error workflow and in the note, and holds up no other', async () => {
	const { settings, errors } = await addErrorWorkflow(n8n);
	const flow = await publish({
		channel: 'items',
		settings,
		nodesAfter: (sender) => [passing('if', 'name', 'Wanted'), sender],
	});

	await flow.items({ name: 'Stopped' }, { name: 'Wanted' });
	await flow.told('Wanted');

	expect((await waitFor('the error', async () => (await errors())[0])).message).toContain(
		'no further than "if"',
	);
	expect(hintsOf(await flow.test())).toContain(
		'Waiting: 1 message. Why: no node tried to send it: it got no further than "if"',
	);
});

it.each([
	['where the user says that it is meant', { options: { filterIsMeant: true } }, false],
	['in version 1, with a warning', { typeVersion: 1 }, true],
])('a Filter drops a message %s', async (_, choices, isWarned) => {
	const flow = await publish({ ...choices, nodesAfter: onlyWanted });
	await flow.alert('Dropped');
	await waitFor('the try', async () => (await flow.executions('trigger'))[0]);
	await sleep(7000);

	expect(await flow.executions('trigger')).toMatchObject([{ status: 'success' }]);
	const hints = hintsOf(await flow.test());
	expect(hints).toContain('Nothing is waiting');
	expect(hints.includes('counted as sent although no node tried')).toBe(isWarned);
	expect(hints.includes('If "filter" stops a message')).toBe(isWarned);
});

it('a node that the Outbox does not know counts, and so does its failure', async () => {
	const nodesAfter = (sender) => [{ ...sender, onError: 'continueErrorOutput' }];
	const flow = await publish({ channel: 'items', nodesAfter });
	flow.chat.fault = () => (flow.chat.tries.length === 0 ? { status: 502, words: 'No' } : undefined);

	await flow.items({ name: 'Ticket' });
	await flow.told('Ticket');
	await sleep(7000);

	expect(flow.chat.tries).toHaveLength(2);
});

it('an address that the mail server puts off gets the email later, and the other once', async () => {
	const nodesAfter = withParameters({
		toEmail: 'a@example.com, b@example.com',
		options: { ccEmail: 'c@example.com' },
	});
	const flow = await publish({ channel: 'email', nodesAfter });
	let refusals = 2;
	flow.chat.faultOfAddress = (address) =>
		address.startsWith('b') && refusals-- > 0 ? { status: 450, words: 'Greylisted' } : undefined;

	await flow.alert('Mailed');
	await waitFor('two emails', () => flow.chat.messages[1]);
	await sleep(3000);

	expect(flow.chat.messages).toMatchObject([
		{ to: 'a@example.com,c@example.com', subject: expect.stringContaining('Mailed') },
		{ to: 'b@example.com', subject: expect.stringContaining('Mailed') },
	]);
	await flow.alert('Next');
	expect((await waitFor('the next', () => flow.chat.messages[2])).to.split(',')).toHaveLength(3);
});

it.each([
	[500, 'Oops'],
	[403, 'Forbidden'],
	[422, 'Invalid title: rate limit'],
])('an item that always gets %i holds up no other', async (status, words) => {
	const flow = await publish({ channel: 'items' });
	flow.chat.fault = ({ text }) => (text === '{"n":1}' ? { status, words } : undefined);

	await flow.items(...[1, 2, 3, 4, 5].map((n) => ({ n })));
	await flow.told('5');

	expect(flow.texts.map((text) => JSON.parse(text).n)).toEqual([2, 3, 4, 5]);
});

it('a send that hangs holds up no other recipient after the Outbox is changed', async () => {
	const flow = await publish({ options: { to: '={{ $json.team }}' } });
	const hang = { calls: 0 };
	flow.chat.fault = ({ to }) =>
		to === '7' && hang.calls++ === 0 ? new Promise((end) => (hang.end = end)) : undefined;
	await flow.items(alert('Hangs', { team: 7 }));
	await waitFor('the call', () => hang.end);

	await flow.edit((text) => text.replace('"options":{"to"', '"options":{"title":"New","to"'));
	await flow.items(alert('Other', { team: 8 }));
	await flow.told('Other', 60);
	hang.end();
	await flow.items(alert('After', { team: 7 }));
	await flow.told('After');

	expect(flow.timesTold('Hangs')).toBe(1);
});

it("a group's Chat ID that is typed in the Telegram node gets a group's pace", async () => {
	const flow = await publish({ nodesAfter: withParameters({ chatId: '-1001' }) });

	await flow.alert('Long', { summary: 'word '.repeat(40_000) });
	await flow.told('left out here. It is in n8n, in execution');

	const gaps = flow.chat.tries.slice(1).map(({ at }, index) => at - flow.chat.tries[index].at);
	expect(gaps.length).toBeLessThan(4);
	expect(Math.min(...gaps)).toBeGreaterThanOrEqual(3000);
});

it('quiet hours follow a change of the time zone while an alert waits', async () => {
	const flow = await publish({
		options: quietNow('Asia/Tokyo'),
		settings: { timezone: 'Asia/Tokyo' },
	});
	await flow.alert('Mild');
	await sleep(3000);
	expect(flow.texts).toEqual([]);

	await flow.edit((text) => text.replace('Asia/Tokyo', 'Europe/London'));

	await flow.told('Mild', 150);
});

it('what is overdue stays when n8n saves no failed execution, and is sent later', async () => {
	const { settings, errors } = await addErrorWorkflow(n8n);
	const flow = await publish({
		settings: { ...settings, saveDataErrorExecution: 'none' },
		options: { giveUpHours: 0.001 },
	});
	flow.chat.isDown = true;
	await flow.alert('Overdue');
	const givenUp = async () => (await errors()).find(({ message }) => message.includes('gave up'));
	expect((await waitFor('the error', givenUp)).description).toContain('the Outbox still has them');

	flow.chat.isDown = false;

	await flow.told('Overdue');
});

it('Retry of an execution that failed before the Outbox reopens nothing, and adds its alert once', async () => {
	const flow = await publish();
	// Fails for a while, on the way to the Outbox.
	await flow.edit((text) => {
		const workflow = JSON.parse(text);
		const jsCode = `if (Date.now() < $json.until) throw new Error('Broken'); return $input.all();`;
		workflow.nodes.push(node('code', { jsCode }));
		workflow.connections.code = workflow.connections.splitOut;
		workflow.connections.splitOut = { main: [[{ node: 'code', type: 'main', index: 0 }]] };
		return JSON.stringify(workflow);
	});
	const until = Date.now() + 20_000;
	await flow.items(alert('API is down', { key: 'api', until }));
	const [failed] = await flow.executions('webhook');
	expect(failed.status).toBe('error');
	await flow.items(alert('API is down', { key: 'api', status: 'resolved' }));
	await flow.told('Resolved');
	await sleep(Math.max(0, until - Date.now()));

	for (const loadWorkflow of [false, true])
		await n8n.api.call(`POST /executions/${failed.id}/retry`, { loadWorkflow });
	await flow.told('An older report');
	await sleep(3000);

	expect(flow.texts.map((text) => text.split('\n')[0])).toEqual(['✅ Resolved', '✅ Resolved']);
	expect(hintsOf((await flow.executions('retry'))[1])).toContain(
		'has taken the same in before: 1 alert',
	);
});

it('a test warns of a cooldown that cannot work', async () => {
	const flow = await save({ options: { cooldownMinutes: 5 } });

	expect(hintsOf(await flow.test())).toContain('The cooldown cannot work for this alert');
});

it('an alert of 200 KB takes a few parts, names the execution that has it all, and lets the next go', async () => {
	const flow = await publish();

	await flow.alert('Long', { summary: 'word '.repeat(40_000) });
	await flow.alert('Next');
	await flow.told('Next');
	await flow.told('characters left out here');

	const [first] = await flow.executions('webhook');
	expect(flow.texts.length).toBeLessThanOrEqual(5);
	expect(flow.texts.join()).toContain(`It is in n8n, in execution ${first.id}.`);
});

it('with Longest Message, a longer text arrives whole, in parts', async () => {
	const flow = await publish({ options: { maxLength: 1600 } });
	await flow.edit((text) => text.replace('"channel":"telegram"', '"channel":"plain"'));

	await flow.alert('Long', { summary: `${'word '.repeat(400)}Finis` });
	await flow.told('Finis');

	expect(flow.timesTold('word')).toBe(400);
	expect(Math.max(...flow.texts.map(({ length }) => length))).toBeLessThanOrEqual(1600);
});
