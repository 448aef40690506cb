const { setTimeout: sleep } = require('node:timers/promises');
const { inParallel, post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, urlOf } = require('../../scripts/host/workflow');
const { idsUpTo } = require('../support/bursts');
const { SECRET, useRealN8n } = require('../support/realN8n');

const n8n = useRealN8n();

test('after kill -9 in a burst, every alert ran once or shows in a crashed execution', async () => {
	// The simulator stands in for the outside world, which remembers what a crash forgets.
	n8n.chaos.script('POST /acted', { body: {}, times: Infinity });
	const acted = () => n8n.chaos.sent('POST /acted').map(({ body }) => body.id);
	const trigger = n8n.node('chaosWebhookTrigger');
	const act = node('httpRequest', {
		method: 'POST',
		url: `${n8n.chaos.url}/acted`,
		sendBody: true,
		bodyParameters: { parameters: [{ name: 'id', value: '={{ $json.id }}' }] },
	});
	const workflow = await n8n.api.add(chain('Burst', trigger, act));
	await n8n.api.publish(workflow);
	const ids = idsUpTo(200);
	let retries = 0;
	async function sendUntilAccepted(id) {
		const send = () => post(urlOf(n8n.url, trigger), signedAlert(SECRET, { id })).catch(() => ({}));
		for (const deadline = Date.now() + 200_000; (await send()).status !== 200; retries++) {
			if (Date.now() > deadline) throw new Error(`${id} was never accepted`);
			await sleep(500);
		}
	}

	const burst = inParallel(ids, 20, sendUntilAccepted);
	await waitFor('the burst to be under way', () => acted().length >= 50);
	await n8n.restart('SIGKILL');
	await burst;
	const executions = await n8n.api.executions(workflow);

	expect(retries).toBeGreaterThan(0);
	expect(acted()).toEqual([...new Set(acted())]);

	// Retrying a crashed execution is how a user gets its alert, although the history knows it.
	const crashed = executions.filter(({ status }) => status === 'crashed');
	for (const id of ids.filter((each) => !acted().includes(each))) {
		const holder = crashed.find(({ data }) => JSON.stringify(data).includes(id));
		expect([id, holder?.status]).toEqual([id, 'crashed']);
		await n8n.api.call(`POST /executions/${holder.id}/retry`, {});
	}
	expect(acted().sort()).toEqual(ids);
});
