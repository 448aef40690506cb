// From a sender through the trigger and the Outbox, with a cooldown and no node in between.
const { setTimeout: sleep } = require('node:timers/promises');
const sampleAlert = require('../../examples/sample-alert.json');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, urlOf } = require('../../scripts/host/workflow');
const { startChannels } = require('../../simulator/channels');
const { senderFor } = require('../support/channels');
const { LAYOUTS } = require('../support/monitors');
const { SECRET, useSharedN8n } = require('../support/realN8n');

const n8n = useSharedN8n();
const it = test.concurrent;

const chats = [];
afterAll(() => Promise.all(chats.map((chat) => chat.close())));

const CUSTOM = { sender: 'custom', verification: 'token' };

/** Sends the bodies one after another, and gives what the chat has once it has so many. */
async function textsAfter(
	parameters,
	bodies,
	count,
	{ typeVersion = 1.5, cooldownMinutes = 0.5 } = {},
) {
	const chat = await startChannels();
	chats.push(chat);
	const credentials = parameters.sender
		? await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET })
		: n8n.credentials;
	const trigger = node('chaosWebhookTrigger', parameters, { credentials, typeVersion });
	const telegram = senderFor(
		'telegram',
		await n8n.api.addCredential('telegramApi', chat.accounts.telegramApi),
	);
	const workflow = await n8n.api.add(
		chain('Calm', trigger, node('chaosOutbox', { options: { cooldownMinutes } }), telegram),
	);
	await n8n.api.publish(workflow);
	for (const body of bodies) {
		const delivery = parameters.sender
			? { body: JSON.stringify(body), headers: { Authorization: `Bearer ${SECRET}` } }
			: signedAlert(SECRET, body);
		expect((await post(urlOf(n8n.url, trigger), delivery)).status).toBe(200);
		await waitFor('the first message', () => chat.messages.length > 0);
	}
	await waitFor(`${count} messages`, () => chat.messages.length >= count);
	await sleep(3000);
	return chat.messages.map(({ text }) => text);
}

const START = Date.now() - 60_000;
const flaps = (bodyOf, length = 8) =>
	Array.from({ length }, (_, event) =>
		bodyOf('Shop', event % 2 === 0, 3 * event + 1, new Date(START + event * 1000).toISOString()),
	);

const kuma = (name, isDown, event) => ({
	heartbeat: { status: isDown ? 0 : 1, msg: `Check ${event}` },
	monitor: { id: 4, name },
	msg: `[${name}] [${isDown ? 'Down' : 'Up'}]`,
});
const AS_THE_MANUAL_SAYS = {
	titleField: 'monitor.name',
	statusField: 'heartbeat.status',
	resolvedValues: '1',
};

it.each([
	['Key Fields', { ...CUSTOM, options: { keyFields: 'monitor.id' } }, LAYOUTS.keyFields.body, 1.5],
	['Pingara', { sender: 'pingara' }, LAYOUTS.pingara.body, 1.5],
	[
		'Pingara, behind an older trigger',
		{ sender: 'pingara', output: 'normalized' },
		LAYOUTS.pingara.body,
		1.4,
	],
	['Uptime Kuma, behind an older trigger', { ...CUSTOM, options: AS_THE_MANUAL_SAYS }, kuma, 1.4],
])(
	'four flaps give the problem and one summary: %s',
	async (_, parameters, bodyOf, typeVersion) => {
		expect(await textsAfter(parameters, flaps(bodyOf), 2, { typeVersion })).toEqual([
			expect.stringMatching(/^(🔴|⚪).*Shop/su),
			expect.stringMatching(/^✅ Resolved.*Shop.*It came and went 4 times/s),
		]);
	},
);

it("one Chaos subscription's alerts wait for the cooldown, and another's do not", async () => {
	const alerts = ['First', 'Second', 'Other'].map((title) => ({
		id: title,
		title,
		subscriptionId: title === 'Other' ? 'other' : sampleAlert.subscriptionId,
	}));

	const texts = await textsAfter({ options: { keyFields: 'subscriptionId' } }, alerts, 3);

	expect(texts.map((text) => text.split('\n')[1])).toEqual(['First', 'Other', 'Second']);
});

it('with a new ID each time, nothing is held and the last word is down', async () => {
	const texts = await textsAfter(CUSTOM, flaps(LAYOUTS.newIdEachTime.body, 3), 2, {
		cooldownMinutes: 60,
	});

	expect(texts.join('\n').match(/^(🔴|✅)/gmu)).toEqual(['🔴', '✅', '🔴']);
});

it('a second monitor with the same words does not wait for the first', async () => {
	const bodies = ['Shop', 'Payments'].map((monitor) => ({
		monitor,
		message: 'Connection timed out',
	}));

	expect((await textsAfter(CUSTOM, bodies, 2, { cooldownMinutes: 60 }))[1]).toContain('Payments');
});
