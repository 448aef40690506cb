// Replies in the shapes that their makers document, with made-up figures.

/** CoinGecko's /simple/price, with last_updated_at. */
const coinGeckoPrices = (prices) =>
	Object.fromEntries(
		Object.entries(prices).map(([id, usd]) => [
			id,
			{ usd, usd_24h_change: -1.23456789, last_updated_at: 1767600000 + Math.round(usd) },
		]),
	);

const poolId = (digit) => [8, 4, 4, 4, 12].map((length) => String(digit).repeat(length)).join('-');

/** DefiLlama's /pools. */
const defiLlamaPools = (...pools) => ({
	status: 'success',
	data: pools.map(([id, project, apy, more]) => ({
		chain: 'Ethereum',
		project,
		symbol: 'USDC',
		tvlUsd: 120_000_000 + Math.round(apy),
		apyBase: apy,
		apyReward: null,
		apy,
		rewardTokens: null,
		pool: poolId(id),
		stablecoin: true,
		ilRisk: 'no',
		exposure: 'single',
		predictions: { predictedClass: apy > 4 ? 'Down' : 'Stable/Up', predictedProbability: 61 },
		poolMeta: null,
		underlyingTokens: [`0x${'a0'.repeat(20)}`],
		...more,
	})),
});

/** Aave's query userMarketState. Its decimals are text, and the health factor is null with no loan. */
const aaveState = (healthFactor, totalDebtBase = '48210.55123456') => ({
	data: { userMarketState: { healthFactor, totalDebtBase } },
});

module.exports = { coinGeckoPrices, defiLlamaPools, aaveState };
