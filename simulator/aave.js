// Stands in for Aave in the demo, with one made-up loan that is healthy.
const AAVE_PATH = '/stand-in-for-aave';

const LOAN = { healthFactor: '1.412345678901234567', debt: '48210.55123456' };

/** @param {import('node:http').ServerResponse} response */
function answerAsAave(response) {
	response.setHeader('Content-Type', 'application/json');
	response.end(JSON.stringify({ data: { userMarketState: LOAN } }));
}

module.exports = { AAVE_PATH, answerAsAave };
