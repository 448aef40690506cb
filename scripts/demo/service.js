const { startSimulator } = require('../../simulator');
const { tidyEarlierAccount } = require('./earlierDemo');
const { apiKey } = require('./state');

const MADE_UP_PORTFOLIO = {
	id: 'made-up',
	name: 'A made-up portfolio',
	holdings: [{ symbol: 'ETH', quantity: 2.5 }],
};

/** @type {(url: string, port: number) => string} */
const movedToPort = (url, port) => url.replace(/(?<=^http:\/\/127\.0\.0\.1:)\d+/, String(port));

/**
 * Chaos itself if there is a key, and otherwise a simulator that remembers its last run.
 * @param {import('./state').State} state
 * @param {number} n8nPort which may differ from the last run's
 */
async function chooseService(state, n8nPort) {
	if (apiKey) {
		const baseUrl = process.env.CHAOS_BASE_URL || 'https://ai.chaoslabs.co';
		return { account: { apiKey, baseUrl }, notice: `Using CHAOS_API_KEY with ${baseUrl}.` };
	}
	const simulator = await startSimulator(state.simulatorPort).catch(() => startSimulator());
	state.simulatorPort = Number(new URL(simulator.url).port);
	tidyEarlierAccount(state);
	state.simulated = Object.assign(
		simulator.state,
		{ inbox: [], portfolios: [MADE_UP_PORTFOLIO] },
		state.simulated,
		{ chatGapMs: 400 },
	);
	const { contacts } = simulator.state;
	contacts.webhookUrl &&= movedToPort(contacts.webhookUrl, n8nPort);
	return {
		simulator,
		account: { apiKey: simulator.apiKey, baseUrl: simulator.url },
		notice:
			'Using the SIMULATOR, not Chaos: answers and alerts are made up. Set CHAOS_API_KEY for the real service.',
	};
}

module.exports = { chooseService, movedToPort };
