// A new user's way, in the editor alone.
const sampleAlert = require('../../examples/sample-alert.json');
const { startAlertmanager } = require('../../scripts/host/alertmanager');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { node, urlOf } = require('../../scripts/host/workflow');
const { expectConversation } = require('../support/botConversation');
const { useChannels } = require('../support/channels');
const { useEditor } = require('../support/editor');
const { hintsOf, useOutboxes } = require('../support/outbox');
const { SECRET, newFolder, useSharedN8n } = require('../support/realN8n');
const { BLOCKED, checkInSoon } = require('../support/silence');
const { SAVINGS } = require('../support/watchDays');

const n8n = useSharedN8n({ ownUser: true });
const channels = useChannels(n8n);
const editor = useEditor(n8n);
const outboxes = useOutboxes(n8n);

beforeAll(() =>
	n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET }, 'My Alertmanager'),
);

let alertmanager;
afterAll(() => alertmanager?.stop());

const textsTo = (chat) => channels.messages.filter(({ to }) => to === chat).map(({ text }) => text);

async function addTelegram(chat, isLower) {
	await editor.addNext('Telegram', 'Send a text message', isLower);
	await editor.type('chatId', chat);
	await editor.drag('text', 'text');
}

async function sendSampleToTelegram(trigger, writer, { inTrigger, inWriter }) {
	await editor.begin(trigger);
	await inTrigger();
	await editor.execute();
	expect(await editor.outputWith('ta-sample')).toContain('This is a made-up sample');
	expect(await editor.page.getByRole('link', { name: 'Docs' }).getAttribute('href')).toMatch(
		/^https:\/\/docs\.chaoslabs\.xyz\//,
	);
	await editor.photograph(`sample-${trigger.split(' ')[1].toLowerCase()}`);

	await editor.addNext(writer);
	await inWriter?.();
	await addTelegram('1');
	await editor.execute();

	const { text } = await waitFor('the message', () => channels.messages[0], 30);
	expect(text).toMatch(/^🟡 Warning · Test\nSample: ETH price below \$3,000\n/);
}

test('from an empty workflow to Telegram by dragging, with the Webhook Trigger and Message', () =>
	sendSampleToTelegram('Chaos Webhook Trigger', 'Chaos Message', {
		inTrigger: () => editor.choose('testWith', 'A Sample Alert'),
	}));

test('a price alert on my phone, but nothing mild at night', async () => {
	// These hours are quiet now in Tokyo, and not by n8n's default clock, which is Zurich's.
	const inTokyo = (hours) => `${(new Date().getUTCHours() + 9 + hours) % 24}:00`.padStart(5, '0');
	async function setQuietHours() {
		await editor.addOption('Quiet From');
		await editor.type('quietFrom', inTokyo(-1));
		await editor.addOption('Quiet Until');
		await editor.type('quietUntil', inTokyo(2));
		await editor.execute();
		expect(await editor.outputWith('quiet hours are')).toMatch(
			/Europe\/Zurich[^]*Only Critical, Error and Unknown[^]*Warning alerts, as in this test, wait/,
		);
		await editor.photograph('quiet-hours');
	}
	await sendSampleToTelegram('Chaos Inbox Trigger', 'Chaos Outbox', {
		inTrigger: () => (n8n.chaos.state.inbox = []),
		inWriter: setQuietHours,
	});
	await editor.closeNode();
	await editor.setTimezone('Tokyo');
	const workflow = await editor.publish();

	const triggeredAt = new Date().toISOString();
	const alert = { ...sampleAlert, triggeredAt, createdAt: triggeredAt };
	n8n.chaos.state.inbox = [{ ...alert, id: 'b', severity: 'critical', title: 'Urgent' }, alert];

	await waitFor('the urgent alert', () => channels.messages[1]);
	expect(textsTo('1').slice(1)).toEqual([expect.stringMatching(/^🔴 Critical\nUrgent\n/)]);
	await waitFor('the mild alert to be held', async () =>
		/Waiting: 1 alert.*held by the quiet hours/.test(
			hintsOf(await n8n.api.run(workflow), 'Chaos Outbox'),
		),
	);
	await editor.leave();
	await n8n.api.unpublish(workflow);
});

test('know when it is broken: a check-in that Telegram refuses comes by email', async () => {
	async function addOption(label, name, value) {
		await editor.addOption(label);
		await editor.type(name, value);
	}
	await editor.begin('Chaos Inbox Trigger');
	await editor.execute();
	await editor.outputWith('severity');
	await editor.addNext('Chaos Outbox');
	await addOption('Warn of Silence After', 'silenceMinutes', '15');
	await addOption('Not Delivered After', 'fallbackMinutes', '0.1');
	await addOption('Daily Check-In At', 'checkInAt', '9:00');
	await editor.execute();
	await editor.outputWith('the check-in comes at 9:00');
	await editor.photograph('silence-options');
	await addTelegram('1');
	await editor.addNext('Chaos Outbox', undefined, false, { hasText: 'Not Delivered' });
	await editor.choose('channel', 'Email');
	await editor.addNext('Send Email', 'Send an Email', true);
	await editor.type('fromEmail', 'n8n@example.com');
	await editor.type('toEmail', 'me@example.com');
	await editor.photograph('second-channel-fields');
	await editor.drag('subject', 'subject');
	await editor.drag('html', 'html');
	await editor.closeNode();
	await editor.photograph('second-channel');
	const { id, nodes, connections } = await editor.publish();
	await editor.leave();

	channels.refuse(({ channel }) => (channel === 'Telegram' ? BLOCKED : undefined));
	Object.assign(nodes[1].parameters.options, checkInSoon());
	await n8n.api.call(`PATCH /workflows/${id}`, {
		nodes,
		connections,
		settings: { timezone: 'UTC' },
	});
	await n8n.api.publish({ id });

	const email = await waitFor('the email', () => channels.messages[0]).finally(() =>
		channels.refuse(),
	);
	expect(email.subject).toContain('Daily check-in: something needs a look');
	expect(email.html).toContain('the bot was blocked');
	await n8n.api.unpublish({ id });
});

