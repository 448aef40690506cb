const { startSimulator } = require('../../simulator');
const { apiKey, saveState } = require('./state');

const MADE_UP_PORTFOLIO = {
	id: 'made-up',
	name: 'A made-up portfolio',
	holdings: [{ symbol: 'ETH', quantity: 2.5 }],
};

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
	const pace = { firesAfterMs: 3000, chatGapMs: 400 };
	state.simulated = Object.assign(
		simulator.state,
		{ inbox: [], portfolios: [MADE_UP_PORTFOLIO] },
		state.simulated,
		pace,
	);
	const { contacts } = simulator.state;
	contacts.webhookUrl &&= contacts.webhookUrl.replace(
		/(?<=^http:\/\/127\.0\.0\.1:)\d+/,
		String(n8nPort),
	);
	// Or a restart would forget the URL that a published trigger has registered.
	process.once('exit', () => saveState(state));
	return {
		simulator,
		account: { apiKey: simulator.apiKey, baseUrl: simulator.url },
		notice:
			'Using the SIMULATOR, not Chaos: answers and alerts are made up. Set CHAOS_API_KEY for the real service.',
	};
}

module.exports = { chooseService };
