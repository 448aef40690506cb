const { demand, demandFields } = require('./rejection');

// ASSUMED: Chaos documents `kind`, the five types and a table's fields. Where an event keeps its
// content is unpublished, so every `content` below is invented.
/** @type {(type: string, content: object) => { kind: string, type: string, content: object }} */
const event = (type, content) => ({ kind: 'message', type, content });
const assumedEvents = {
	/** @param {string} status */
	status: (status) => event('status', { status }),
	/** @param {string} text */
	text: (text) => event('text', { text }),
	/** @param {object} block */
	block: (block) => event('block', { block: { kind: 'block', ...block } }),
	/** @type {(title: string, headers: unknown[], rows: unknown[][]) => ReturnType<typeof event>} */
	table: (title, tableHeaders, tableRows) =>
		assumedEvents.block({ type: 'table', title, tableHeaders, tableRows }),
	/** @param {string[]} suggestions */
	followUps: (suggestions) => event('follow_up_suggestions', { suggestions }),
	/** @type {(prompt: string, options: unknown[]) => ReturnType<typeof event>} */
	input: (prompt, options) => event('input', { prompt, options }),
};

/**
 * @param {string} query
 * @param {import('./types').Wallet[]} wallets
 */
function tableFor(query, wallets) {
	if (/\bthe health factor of each\b/i.test(query)) {
		const rows = wallets.map(({ address, chain }) => [address, chain, 'Aave', 1.24]);
		const headers = ['Wallet', 'Chain', 'Protocol', 'Health Factor'];
		return assumedEvents.table('Made-up loans', headers, rows);
	}
	const rows = wallets.flatMap(({ address, chain }) => [
		[address, chain, 'ETH', 2.5, '$7,500'],
		[address, chain, 'USDC', 1200, '$1,200'],
	]);
	const width = query.includes('Value (USD)') ? 5 : 4;
	return assumedEvents.table(
		'Made-up holdings',
		['Wallet', 'Chain', 'Asset', 'Amount', 'Value'].slice(0, width),
		rows.map((row) => row.slice(0, width)),
	);
}

/** @param {import('./types').Body} body */
function answer({ query, wallets = [] }) {
	const { status, text, followUps } = assumedEvents;
	return [
		status('processing'),
		text('This is the simulator, not Chaos. Its figures are made up.'),
		text(`You asked: ${query}`),
		...(wallets.length > 0 ? [tableFor(String(query), wallets)] : []),
		followUps(['What are the main risks?']),
		status('done'),
	].map((each, index) => ({ id: `message-${index + 1}`, ...each }));
}

/** @type {import('./types').Routes} */
const chatRoutes = {
	'POST /v1/chat/stream'({ state, body }) {
		const { model, wallets = [] } = body;
		demandFields(body, { query: 'string', user_id: 'string', session_id: 'string' });
		demand(['WALLET_MODEL', 'ASK_MODEL'].includes(String(model)), `Unknown model ${model}`);
		demand(!('input' in body || 'metadata' in body), 'The body must be flat');
		demand(model !== 'ASK_MODEL' || !('wallets' in body), 'The ask model takes no wallets');
		demand(Array.isArray(wallets), 'wallets must be a list');
		for (const wallet of wallets) demandFields(wallet, { address: 'string', chain: 'string' });
		return { events: answer(body), gapMs: state.chatGapMs };
	},
};

module.exports = { chatRoutes, assumedEvents };
