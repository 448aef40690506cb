// A new user's way, in the editor alone.
const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { node } = require('../../scripts/host/workflow');
const { useChannels } = require('../support/channels');
const { useEditor } = require('../support/editor');
const { useOutboxes } = require('../support/outbox');
const { useRealN8n } = require('../support/realN8n');

const n8n = useRealN8n();
const channels = useChannels(n8n);
const editor = useEditor(n8n);
const outboxes = useOutboxes(n8n);

test.each([
	['Chaos Webhook Trigger', 'Chaos Message', () => editor.choose('testWith', 'A Sample Alert')],
	['Chaos Inbox Trigger', 'Chaos Outbox', () => (n8n.chaos.state.inbox = [])],
])(
	'from an empty workflow to Telegram by dragging, with %s and %s',
	async (trigger, writer, prepare) => {
		await editor.page.goto(`${n8n.url}/workflow/new`);
		await editor.page.getByText('Add first step').locator('..').locator('button').first().click();
		await editor.pick(trigger);
		await prepare();
		await editor.execute();
		expect(await editor.outputWith('ta-sample')).toContain('This is a made-up sample');
		expect(await editor.page.getByRole('link', { name: 'Docs' }).getAttribute('href')).toMatch(
			/^https:\/\/docs\.chaoslabs\.xyz\//,
		);
		await editor.photograph(`sample-${trigger.split(' ')[1].toLowerCase()}`);

		await editor.addNext(writer);
		await editor.addNext('Telegram', 'Send a text message');
		await editor.field('chatId').locator('input').fill('1');
		await editor.drag('text', 'text');
		await editor.execute();

		const { text } = await waitFor('the message', () => channels.messages[0], 30);
		expect(text).toMatch(/^🟡 Warning · Test\nSample: ETH price below \$3,000\n/);
	},
);

test('the Outbox says in the editor how many alerts wait, and why', async () => {
	const flow = await outboxes.publish({ options: { to: '42' } });
	flow.chat.isDown = true;
	await flow.alert('First');
	await flow.alert('Second');
	await flow.tried(2);
	const { id } = (await flow.executions('trigger')).at(-1);

	await editor.page.goto(`${n8n.url}/workflow/${flow.workflow.id}/executions/${id}`);
	await editor.page
		.locator('[data-test-id="canvas-node"][data-node-name="chaosOutbox"]')
		.dblclick();

	expect(await editor.outputWith('Waiting: 2 alerts')).toContain(
		'For 42: the service cannot be reached',
	);
	await editor.photograph('outbox-waiting');
	await n8n.api.unpublish(flow.workflow);
});

test('the fields to drag follow the channel, before any run', async () => {
	const workflow = await n8n.addManual([node('chaosMessage'), node('noOp')]);
	await editor.openNode(workflow, 'chaosMessage');

	await editor.choose('channel', 'Email');
	await editor.closeNode();
	await editor.find('canvas-node').last().dblclick();

	expect(await editor.inputField('html').innerText()).toBe('html');
});

test('a wrong signature ends a test listen with the reason', async () => {
	const workflow = await n8n.addTrigger();
	await editor.openNode(workflow, 'chaosWebhookTrigger');
	await editor.execute();
	await editor.find('trigger-listening').waitFor();

	await waitFor(
		'the listen',
		async () => (await post(workflow.testUrl, signedAlert('a guess'))).status === 401,
	);

	expect(await editor.outputWith('was refused')).toContain('the secret differs');
	await editor.photograph('trigger-refused');
});
