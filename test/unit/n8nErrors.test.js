// The items are laid out as n8n's Error Trigger documents and gives them.
const sampleAlert = require('../../examples/sample-alert.json');
const { isFailedTry } = require('../../nodes/shared/alerts/senders/n8nError');
const { writeMessage } = require('../../nodes/shared/message/message');
const { contentOf, readInputs } = require('../../nodes/shared/message/read');
const { valuesIn } = require('../../nodes/shared/message/read/values');
const { HOUR, MINUTE, Timeline } = require('../support/timeline');

const STACK = 'Error: x\n    at ExecuteContext.execute (/usr/lib/node_modules/n8n/a.js:1:2)';

const failure = (id, error = {}, more = {}) => ({
	execution: {
		id: String(id),
		url: `https://n8n.example.com/workflow/w1/executions/${id}`,
		error: {
			message: 'Bad gateway - the service failed to handle your request',
			stack: STACK,
			node: { name: 'Ask Aave', parameters: { password: 'hunter2' } },
			...error,
		},
		lastNodeExecuted: 'Ask Aave',
		mode: 'trigger',
		...more,
	},
	workflow: { id: 'w1', name: 'Loan' },
});

const CRASH = { message: 'Workflow did not finish, possible out-of-memory issue', node: undefined };

const textOf = (...items) =>
	writeMessage(contentOf(readInputs(items), valuesIn('UTC')), { channel: 'plain', maxParts: 1 })[0]
		.text;

test('it says which workflow, which node and why, with a link', () => {
	expect(textOf(failure(7, { timestamp: Date.parse('2026-06-10T10:00Z') })).split('\n')).toEqual([
		'🟠 Error',
		'"Loan" failed at "Ask Aave"',
		'Bad gateway - the service failed to handle your request',
		'10 Jun 2026, 10:00 UTC',
		expect.stringContaining('https://n8n.example.com/workflow/w1/executions/7'),
	]);
});

test.each([
	['a stack trace in the message', { message: STACK }, /node_modules/],
	[
		"Python's",
		{ description: 'Failed\nTraceback (most recent call last):\n  File "x"' },
		/Traceback/,
	],
	["a server's page", { description: '<!DOCTYPE html><h1>502</h1>' }, /h1/],
	['markup', { description: 'See <a href="https://docs.n8n.io">the docs</a>' }, /href/],
	['a password', { description: 'Cannot reach https://me:hunter2@db.example.com' }, /hunter2/],
])('it leaves out %s', (_, error, unwanted) => {
	expect(textOf(failure(1, error))).not.toMatch(unwanted);
	expect(textOf(failure(1, error))).toContain('"Loan" failed');
});

test('a row that only has such column names is no error', () => {
	expect(textOf({ workflow: { name: 'Payroll' }, execution: { error: 'none' } })).not.toContain(
		'failed',
	);
});

test('a cooldown calms repeats of one failure, but no other failure and no crash', () => {
	const timeline = new Timeline({ cooldownMinutes: 360 });
	const timedOut = (id) => failure(id, { message: `Request ${id}f3a timed out after ${id}00 ms` });

	for (let id = 1; id <= 100; id++) timeline.arrive(timedOut(id)).pass(MINUTE);
	for (const item of [failure(101), failure(102, CRASH), failure(103, CRASH)])
		timeline.arrive(item).pass(MINUTE);
	timeline.pass(6 * HOUR);

	expect(timeline.texts).toEqual([
		expect.stringMatching(/timed out[^]*executions\/1\b/),
		expect.stringContaining('Bad gateway'),
		expect.stringMatching(/"Loan" crashed[^]*press Retry[^]*executions\/102/),
		expect.stringMatching(/"Loan" crashed[^]*press Retry[^]*executions\/103/),
		expect.stringMatching(/executions\/100[^]*Reported 99 times/),
	]);
});

test('giving up comes with the alerts and the answers written out, from Message and Outbox alike', () => {
	const alerts = [sampleAlert, { text: 'Sell nothing yet.', sessionId: 's' }];
	const item = failure(9, {
		message: 'Chaos Outbox gave up on 1 alert and 1 other message',
		description: 'The last try failed because the service cannot be reached.\n• ETH',
		context: { givenUp: 2, alerts },
	});

	for (const text of [textOf(item), new Timeline().arrive(item).pass(MINUTE).texts.join('\n')]) {
		expect(text).toMatch(
			/gave up on 1 alert[^]*cannot be reached[^]*Current Price[^]*Sell nothing yet/,
		);
	}
});

const startedBy = (type) => ({
	executionContext: { triggerNode: { type: `n8n-nodes-chaos.${type}` } },
});

test.each([
	[true, 'a marked try', failure(1, { context: { isTryOfChaosOutbox: true } })],
	[true, 'a try that crashed', failure(1, CRASH, startedBy('chaosOutbox'))],
	[false, 'a crash before the Outbox', failure(1, CRASH, startedBy('chaosInboxTrigger'))],
	[
		false,
		'a node that failed after the message was sent',
		failure(1, {}, startedBy('chaosOutbox')),
	],
])('left out as a failed try (%s): %s', (isLeftOut, _, item) => {
	expect(isFailedTry(item)).toBe(isLeftOut);
});
