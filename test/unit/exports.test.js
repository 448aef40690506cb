// Exports that hold more than holdings, or count them in another way.
const { readHoldings } = require('../../nodes/ChaosPortfolio/portfolio/holdings');
const { readChain } = require('../../nodes/shared/input/chains');
const { Checks } = require('../../nodes/shared/input/checks');

const asRecords = ([headers, ...rows]) =>
	rows.map((cells) => Object.fromEntries(headers.map((header, place) => [header, cells[place]])));
const joinedBy = (separator, end) => (rows) =>
	rows.map((cells) => cells.map((cell) => `"${cell}"`).join(separator)).join(end);

/** The ways in which one table reaches the node. */
const SAVED = {
	CSV: joinedBy(',', '\n'),
	'CSV from Excel': (rows) => `\uFEFFsep=;\r\n${joinedBy(';', '\r\n')(rows)}\r\n`,
	'pasted cells under a title': (rows) => `My export\n\n${joinedBy('\t', '\n')(rows)}`,
	items: asRecords,
	'JSON with other headers': ([headers, ...rows]) =>
		JSON.stringify(
			asRecords([headers.map((each) => each.toUpperCase().replace(/ /g, '_')), ...rows]),
		),
};

const tableOf = (text) => text.split('\n').map((line) => line.split('|'));

function outcomeOf(list, isStrict, settings) {
	const warnings = [];
	const checks = new Checks(isStrict, (message) => warnings.push(message));
	try {
		const holdings = readHoldings(list, 'List', { columns: {}, checks, ...settings });
		const held = holdings.map(({ symbol, quantity }) => `${symbol} ${quantity}`).join(', ');
		return { held, warnings: warnings.join('\n') };
	} catch (error) {
		return { refusal: `${error.message}. ${error.parts.advice}` };
	}
}

