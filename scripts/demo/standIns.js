const { movedToPort } = require('./service');
const { saveState } = require('./state');

/**
 * Telegram, Discord, email and the Messages page, as the last run left them.
 * @param {import('./state').State} state
 * @param {number} n8nPort
 * @param {(isRevoked: boolean) => void} switchKey
 */
async function startStandIns(state, n8nPort, switchKey) {
	// Not before: on a new machine, packing is what installs its libraries.
	const channels = await require('../../simulator/channels').startChannels(state.channelPorts);
	const { page, bot } = channels;
	state.channelPorts = channels.ports;
	state.page = Object.assign(page.settings, state.page);
	// n8n does not tell Telegram again after a restart.
	const url = state.bot?.webhook.url;
	if (url) bot.webhook = { ...state.bot?.webhook, url: movedToPort(url, n8nPort) };
	state.bot = bot;
	page.onChange = () => {
		switchKey(page.settings.isKeyRevoked);
		saveState(state);
	};
	page.onChange();
	channels.on('message', ({ channel, to, text }) => {
		const recipient = to ? `, for ${to},` : '';
		console.log(`\nThe stand-in for ${channel}${recipient} got:\n${text.replace(/^/gm, '  | ')}`);
	});
	return channels;
}

/**
 * A switch outlasts a restart, and whoever set it may have forgotten it.
 * @param {import('../../simulator/channels/page').Settings} settings
 */
const reminderOfSwitches = ({ isChatDown, isBotBlocked, isKeyRevoked }) =>
	isChatDown || isBotBlocked || isKeyRevoked
		? 'A switch on the Messages page is still on, so some messages will not arrive.\n'
		: '';

module.exports = { reminderOfSwitches, startStandIns };
