const fs = require('node:fs');
const path = require('node:path');
const { dependencies } = require('../../package.json');
const { signedAlert } = require('../../scripts/host/deliver');
const { packageIn } = require('../support/communityInstall');
const { useOutboxes } = require('../support/outbox');
const { SECRET, useSharedN8n } = require('../support/realN8n');

const n8n = useSharedN8n();
const outboxes = useOutboxes(n8n);

describe('installed by the steps of Settings > Community Nodes,', () => {
	test('the package holds its own libraries, and no second n8n-workflow', () => {
		const holds = (name) =>
			fs.existsSync(path.join(packageIn(n8n.userFolder), 'node_modules', name));

		expect(Object.keys(dependencies).filter((name) => !holds(name))).toEqual([]);
		expect(['n8n-workflow', 'typescript'].filter(holds)).toEqual([]);
	});

	test('it takes a signed alert, refuses a forged one, and asks Chaos', async () => {
		const workflow = await n8n.publishTrigger();

		expect(await workflow.send(signedAlert(SECRET))).toBe(200);
		expect(await workflow.send(signedAlert('a guess'))).toBe(401);

		expect(await workflow.delivered()).toHaveLength(1);
		expect((await n8n.run('chaosChat', { prompt: 'Hi', output: 'answer' })).items).toHaveLength(1);
	});

	test('it brings an alert to Telegram through an outage', async () => {
		const flow = await outboxes.publish();
		flow.chat.isDown = true;
		await flow.alert('Kept', { severity: 'critical' });
		await flow.tried();

		flow.chat.isDown = false;
		await flow.told('Kept');

		expect(flow.texts).toEqual([expect.stringMatching(/^🔴 Critical\nKept\n/)]);
	});
});
