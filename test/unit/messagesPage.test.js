// The demo's page and its buttons, with a made-up n8n.
const { once } = require('node:events');
const http = require('node:http');
const { text: textOf } = require('node:stream/consumers');
const { Buttons } = require('../../scripts/demo/buttons');
const { fireWhatIsHeard } = require('../../scripts/demo/subscriptions');
const { node } = require('../../scripts/host/workflow');
const { newAlertsState } = require('../../simulator/alerts');
const { startChannels } = require('../../simulator/channels');
const { bodyOf } = require('../../simulator/channels/page/markup');
const { messagesPageAt } = require('../support/messagesPage');

const HOSTILE = '"><script>alert(1)</script>{{nonce}}$&';
const OF_DEMO = { chaosSenderSecretApi: { id: 'of-demo' } };

let channels, page, n8n, api, state;

beforeEach(async () => {
	channels = await startChannels();
	page = messagesPageAt(channels.url);
	n8n = { workflows: [], got: [], status: 200, publication: 'published' };
	n8n.server = http.createServer(async (request, response) => {
		const { url, headers } = request;
		n8n.got.push({ url, headers, body: JSON.parse(await textOf(request)) });
		response.writeHead(n8n.status).end();
	});
	await once(n8n.server.listen(0, '127.0.0.1'), 'listening');
	api = {
		url: `http://127.0.0.1:${n8n.server.address().port}`,
		workflows: async () => n8n.workflows,
		call: async () => ({ status: n8n.publication }),
	};
	state = {
		webhookSecret: 'secret of the demo',
		credentials: OF_DEMO,
		added: [{ id: 'Own', source: 'own workflow' }],
		simulated: { ...newAlertsState(), inbox: [] },
	};
	channels.page.demo = new Buttons(api, state, channels.bot);
});

afterEach(async () => {
	n8n.server.close().closeAllConnections();
	await channels.close();
});

function publish(name, type, parameters, more) {
	const nodes = [node(type, parameters, { webhookId: name, credentials: OF_DEMO, ...more })];
	n8n.workflows.push({ id: name, name, activeVersion: { nodes } });
}

const send = async (method, body) =>
	(await fetch(`${channels.url}/${method}`, { method: 'POST', body: JSON.stringify(body) })).status;

