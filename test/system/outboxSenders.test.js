// The errors of n8n's own sending nodes, as the Outbox reads them. The services' words are from
// their documentation.
const { refusalIn } = require('../../nodes/ChaosOutbox/rules/refusal');
const { freePort } = require('../../scripts/host/server');
const { startChannels } = require('../../simulator/channels');
const { senderFor } = require('../support/channels');
const { useOutboxes } = require('../support/outbox');
const { newFolder, useRealN8n } = require('../support/realN8n');
const { startSlackProxy } = require('../support/slackProxy');
const { alert } = require('../support/timeline');

let proxy;
const n8n = useRealN8n(async () => (proxy = await startSlackProxy(newFolder())));
const { publish } = useOutboxes(n8n);
afterAll(() => proxy?.close());

const REFUSALS = {
	telegram: [
		[429, 'Too Many Requests: retry after 30', { cause: 'busy', waitMs: 30_000 }, 30],
		[400, "Bad Request: can't parse entities: Can't find end of the entity", { cause: 'text' }],
		[400, 'Bad Request: message is too long', { cause: 'text' }],
		[400, 'Bad Request: chat not found', { cause: 'access' }],
		[401, 'Unauthorized', { cause: 'access' }],
		[403, 'Forbidden: bot was blocked by the user', { cause: 'access' }],
		[404, 'Not Found', { cause: 'access' }],
		[502, 'Bad Gateway', { cause: 'down' }],
	],
	discord: [
		[429, 'You are being rate limited.', { cause: 'busy', waitMs: 1500 }, 1.5],
		[400, 'Invalid Form Body', { cause: 'text' }],
		[400, 'Message was blocked by automatic moderation', { cause: 'text' }],
		[401, 'Invalid Webhook Token', { cause: 'access' }],
		[404, 'Unknown Webhook', { cause: 'access' }],
		[503, 'Service Unavailable', { cause: 'down' }],
	],
	slack: [
		[429, 'ratelimited', { cause: 'busy' }, 30],
		[400, 'msg_too_long', { cause: 'text' }],
		[400, 'invalid_auth', { cause: 'access' }],
		[400, 'not_in_channel', { cause: 'access' }],
		[400, 'missing_scope', { cause: 'access' }],
		[503, 'service_unavailable', { cause: 'down' }],
	],
	email: [
		[554, '5.7.1 Message rejected as spam', { cause: 'text' }],
		[552, '5.3.4 Message size exceeds the limit', { cause: 'text' }],
		[451, '4.3.0 Try again later', { cause: 'down' }],
	],
	items: [
		[429, 'Slow down', { cause: 'busy' }, 30],
		[422, 'The title is missing', { cause: 'text' }],
		[401, 'No such key', { cause: 'access' }],
		[500, 'Oops', { cause: 'down' }],
	],
};

async function refusalFrom(channel, chat) {
	const credentials = {};
	for (const entry of Object.entries({ ...chat.accounts, slackApi: { accessToken: 'stand-in' } })) {
		Object.assign(credentials, await n8n.api.addCredential(...entry));
	}
	const sender = senderFor(channel, credentials, chat.url);
	const workflow = await n8n.addManual([sender], [{ text: 'Hi', subject: 'Hi', html: 'Hi' }]);
	return async () => refusalIn((await n8n.api.run(workflow)).data.resultData.error, Date.now());
}

describe.each(Object.keys(REFUSALS))('%s', (channel) => {
	test('each refusal is read for what it is', async () => {
		const chat = await startChannels();
		[proxy.standInPort] = chat.ports;
		const run = await refusalFrom(channel, chat);
		try {
			for (const [status, words, expected, retryAfter] of REFUSALS[channel]) {
				chat.fault = () => ({ status, words, retryAfter });
				expect({ words, ...(await run()) }).toMatchObject({ words, ...expected });
			}
		} finally {
			await chat.close();
		}
		proxy.standInPort = await freePort();
		expect(await run()).toMatchObject({ cause: 'down' });
	});

	test('one text that is refused holds up no other', async () => {
		const flow = await publish({ channel });
		[proxy.standInPort] = flow.chat.ports;
		const [status, words] = REFUSALS[channel].find(([, , { cause }]) => cause === 'text');
		flow.chat.fault = ({ text }) => (text.includes('forbidden') ? { status, words } : undefined);

		await flow.items(alert('First'), alert('Odd', { summary: 'A forbidden word' }), alert('Third'));
		await flow.told(channel === 'items' ? 'Third' : 'Odd');

		const order = flow.texts.map((text) => /First|Odd|Third/.exec(text)[0]);
		expect(order).toEqual(channel === 'items' ? ['First', 'Third'] : ['First', 'Third', 'Odd']);
	});
});
