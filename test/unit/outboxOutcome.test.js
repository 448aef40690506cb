// Workflows run in n8n-core's own engine, so the executions that are judged are real ones.
process.env.N8N_LOG_LEVEL = 'silent';

const { ExecutionLifecycleHooks, WorkflowExecute } = require('n8n-core');
const { Workflow, createRunExecutionData } = require('n8n-workflow');
const { refusalIn } = require('../../nodes/ChaosOutbox/rules/refusal');
const { outcomeByStatus, outcomeOf } = require('../../nodes/ChaosOutbox/verdict/outcome');
const { node } = require('../../scripts/host/workflow');

const NOW = Date.parse('2026-12-25T03:30:00Z');
const TEXT = { body: '$json.text' };

const DEEDS = {
	pass: (items) => [items],
	drop: () => [[]],
	otherWay: (items) => [[], items],
	reply: (_, json) => [[{ json }]],
	handOn: () => [[{ json: { error: 'Bad Gateway' } }]],
	fail() {
		throw new Error('Bad Gateway');
	},
};

/** Stands for every type of node, and does what its `notes` say. */
const anyType = {
	description: {
		properties: ['body', 'chatId', 'operation'].map((name) => ({
			name,
			type: 'string',
			default: '',
		})),
		inputs: ['main'],
		outputs: ['main', 'main'],
	},
	async execute() {
		const { notes = 'pass', reply } = this.getNode();
		return DEEDS[notes](this.getInputData(), reply);
	},
};

const step = (type, notes, more = {}) => node(type, more.parameters, { notes, ...more });

/** @param ways lists of nodes after the Outbox. A number chooses the output of the node before it. */
async function outcomeAfter(ways, channel = 'telegram') {
	const outbox = node('chaosOutbox');
	const [nodes, connections] = [new Set([outbox]), {}];
	for (const way of ways) {
		let [from, output] = [outbox, 0];
		for (const to of way) {
			if (typeof to === 'number') {
				output = to;
				continue;
			}
			const links = (connections[from.name] ??= { main: [[], []] }).main[output];
			if (!links.some((link) => link.node === to.name))
				links.push({ node: to.name, type: 'main', index: 0 });
			if (!nodes.has(to)) to.position = [0, nodes.size];
			nodes.add(to);
			[from, output] = [to, 0];
		}
	}
	const definition = { nodes: [...nodes], connections, settings: { executionOrder: 'v1' } };
	const nodeTypes = { getByName: () => anyType, getByNameAndVersion: () => anyType };
	const workflow = new Workflow({ ...definition, id: '1', active: false, nodeTypes });
	const start = { node: outbox, data: { main: [[{ json: { text: 'Hi' } }]] }, source: null };
	const run = await new WorkflowExecute(
		{
			currentNodeExecutionIndex: 0,
			hooks: new ExecutionLifecycleHooks('trigger', '1', definition),
		},
		'trigger',
		createRunExecutionData({ executionData: { nodeExecutionStack: [start] } }),
	).processRunExecutionData(workflow);
	return outcomeOf({ run, workflow: definition, outbox: outbox.name, channel }, NOW);
}

const telegram = (deed, more) => step('telegram', deed, more);
const second = { name: 'Second' };
const CONTINUE = { onError: 'continueRegularOutput' };
const routed = (deed, ...sides) => {
	const router = step('if', deed);
	return sides.map((side, output) => [router, output, side]);
};

