const { setTimeout: sleep } = require('node:timers/promises');
const { waitFor } = require('../../scripts/host/server');
const { node } = require('../../scripts/host/workflow');
const { passing } = require('./outbox');

/** What must hold in every kind of n8n: an outage, a wait that is asked for, a refused text, Retry. */
async function expectMainPath(flow) {
	const busy = { status: 429, words: 'Too Many Requests: retry after 8', retryAfter: 8 };
	const bad = { status: 400, words: "Bad Request: can't parse entities" };
	flow.chat.fault = () => busy;
	await flow.alert('First');
	await flow.tried();
	await flow.alert('Second', { summary: 'a_b' });
	flow.chat.fault = ({ text }) => (text.includes('a_b') ? bad : undefined);

	const [failed] = await flow.executions('trigger');
	await flow.n8n.api.call(`POST /executions/${failed.id}/retry`, {});
	await flow.told('Second');
	await sleep(3000);

	expect(['First', 'Second'].map((name) => flow.timesTold(name))).toEqual([1, 1]);
	expect(flow.chat.tries[1].at - flow.chat.tries[0].at).toBeGreaterThanOrEqual(8000);
	expect(await flow.executions('retry')).toMatchObject([{ status: 'success' }]);
}

const BAD_GATEWAY = { status: 502, words: 'Bad Gateway' };

/** The verdicts that need the execution's own nodes. `publish` makes a workflow with more choices. */
async function expectVerdicts(publish) {
	const rename = (text) =>
		text
			.replaceAll('"name":"telegram"', '"name":"Send"')
			.replace('"node":"telegram"', '"node":"Send"')
			.replace('"telegram":{"main"', '"Send":{"main"');
	const continuing = await publish({
		nodesAfter: (sender) => [{ ...sender, onError: 'continueRegularOutput' }],
	});
	const failingLater = await publish({
		nodesAfter: (sender) => [sender, node('stopAndError', { errorMessage: 'Broken' })],
	});
	const filtered = await publish({
		nodesAfter: (sender) => [passing('filter', 'text', 'Nowhere'), sender],
	});
	for (const flow of [continuing, failingLater]) await flow.edit(rename);
	continuing.chat.fault = () => (continuing.chat.tries.length === 0 ? BAD_GATEWAY : undefined);
	const flows = [continuing, failingLater, filtered];

	for (const flow of flows) await flow.alert('Judged');
	const errorOf = async () =>
		(await filtered.executions('trigger')).find(({ status }) => status === 'error')?.data.resultData
			.error;
	expect((await waitFor('the failed execution', errorOf)).message).toBe(
		'Chaos Outbox kept a message that no node tried to send: it got no further than "filter"',
	);
	await filtered.edit((text) => text.replace('Nowhere', 'Judged'));
	for (const flow of flows) await flow.told('Judged');
	await sleep(7000);

	expect(flows.map((flow) => flow.timesTold('Judged'))).toEqual([1, 1, 1]);
}

module.exports = { expectMainPath, expectVerdicts };
