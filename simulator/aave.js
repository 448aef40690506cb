// Stands in for Aave in the demo, with one made-up loan.
const AAVE_PATH = '/stand-in-for-aave';

const HEALTHY = '1.41';

/**
 * @param {import('node:http').ServerResponse} response
 * @param {string} healthFactor
 */
function answerAsAave(response, healthFactor) {
	response.setHeader('Content-Type', 'application/json');
	response.end(
		JSON.stringify({ data: { userMarketState: { healthFactor, debt: '48210.55123456' } } }),
	);
}

module.exports = { AAVE_PATH, HEALTHY, answerAsAave };
