const { useRealN8n } = require('../support/realN8n');

// The policy blocks loopback, which is where the simulator is.
const n8n = useRealN8n(() => ({ env: { N8N_SSRF_PROTECTION_ENABLED: 'true' } }));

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
