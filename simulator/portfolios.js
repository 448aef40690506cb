// The routes are documented. ASSUMED: the fields of a portfolio, its transactions and a session.
const { randomUUID } = require('node:crypto');
const { demand, demandFields, findById } = require('./rejection');

/** @import { Call, Reply, State, Stored } from './types' */

const ASSET_TYPES = 'crypto stock equity bond commodity forex derivative etf index'.split(' ');

/** @type {(asset: string, tag: string) => Stored & { tags: string[] }} */
const researchReport = (asset, tag) => ({
	id: `report-${asset}`,
	title: `Simulated report on ${asset}`,
	description: 'Made up by the simulator',
	updated_at: '2026-03-17T14:30:00Z',
	updated_by: { name: 'Simulator' },
	tags: [tag, asset],
	suggested_user_queries: [{ query: `What moves ${asset}?` }],
	sources: [],
});

/** @returns {import('./types').PortfolioState} */
const newPortfolioState = () => ({
	portfolios: [],
	researchReports: [researchReport('ethereum', 'defi'), researchReport('bitcoin', 'macro')],
	pollsUntilReady: 0,
});

/**
 * @param {State} state
 * @param {Stored[]} records
 * @param {URLSearchParams} query
 */
function page(state, records, query) {
	const size = Math.min(Number(query.get('limit') ?? 20), state.maxPageSize);
	const number = Number(query.get('page') ?? 1);
	demand(number >= 1 && size >= 1, 'page and limit start at 1');
	const data = records.slice((number - 1) * size, number * size);
	return { body: { data, total: records.length } };
}

/** @type {(state: State, tag: string) => Stored[]} */
const tagged = (state, tag) => state.researchReports.filter(({ tags }) => tags.includes(tag));

/**
 * A route under one portfolio, which must exist.
 * @param {(portfolio: State['portfolios'][number], call: Call) => Reply} handle
 * @returns {(call: Call) => Reply}
 */
const forPortfolio = (handle) => (request) =>
	handle(findById(request.state.portfolios, request.ids[0]), request);

/** @type {import('./types').Routes} */
const portfolioRoutes = {
	'POST /v1/portfolios/manual'({ state, body }) {
		demandFields(body, { name: 'string' });
		demand(Array.isArray(body.holdings), 'holdings must be a list');
		for (const row of body.holdings) demandFields(row, { symbol: 'string', quantity: 'number' });
		const portfolio = { id: randomUUID(), name: body.name, holdings: body.holdings };
		state.portfolios.push(portfolio);
		return { status: 201, body: portfolio };
	},
	'GET /v1/portfolios': ({ state, query }) => page(state, state.portfolios, query),
	'GET /v1/portfolios/{id}': forPortfolio((body) => ({ body })),
	'DELETE /v1/portfolios/{id}': forPortfolio((portfolio, { state }) => {
		state.portfolios.splice(state.portfolios.indexOf(portfolio), 1);
		return { status: 204 };
	}),
	'GET /v1/portfolios/{id}/transactions': forPortfolio(({ holdings }) => ({
		body: { transactions: holdings.map((holding) => ({ type: 'buy', ...holding })) },
	})),
	'POST /v1/portfolios/{id}/analyse': forPortfolio(({ id }, { body }) => ({
		body: { sessionId: randomUUID(), portfolioId: id, ...body },
	})),
	'POST /v1/portfolios/{id}/report/refresh': forPortfolio((_, { state }) => {
		state.pollsUntilReady = 1;
		return { status: 202, body: { taskId: randomUUID(), message: 'Queued', retryAfter: 0.3 } };
	}),
	'GET /v1/portfolios/{id}/report': forPortfolio(({ name }, { state }) => ({
		body:
			state.pollsUntilReady-- > 0
				? { status: 'generating', retry_after: 0.3 }
				: { status: 'ready', retry_after: null, summary: `Simulated report on ${name}` },
	})),

	'GET /v1/discovery': ({ state, query }) =>
		page(
			state,
			query.has('tag') ? tagged(state, String(query.get('tag'))) : state.researchReports,
			query,
		),
	'GET /v1/discovery/suggested-queries': ({ state, query }) => ({
		body: { reports: state.researchReports.slice(0, Number(query.get('limit') ?? 20)) },
	}),
	'GET /v1/discovery/{id}': ({ state, ids: [id] }) => ({
		body: { ...findById(state.researchReports, id), content: [], followup_questions: [] },
	}),
	'GET /v1/discovery/assets/{type}/{id}'({ state, ids: [type, id], query }) {
		demand(ASSET_TYPES.includes(type), `Unknown asset type ${type}`);
		return page(state, tagged(state, id), query);
	},
};

module.exports = { portfolioRoutes, newPortfolioState };
