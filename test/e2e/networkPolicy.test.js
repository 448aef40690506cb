const { waitFor } = require('../../scripts/host/server');
const { useRealN8n } = require('../support/realN8n');
const { useSilence } = require('../support/silence');

const env = {
	// The policy blocks loopback, which is where the simulator is.
	N8N_SSRF_PROTECTION_ENABLED: 'true',
	// An address that does not exist, as on a laptop. Nothing is ever sent to it.
	N8N_WEBHOOK_URL: 'http://127.0.0.1:1/n8n/',
};
const n8n = useRealN8n(() => ({ env }));
const { monitor, publish } = useSilence(n8n);

test("the policy holds for an Outbox's heartbeat", async () => {
	const outside = await monitor();

	await publish([n8n.node('chaosWebhookTrigger')], { heartbeatUrl: outside.url });

	await waitFor('the warning', () => /Heartbeat URL.*network policy/.test(n8n.process.log), 20);
	expect(outside.calls).toEqual([]);
	expect(n8n.process.log).not.toContain(outside.key);
});

test("a sample comes although n8n's public address leads nowhere", async () => {
	const workflow = await n8n.addTrigger({ testWith: 'sample' }, { credentials: {} });

	await n8n.api.begin(workflow);

	const sample = await waitFor('the sample', async () => (await workflow.delivered())[0], 20);
	expect(sample).toMatchObject({ id: 'ta-sample', isTest: true });
});

test.each(['127.0.0.1', 'localhost'])(
	"a request to %s that n8n's policy refuses keeps its advice, and is not taken for a fault",
	async (host) => {
		const credentials = await n8n.api.addCredential(
			'chaosApi',
			n8n.account({ baseUrl: n8n.chaos.url.replace('127.0.0.1', host) }),
		);

		const { error } = await n8n.run(
			'chaosAlertsSubscription',
			{ asset: 'ETH', targetPrice: '1' },
			{ credentials },
		);

		expect(error.message).toContain("n8n's network policy does not allow");
		expect(error.description).toContain('ask your n8n administrator');
		// That is said of just the failures that a read is tried again after.
		expect(error.description).not.toContain('It was not resent');
		expect(n8n.chaos.requests).toEqual([]);
	},
);