describe.each(
	Object.keys(SAVED).flatMap((way) => [
		[way, 1],
		[way, 1.1],
	]),
)('%s, in version %s', (way, version) => {
	const read = (text, settings) => outcomeOf(SAVED[way](tableOf(text)), version > 1, settings);

	test.each([
		'Symbol|Quantity|Position Type\nETH|2|Supplied\nDAI|900|Borrowed',
		'Symbol|Quantity|Category\nETH|2|asset\nDAI|900|liability',
		'Symbol|Quantity|Art\nETH|2|Lending\nDAI|900|Variable debt',
		'Symbol|Quantity|Notes\nETH|2|No debt\nDAI|900|loan from Aave',
		'Symbol|Quantity|Side\nETH|2|Long\nDAI|900|SHORT',
		'Symbol|Quantity|Is Debt\nETH|2|false\nDAI|900|TRUE',
		'Symbol|Quantity|Type\nETH|2|deposit\nDAI|-900|loan',
		'Symbol|Quantity|USD Value\nETH|2|6000\nDAI|900|-$900',
		'Symbol|Quantity|Value\nETH|2|6000\nDAI|900|(900)',
		'Symbol|Quantity\nETH|2\nvariableDebtEthDAI|900',
		'Symbol|Quantity\nETH|2\nDAI (borrowed)|900',
	])('a debt is left out, with a warning: %j', (text) => {
		expect(read(text)).toEqual({
			held: 'ETH 2',
			warnings: expect.stringMatching(/900 .*DAI.* is a debt, and was left out/),
		});
	});

	test.each([
		['Symbol|Quantity|Name\nDEBT|5|Debt\nLOAN|1|Loan', 'DEBT 5, LOAN 1'],
		['Symbol|Quantity|Holding period|Gain\nETH|2|Short term|-50', 'ETH 2'],
		['Symbol|Quantity|Notes\nETH|2|Collateral of loan\nDAI|1|Saved for loan', 'ETH 2, DAI 1'],
		['Protocol|Symbol|Quantity\nAave|ETH|2\nTotal||2', 'ETH 2'],
		['Symbol|Quantity\nUSDC (PoS)|5 USDC (PoS)', 'USDC 5'],
		['Symbol|Quantity|Wallet Name\nETH|2|Loans', 'ETH 2'],
		['Symbol|Quantity|Date Sold|Proceeds|Realized Gain\nETH|2||0|120', 'ETH 2'],
		['Symbol|Quantity|Target Sell Price\nSOLD|2|9000', 'SOLD 2'],
		[
			'Protocol|Position Type|Symbol|Quantity\n|wallet|ETH|1\nAave|deposit|USDC|4000',
			'ETH 1, USDC 4000',
		],
		['Kind of Type|Symbol|Quantity\nDeposit|USDC|4000', 'USDC 4000'],
		['Timestamp|Protocol|Type|Symbol|Quantity\n2026-06-30|Aave|deposit|USDC|4000', 'USDC 4000'],
		[
			'Asset|Quantity\nBTC (Bitcoin)|1\nEthereum (ETH)|2 ETH\nstETH - Lido|3\nAave (AAVE)|4',
			'BTC 1, ETH 2, stETH 3, AAVE 4',
		],
		['Symbol|Decimals|Balance\nETH|18|2\nUSDC|6|2500', 'ETH 2, USDC 2500'],
		['Symbol|Decimals|Balance\nETH|18|0.5\nPEPE|18|2500000000', 'ETH 0.5, PEPE 2500000000'],
	])('%j holds %s', (text, held) => {
		expect(read(text).held).toBe(held);
	});

	test.each([
		['Date Sold|Asset|Amount\n11/20/2025|ETH|3', 'is a list of sales'],
		['Asset|Amount|Net Proceeds (USD)\nETH|3|9300', 'is a list of sales'],
		['Disposal Date|Asset|Amount\n|BTC|1\n2025-11-20|ETH|3', 'is a list of sales'],
		['Asset|Amount|State\nBTC|1|Held\nETH|3|Sold', 'is a list of sales'],
		['Asset|Amount|Sold\nBTC|1|no\nETH|3|yes', 'is a list of sales'],
		['Type|Asset|Amount\ndeposit|BTC|1\nwithdrawal|BTC|1', 'is a list of transactions'],
		['Symbol|Quantity|Type\nDAI|900|Borrow', 'has only debts'],
		['Symbol|Amount (borrowed)\nDAI|900', 'has no Quantity column'],
		['Symbol|Decimals|Balance\nUSDC|6|2500000000', /may count in raw units.*'Quantities Are In'/],
		['Symbol|Balance (wei)\nETH|1500000000000000000', 'has no Decimals column'],
	])('%j is refused', (text, cause) => {
		expect(read(text).refusal).toMatch(cause);
	});

	test.each([
		['Symbol|Decimals|Balance\nUSDC|6|2500000000\nWETH|18|1500000000000000000\nDAI||0', 1.5],
		['Symbol|Token Decimal|Balance\nUSDC|6|2.5E+09\nWETH|18|1.5E+18', 1.5],
		[
			'Symbol|Decimals|Balance\nUSDC|6|2500000000\nWETH|18|1234567890123456789',
			'1.2345678901234567',
		],
		['Symbol|Decimals|Balance (raw)\nUSDC|6|2500000000\nWETH|18|3000', 3e-15],
	])('raw units become coins: %j', (text, ether) => {
		expect(read(text)).toEqual({
			held: `USDC 2500, WETH ${ether}`,
			warnings: expect.stringContaining('turned into coins'),
		});
	});

	test('the user can say what the quantities count', () => {
		const text = 'Symbol|Decimals|Balance\nUSDC|6|2500000000';

		expect(read(text, { units: 'raw' })).toEqual({ held: 'USDC 2500', warnings: '' });
		expect(read(text, { units: 'coins' })).toEqual({ held: 'USDC 2500000000', warnings: '' });
	});
});

test.each([
	['Capital gains report 2025\n\nAsset,Amount\nETH,3', 'is a list of sales'],
	['Borrowed\nAsset,Amount\nDAI,3', 'is a list of debts'],
	['Date,Type,Asset,Amount\n2026-01-02,Deposit,ETH,3', 'is a list of transactions'],
	['Symbol,Balance\nETH,1500000000000000000', 'may count in raw units'],
	['Symbol,Decimals,Balance\nWBTC,8,500000', 'may count in raw units'],
])('%j is refused', (list, cause) => {
	expect(outcomeOf(list, true).refusal).toContain(cause);
});

test('a column of debts beside the balance is warned of', () => {
	expect(outcomeOf('Asset,Balance,Borrowed\nDAI,50,900', true)).toEqual({
		held: 'DAI 50',
		warnings: expect.stringContaining('"Borrowed" was not sent'),
	});
});

test.each([
	['era', 'zksync'],
	['binance_sc', 'bsc'],
	['BINANCE_SC', 'bsc'],
	['scrl', 'scroll'],
	['arbitrum_one', 'arbitrum'],
	['polygon_pos', 'polygon'],
])("a tracker's chain %s is %s", (written, chain) => {
	expect(readChain(written, 'Chain', new Checks(true, () => {}))).toBe(chain);
});