test('questions from Telegram, with follow-ups, from my own chat only', async () => {
	await editor.begin('Telegram', 'On message');
	await editor.execute();
	await editor.find('trigger-listening').waitFor();
	await waitFor('the listen', async () => (await channels.bot.receive(7, { text: 'Hi' })) === 200);
	await editor.outputWith('private');

	await editor.addNext('Filter', null);
	await editor.toggle('looseTypeValidation');
	await editor.setCondition('message.chat.id', { value: '7' });
	await editor.execute();
	await editor.outputWith('private');

	await editor.addNext('If', null);
	await editor.setCondition('message.text', { operator: 'is not empty' });
	await editor.find('filter-add-condition').click();
	await editor.setCondition('message.text', { operator: 'does not start with', value: '/' });
	await editor.execute();
	await editor.outputWith('private');

	await editor.addNext('Chaos Chat');
	await editor.drag('message.text', 'prompt');
	await editor.choose('walletSource', 'List');
	await editor.type('walletList', SAVINGS);
	await editor.addOption('Session ID');
	await editor.field('sessionId').scrollIntoViewIfNeeded();
	await editor.drag('message.chat.id', 'sessionId');
	await editor.photograph('telegram-question');
	await editor.find('tab-settings').click();
	await editor.choose('onError', /^Continue\s*Pass error message as item in regular/);

	await editor.addNext('Chaos Message');
	await addTelegram('7');
	await editor.addNext('Telegram', 'Send a text message', true);
	await editor.type('chatId', '7');
	await editor.type('text', 'Write me a question. I can read only text.');
	await editor.closeNode();
	const workflow = await editor.publish();
	await editor.photograph('ask-from-telegram');

	await expectConversation(n8n, channels, workflow, 7);
});

test("Alertmanager's alerts to two people, by team", async () => {
	await editor.begin('Chaos Webhook Trigger');
	await editor.choose('sender', 'Alertmanager');
	await editor.find('node-credentials-select').click();
	await editor.page.getByRole('option', { name: 'My Alertmanager' }).click();
	await editor.choose('testWith', 'A Sample Alert');
	await editor.execute();
	await editor.outputWith('SampleApiDown');

	await editor.addNext('If', null);
	await editor.setCondition('labels.team', { value: 'defi' });
	await editor.addNext('Chaos Outbox');
	await addTelegram('1');
	await editor.addNext('Chaos Outbox', undefined, true);
	await addTelegram('2', true);
	await editor.closeNode();
	const workflow = await editor.publish();
	await editor.photograph('alerts-by-team');

	const http_config = { authorization: { credentials: SECRET } };
	const webhook_configs = [{ url: urlOf(n8n.url, workflow.nodes[0]), http_config }];
	// One group for all teams, so that their alerts arrive mixed.
	alertmanager = await startAlertmanager(newFolder(), {
		route: { receiver: 'n8n', group_wait: '1s', group_interval: '1s' },
		receivers: [{ name: 'n8n', webhook_configs }],
	});
	const alertOf = (instance, team) => ({
		labels: { alertname: 'Down', severity: 'critical', instance, team },
		startsAt: new Date(Date.now() - 60_000).toISOString(),
	});
	const [oracle, ...others] = [
		alertOf('oracle', 'defi'),
		alertOf('keeper', 'defi'),
		alertOf('database', 'infra'),
		alertOf('wiki', 'unheard-of'),
		alertOf('printer'),
	];
	const placesTold = (chat) =>
		textsTo(chat).map((text) =>
			text
				.match(/(?<=Down on )\w+/g)
				.sort()
				.join(' '),
		);

	await alertmanager.fire(oracle, ...others);
	await waitFor('both digests', () => channels.messages.length >= 2);
	await alertmanager.fire({ ...oracle, endsAt: new Date().toISOString() });
	await waitFor('the resolution', () => channels.messages.length >= 3);

	expect(placesTold('1')).toEqual(['keeper oracle', 'oracle']);
	expect(textsTo('1')[1]).toMatch(/^✅ Resolved/);
	expect(placesTold('2')).toEqual(['database printer wiki']);
});

test('the Outbox says in the editor how many alerts wait, and why', async () => {
	const flow = await outboxes.publish({ options: { to: '42' } });
	flow.chat.isDown = true;
	await flow.alert('First');
	await flow.alert('Second');
	await flow.tried(2);
	const { id } = (await flow.executions('trigger')).at(-1);

	await editor.visit(`/workflow/${flow.workflow.id}/executions/${id}`);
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
