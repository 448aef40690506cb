const { startChannels } = require('../../simulator/channels');
const { node } = require('../../scripts/host/workflow');

const TEXT = '={{ $json.text }}';

/** n8n's own node for a channel, with every option untouched. */
function senderFor(channel, { telegramApi, discordWebhookApi, smtp, slackApi }, url) {
	const email = {
		fromEmail: 'a@example.com',
		toEmail: 'b@example.com',
		subject: '={{ $json.subject }}',
		html: '={{ $json.html }}',
	};
	const channelId = { __rl: true, mode: 'id', value: 'C0123456789' };
	const chatId = "={{ $json.to ?? '1' }}";
	return {
		telegram: node('telegram', { chatId, text: TEXT }, { credentials: { telegramApi } }),
		discord: node(
			'discord',
			{ authentication: 'webhook', content: TEXT },
			{ credentials: { discordWebhookApi } },
		),
		email: node('emailSend', email, { credentials: { smtp } }),
		slack: node(
			'slack',
			{ select: 'channel', channelId, text: TEXT },
			{ typeVersion: 2.3, credentials: { slackApi } },
		),
		items: node('httpRequest', {
			method: 'POST',
			url: `${url}/tickets`,
			sendBody: true,
			specifyBody: 'json',
			jsonBody: '={{ JSON.stringify($json) }}',
		}),
	}[channel];
}

/** The stand-ins, and the nodes that send to them. */
function useChannels(n8n) {
	let servers;
	const channels = {
		credentials: {},
		get messages() {
			return servers.messages;
		},
		get bot() {
			return servers.bot;
		},
		get url() {
			return servers.url;
		},
		setDown: (isDown) => (servers.isDown = isDown),
		refuse: (fault = () => undefined) => (servers.fault = fault),
		sender: (channel) => senderFor(channel, channels.credentials, servers.url),
	};
	beforeAll(async () => {
		servers = await startChannels();
		for (const [type, account] of Object.entries(servers.accounts)) {
			Object.assign(
				channels.credentials,
				await n8n.api.addCredential(type, account, `Stand-in (${type})`),
			);
		}
	});
	beforeEach(() => void (servers.messages.length = 0));
	afterAll(() => servers?.close());
	return channels;
}

module.exports = { senderFor, useChannels };
