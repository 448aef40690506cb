const { setTimeout: sleep } = require('node:timers/promises');
const { inParallel, post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, urlOf } = require('../../scripts/host/workflow');
const { deliveredIds, idsUpTo, sendAll, thrice } = require('../support/bursts');
const { outsideWorld } = require('../support/outsideWorld');
const { startReadinessProxy } = require('../support/readinessProxy');
const { SECRET, useRealN8n } = require('../support/realN8n');

// As the manual advises. By default, n8n can leave a killed execution "running".
const n8n = useRealN8n(() => ({ env: { N8N_EVENTBUS_RECOVERY_MODE: 'simple' } }));

// Without it, an alert can meet the 200 that n8n gives to everything while it starts.
let proxy;
beforeAll(async () => (proxy = await startReadinessProxy(n8n.process.launch.port)));
afterAll(() => proxy?.stop());

test.each([false, true])(
	'after kill -9 in a burst, every alert ran once or shows in a crashed execution (grouped: %s)',
	async (groupBursts) => {
		const { acted, act, retryWhatFailed } = outsideWorld(n8n);
		const trigger = n8n.node('chaosWebhookTrigger', { options: { groupBursts } });
		const workflow = await n8n.api.add(chain('Burst', trigger, act));
		await n8n.api.publish(workflow);
		const ids = idsUpTo(groupBursts ? 600 : 200);
		let retries = 0;
		async function sendUntilAccepted(id) {
			const send = () => post(urlOf(proxy.url, trigger), signedAlert(SECRET, { id }));
			for (const deadline = Date.now() + 200_000; (await send()).status !== 200; retries++) {
				if (Date.now() > deadline) throw new Error(`${id} was never accepted`);
				await sleep(500);
			}
		}

		const burst = inParallel(ids, 20, sendUntilAccepted);
		await waitFor('the burst to be under way', () => acted().length >= 50);
		await n8n.restart('SIGKILL');
		await burst;

		expect(retries).toBeGreaterThan(0);
		await retryWhatFailed(workflow, ids);
		// A retry runs its whole group again, also the alerts that were done.
		expect((groupBursts ? [...new Set(acted())] : acted()).sort()).toEqual(ids);
	},
);

test('1,000 alerts sent three times run once each, also when sent again after kill -9', async () => {
	const workflow = await n8n.publishTrigger();
	const ids = idsUpTo(1000);

	expect(await sendAll([workflow.url], thrice(ids))).toEqual([200]);
	await n8n.api.settled(workflow);
	await n8n.restart('SIGKILL');
	expect(await sendAll([workflow.url], thrice(ids))).toEqual([200]);

	expect(await deliveredIds(workflow)).toEqual(ids);
}, 900_000);