test.each([
	['sent', 'the sender ran', [[telegram()]]],
	['sent', 'a later node failed', [[telegram(), step('googleSheets', 'fail')]]],
	['sent', 'a node beside it failed afterwards', [[telegram()], [step('googleSheets', 'fail')]]],
	[
		'sent',
		'a later node handed an error on',
		[[telegram(), step('googleSheets', 'handOn', CONTINUE)]],
	],
	[
		'sent',
		'a Filter came after the sender',
		[[telegram(), step('filter', 'drop'), step('googleSheets')]],
	],
	[
		'sent',
		'an If chose one of two senders',
		routed('otherWay', telegram(), telegram('pass', second)),
	],
	[
		'sent',
		'an If chose a node that we do not know',
		routed('otherWay', telegram(), step('twilio')),
	],
	['sent', 'only a node that we do not know ran', [[step('set'), step('pushover')]]],
	['sent', 'such a node gave no items', [[step('pushover', 'drop')]]],
	['sent', 'its reply has a field "error"', [[step('pushover', 'handOn')]]],
	[
		'sent',
		'such a node took the text, and a later one failed',
		[[step('pushover', 'pass', { parameters: TEXT }), step('googleSheets', 'fail')]],
	],
	[
		'sent',
		'such a node replaced a deactivated sender',
		[[telegram('pass', { disabled: true }), step('pushover', 'pass', { parameters: TEXT })]],
	],
	['sent', 'a Code node is all there is', [[step('code')]]],
	['failed', 'the sender failed', [[telegram('fail')]]],
	['failed', 'it failed, set to continue', [[telegram('fail', CONTINUE)]]],
	['failed', 'it handed its error on', [[telegram('handOn', CONTINUE)]]],
	[
		'failed',
		'its error took the error output',
		[[telegram('handOn', { onError: 'continueErrorOutput' })]],
	],
	[
		'failed',
		'a node that we do not know handed an error on',
		[[step('pushover', 'handOn', CONTINUE)]],
	],
	['failed', 'a second sender failed', [[telegram(), telegram('fail', second)]]],
	['failed', 'a node failed before the sender', [[step('googleSheets', 'fail')], [telegram()]]],
	[
		'failed',
		'a node failed between two senders',
		[[telegram(), step('set', 'fail'), telegram('pass', second)]],
	],
	[
		'failed',
		'it is unclear which node sends, and one failed',
		[[step('airtable'), step('jira', 'fail')]],
	],
	['notTried', 'a Filter dropped it', [[step('filter', 'drop'), telegram()]], '"filter"'],
	['notTried', 'an If led to nothing', [[step('if', 'otherWay'), telegram()]], '"if"'],
	['notTried', 'an If led to No Operation', routed('otherWay', telegram(), step('noOp')), '"noOp"'],
	[
		'notTried',
		'it was only logged, on the way',
		[[step('googleSheets'), step('filter', 'drop'), telegram()]],
		'"filter"',
	],
	[
		'notTried',
		'it was only logged, on the side',
		[[step('googleSheets', 'pass', { parameters: TEXT })], [step('filter', 'drop'), telegram()]],
		'"filter"',
	],
	['notTried', 'a Code node dropped it', [[step('code', 'drop'), step('pushover')]], '"code"'],
	[
		'notTried',
		'the sender is deactivated',
		[[telegram('pass', { disabled: true }), step('googleSheets')]],
		'"telegram" is deactivated',
	],
	[
		'notTried',
		'the bot only said that it types',
		[[telegram('pass', { parameters: { operation: 'sendChatAction' } })]],
		'"telegram"',
	],
])('%s: %s', async (...[verdict, , ways, detail]) => {
	const outcome = await outcomeAfter(ways);

	expect(outcome.verdict).toBe(verdict);
	expect(outcome.refusal?.detail).toEqual(detail && expect.stringContaining(detail));
});

test('the pace comes from the Chat ID, typed or not, and refused addresses from the reply', async () => {
	const isGroup = async (...choices) => (await outcomeAfter([[telegram(...choices)]])).isGroup;
	const reply = { accepted: ['a@example.com'], rejected: ['b@example.com'] };

	expect([
		await isGroup('pass', { parameters: { chatId: '42' } }),
		await isGroup('pass', { parameters: { chatId: '-100123' } }),
		await isGroup('reply', { reply: { result: { chat: { id: -100123 } } } }),
	]).toEqual([false, true, true]);
	expect(await outcomeAfter([[step('emailSend', 'reply', { reply })]], 'email')).toMatchObject(
		reply,
	);
});

test.each([
	['n8n never told', undefined, 'unknown'],
	['n8n crashed', { status: 'crashed', data: { resultData: { error: {} } } }, 'unknown'],
	['it failed early', { status: 'error', data: { resultData: { error: {} } } }, 'failed'],
])('with no report, when %s', (_, run, verdict) => {
	expect(outcomeByStatus(run, NOW).verdict).toBe(verdict);
});

test.each([
	[429, 'Retry after 2026-12-25T03:35:00Z', 'busy', 300_000],
	[503, 'Retry-After: Fri, 25 Dec 2026 03:31:00 GMT', 'busy', 60_000],
	[429, 'Retry after 2026-12-25T03:00:00Z', 'busy'],
	[429, 'Retry after 2026-12-25 03:35', 'busy'],
	[429, '{"retry_after_ms":4500}', 'busy', 4500],
	[429, '{"retryAfter":1.5}', 'busy', 1500],
	[429, 'Retry after 2 minutes', 'busy', 120_000],
	[400, 'Logged out', 'access'],
	[422, 'Invalid title: "API rate limit, retry after 600"', 'text'],
	[500, 'Cannot store "retry after 600"', 'down'],
])('the answer %i %s', (...[httpCode, description, cause, waitMs]) => {
	const refusal = refusalIn({ httpCode, description }, NOW);

	expect([refusal.cause, refusal.waitMs]).toEqual([cause, waitMs]);
});
