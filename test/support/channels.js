const { startChannels } = require('../../simulator/channels');
const { node } = require('../../scripts/host/workflow');

const TEXT = '={{ $json.text }}';

/** The stand-ins, and n8n's own nodes that send to them, with every option untouched. */
function useChannels(n8n) {
	let servers;
	const channels = {
		credentials: {},
		get messages() {
			return servers.messages;
		},
		get url() {
			return servers.url;
		},
		sender(channel) {
			const { telegramApi, discordWebhookApi, smtp } = channels.credentials;
			const email = {
				fromEmail: 'a@example.com',
				toEmail: 'b@example.com',
				subject: '={{ $json.subject }}',
				html: '={{ $json.html }}',
			};
			return {
				telegram: node('telegram', { chatId: '1', text: TEXT }, { credentials: { telegramApi } }),
				discord: node(
					'discord',
					{ authentication: 'webhook', content: TEXT },
					{ credentials: { discordWebhookApi } },
				),
				email: node('emailSend', email, { credentials: { smtp } }),
			}[channel];
		},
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

module.exports = { useChannels };
