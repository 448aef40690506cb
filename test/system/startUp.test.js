const { setTimeout: sleep } = require('node:timers/promises');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { N8nProcess } = require('../../scripts/host/n8n');
const { freePort } = require('../../scripts/host/server');
const { startReadinessProxy } = require('../support/readinessProxy');
const { SECRET, newFolder } = require('../support/realN8n');

let n8n, proxy;
afterEach(() => Promise.all([n8n?.stop('SIGKILL'), proxy?.stop()]));

test.each(['newest', 'oldest'])(
	"the %s n8n answers 200 while it starts, and the manual's proxy does not",
	async (release) => {
		const port = await freePort();
		proxy = await startReadinessProxy(port);
		// A new database has every migration before it, which keeps n8n starting long enough.
		n8n = new N8nProcess({ userFolder: newFolder(), port, release });
		const replyFrom = (base) => post(`${base}/webhook/any`, signedAlert(SECRET)).catch(() => ({}));
		const [direct, proxied] = [[], []];

		let isStarting = true;
		const started = n8n.start().finally(() => (isStarting = false));
		while (isStarting) {
			direct.push(await replyFrom(n8n.url));
			proxied.push((await replyFrom(proxy.url)).status);
			await sleep(10);
		}
		await started;

		expect(direct).toContainEqual({ status: 200, body: 'n8n is starting up. Please wait' });
		expect(proxied).toContain(503);
		expect(proxied).not.toContain(200);
	},
);
