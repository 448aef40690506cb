const { demand, demandFields } = require('./rejection');

// Chaos documents the envelope, `data.status`, `data.block`, and the fields of `table` and `info`.
// ASSUMED: the keys inside `data` for text, follow-ups and input.
/** @type {(type: string, data: object) => { kind: string, type: string, data: object }} */
const event = (type, data) => ({ kind: 'message', type, data });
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
	/** @param {string} content */
	info: (content) => event('block', { block: { type: 'info', content } }),
	/** @param {object} facts */
	metadata: (facts) => event('metadata', facts),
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

const NOT_CHAOS = 'This is the simulator, not Chaos. Its figures are made up.';

/** @param {import('./types').Body} body */
function walletAnswer({ query, wallets = [] }) {
	const { text, followUps } = assumedEvents;
	return [
		text(NOT_CHAOS),
		text(`You asked: ${query}`),
		...(wallets.length > 0 ? [tableFor(String(query), wallets)] : []),
		followUps(['What are the main risks?']),
	];
}

/**
 * As documented: its text is thinking, its prose is an `info` block, and its blocks have no `kind`.
 * @param {import('./types').Body} body
 */
function equityAnswer({ query, stock_positions: positions = [] }) {
	const { text, info, metadata } = assumedEvents;
	const table = {
		type: 'table',
		title: 'Made-up risks',
		tableHeaders: ['Ticker', 'Beta'],
		tableRows: positions.map(({ ticker }, index) => [ticker, (12 + index) / 10]),
	};
	return [
		text('Let me look at the market data.'),
		info(`${NOT_CHAOS}\n\nYou asked: ${query}`),
		...(positions.length > 0 ? [event('block', { block: table })] : []),
		metadata({ positions: positions.length }),
	];
}

/** @param {import('./types').Body} body */
function checkEquityFields({ stock_positions: positions = [], context_urls: urls = [], ...rest }) {
	demand(
		Array.isArray(positions) && Array.isArray(urls),
		'stock_positions and context_urls must be lists',
	);
	demand(
		urls.every((url) => typeof url === 'string'),
		'context_urls must be strings',
	);
	if ('portfolio_id' in rest) demandFields(rest, { portfolio_id: 'string' });
	for (const { ticker, quantity, value_usd: value, weight_pct: weight } of positions) {
		demand(
			typeof ticker === 'string' && ticker === ticker.toUpperCase(),
			'ticker must be in upper case',
		);
		const sizes = [quantity, value, weight].filter((size) => size !== undefined);
		demand(
			sizes.length > 0 && sizes.every((size) => typeof size === 'number'),
			`${ticker} needs a number for quantity, value_usd or weight_pct`,
		);
	}
}

/** ASSUMED: all names but WALLET_MODEL. */
const MODELS = ['WALLET_MODEL', 'ASK_MODEL', 'EQUITY_MODEL'];

/** @type {import('./types').Routes} */
const chatRoutes = {
	'POST /v1/chat/stream'({ state, body }) {
		const { model, wallets = [] } = body;
		demandFields(body, { query: 'string', user_id: 'string', session_id: 'string' });
		demand(MODELS.includes(String(model)), `Unknown model ${model}`);
		demand(!('input' in body || 'metadata' in body), 'The body must be flat');
		demand(model === 'WALLET_MODEL' || !('wallets' in body), `${model} takes no wallets`);
		demand(Array.isArray(wallets), 'wallets must be a list');
		for (const wallet of wallets) demandFields(wallet, { address: 'string', chain: 'string' });
		if (model === 'EQUITY_MODEL') checkEquityFields(body);
		const answer = model === 'EQUITY_MODEL' ? equityAnswer(body) : walletAnswer(body);
		const events = [assumedEvents.status('processing'), ...answer, assumedEvents.status('done')];
		return {
			events: events.map((each, index) => ({ id: `message-${index + 1}`, ...each })),
			gapMs: state.chatGapMs,
		};
	},
};

module.exports = { chatRoutes, assumedEvents };
