const { execFileSync, execSync } = require('node:child_process');
const fs = require('node:fs');
const sampleAlert = require('../../examples/sample-alert.json');
const { SECRET, useSharedN8n } = require('../support/realN8n');

const n8n = useSharedN8n();

describe('a sample alert reaches a test URL', () => {
	const senders = {
		'npm run sample-alert'(url) {
			const env = { ...process.env, CHAOS_WEBHOOK_SECRET: SECRET };
			execFileSync('npm', ['run', 'sample-alert', '--', url], { env });
		},
		"the manual's curl line"(url) {
			const manual = fs.readFileSync(require.resolve('../../docs/nodes.md'), 'utf8');
			const [line] = /^.*openssl dgst.*$/m.exec(manual);
			execSync(line.replace('YOUR_SECRET', SECRET).replace('TEST_URL', url));
		},
	};

	test.each(Object.keys(senders))('with %s', async (way) => {
		const workflow = await n8n.addTrigger();
		await n8n.api.begin(workflow);

		senders[way](workflow.testUrl);

		expect(await workflow.delivered()).toMatchObject([{ title: sampleAlert.title }]);
	});
});
