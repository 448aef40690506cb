const { setTimeout: sleep } = require('node:timers/promises');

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

module.exports = { expectMainPath };