describe('a message', () => {
	test('shows its recipient and the time at which it came', async () => {
		const began = Date.now();
		await send('sendMessage', { chat_id: 42, text: 'First' });
		await send('sendMessage', { chat_id: 7, text: 'Second', disable_notification: true });
		await send('discord', { content: 'Third' });

		expect(await page.entries()).toEqual([
			{ to: 'Telegram to chat 42', text: 'First' },
			{ to: 'Telegram to chat 7, without a sound', text: 'Second' },
			{ to: "Discord to the webhook's channel", text: 'Third' },
		]);
		const [, instant, shown] = /<time datetime="(.*?)">(.*?)</.exec(await page.html());
		expect(Date.parse(instant)).toBeGreaterThanOrEqual(began);
		expect(shown).toContain(new Date(instant).toTimeString().slice(0, 8));
	});

	test.each([
		['**a** *b* ~~c~~ `d`', '<b>a</b> <i>b</i> <s>c</s> <code>d</code>'],
		['***both***', '<i><b>both</b></i>'],
		['🟡 a\\_b \\*c\\* 1\\. d\ne', '🟡 a_b *c* 1. d\ne'],
		[
			'[Open](<https://example.com/a>)',
			'<a href="https://example.com/a" rel="noreferrer">Open</a>',
		],
		['[Open](javascript:alert)', 'Open'],
		['> quoted', '<blockquote>quoted</blockquote>'],
		['```\n<b>\n```', '<pre>&#60;b&#62;</pre>'],
		['@everyone', '<mark>@everyone</mark>'],
	])("has Discord's markup %j rendered", (text, html) => {
		expect(bodyOf({ channel: 'Discord', text })).toBe(html);
	});

	test('stays text, like all else that a user wrote', async () => {
		publish(HOSTILE, 'chaosInboxTrigger');
		await send('sendMessage', { chat_id: HOSTILE, text: HOSTILE });
		await send('discord', { content: `${HOSTILE} [a](https://example.com/"onclick="x)` });
		const message = { channel: 'Email', to: HOSTILE, subject: HOSTILE, text: '', html: HOSTILE };
		channels.tries.push({ at: 0, message });
		await page.alert('chaos', 'info');

		const html = await page.html();
		expect(html.match(/<script|"onclick/g)).toEqual(['<script']);
		expect((await page.entries())[0]).toEqual({ to: `Telegram to chat ${HOSTILE}`, text: HOSTILE });
		expect(html).not.toContain('allow-scripts');
	});
});

describe('a switch', () => {
	const statuses = async () => [
		await send('sendMessage', { chat_id: 1, text: 'a' }),
		await send('discord', { content: 'a' }),
		channels.page.refusalOf({ channel: 'Email' }),
	];

	test.each([
		['Take the chat down', 'Bring the chat back', [503, 503, undefined]],
		['Block the bot', 'Unblock the bot', [403, 200, undefined]],
	])('"%s" stops chats but not email, and is saved at once', async (on, off, expected) => {
		channels.page.onChange = jest.fn();

		await page.press(on);
		expect(await statuses()).toEqual(expected);
		await page.press(off);

		expect(await statuses()).toEqual([200, 200, undefined]);
		expect(channels.page.onChange).toHaveBeenCalledTimes(2);
	});

	test('cannot be pressed by another site', async () => {
		const request = { method: 'POST', headers: { Origin: 'https://example.com' } };

		expect((await fetch(`${channels.url}/do/isChatDown/on`, request)).status).toBe(403);
		expect(await page.text()).toContain('The chat is up');
	});

	test("for the key is missing with a real account, as are Chaos's alerts", async () => {
		channels.page.demo = new Buttons(api, { added: [] }, channels.bot);

		expect(await page.html()).not.toMatch(/Revoke the key|<option value="chaos"/);
	});
});

describe('a made-up alert', () => {
	test.each(['critical', 'error', 'warning', 'info', 'unknown'])('can be %s', async (severity) => {
		expect(await page.html()).toContain(`<option value="${severity}">`);

		await page.alert('chaos', severity);

		expect(state.simulated.inbox).toMatchObject([{ severity }]);
	});

	test("goes to the demo's own workflow only while none of the user's listens", async () => {
		publish('Own', 'chaosWebhookTrigger');
		publish('Turned off', 'chaosInboxTrigger', {}, { disabled: true });
		expect(await page.alert('chaos', 'info')).toContain("the demo's own took it");

		publish('Mine', 'chaosInboxTrigger');
		expect(await page.alert('chaos', 'info')).toContain('"Mine" finds it');

		expect(n8n.got.map(({ url }) => url)).toEqual(['/webhook/Own/webhook']);
	});

	test("has the team, and the secret of each trigger's credential", async () => {
		const credentials = { chaosSenderSecretApi: { id: 'mine' } };
		publish('A', 'chaosWebhookTrigger', { sender: 'alertmanager' });
		publish('B', 'chaosWebhookTrigger', { sender: 'alertmanager' }, { credentials });
		expect(await page.alert('alertmanager', 'error')).toContain(
			'Handed to "A". "B" has a credential of your own, so enter its secret',
		);

		await page.alert('alertmanager', 'error', { team: 'defi', secret: 'typed' });

		expect(
			n8n.got.map(({ headers, body }) => [headers.authorization, body.alerts[0].labels.team]),
		).toEqual([
			['Bearer secret of the demo', undefined],
			['Bearer secret of the demo', 'defi'],
			['Bearer typed', 'defi'],
		]);
		expect(await page.html()).not.toMatch(/typed|secret of the demo/);
	});

	test.each([
		[401, 'Refused by "A": its credential has another secret.'],
		[404, 'Not taken by "A": n8n answered 404.'],
	])('that gets a %i is not said to have arrived', async (status, words) => {
		publish('A', 'chaosWebhookTrigger', { sender: 'seenty' });
		n8n.status = status;

		expect(await page.alert('seenty', 'critical')).toContain(words);
	});

	test('says so if nobody listens, or n8n cannot be asked', async () => {
		expect(await page.alert('seenty', 'info')).toContain('Follow a guide, or publish an example.');

		api.workflows = () => Promise.reject(new Error('n8n answered 401'));

		expect(await page.alert('seenty', 'info')).toContain('That did not work: n8n answered 401');
		expect(await page.alert('chaos', 'info')).toContain('The simulator has sent it.');
		expect(state.simulated.inbox).toHaveLength(1);
	});
});

test('a wrong chat ID or health factor is refused with the cause', async () => {
	expect(await page.ask('Hi', 'me')).toContain("A chat's ID is a whole number");
	expect(await page.press('Change the loan', { healthFactor: '1,2' })).toContain('like 1.25');

	const { data } = await (await fetch(channels.aaveUrl, { method: 'POST' })).json();
	expect(data.userMarketState.healthFactor).toBe('1.41');
});

test('a subscription fires once, when a workflow of the user can hear it, and again when changed', async () => {
	const subscription = { id: 'a', alert: { asset: 'SOL', direction: 'down', change_percent: 10 } };
	state.simulated.subscriptions.push(subscription);
	async function titles() {
		await fireWhatIsHeard(api, state);
		return state.simulated.inbox.map(({ title }) => title);
	}

	publish('Own', 'chaosInboxTrigger');
	expect(await titles()).toEqual([]);
	publish('Mine', 'chaosInboxTrigger');
	n8n.publication = 'in_progress';
	expect(await titles()).toEqual([]);
	n8n.publication = 'published';
	expect(await titles()).toEqual(['Made up: SOL is down 10%']);
	expect(await titles()).toHaveLength(1);
	subscription.alert = { ...subscription.alert, change_percent: 20 };
	expect(await titles()).toEqual(['Made up: SOL is down 20%', 'Made up: SOL is down 10%']);
});
