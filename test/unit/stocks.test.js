// The exports follow each broker's layout. Their accounts and figures are made up.
const { readPositions } = require('../../nodes/ChaosChat/equity/positions');
const { explain } = require('../../nodes/shared/failure');
const { Checks } = require('../../nodes/shared/input/checks');
const { fc, forAll, resultOrRefusal, textOf } = require('../support/property');

function read(list, settings) {
	const warnings = [];
	const checks = new Checks(true, (message) => warnings.push(message));
	const positions = readPositions(list, 'List', { columns: {}, checks, ...settings });
	return { positions, warnings: warnings.join('\n') };
}

function refusalOf(list) {
	try {
		return read(list);
	} catch (failure) {
		return `${failure.message}. ${explain(failure, [])}`;
	}
}

const lines = (...all) => all.join('\n');
const HELD = [
	{ ticker: 'AAPL', quantity: 10, value_usd: 2000 },
	{ ticker: 'BRK.B', quantity: 2.5, value_usd: 1250 },
];

const SCHWAB = lines(
	'"Positions for account Individual ...123 as of 09:15 PM ET, 2026/12/24"',
	'""',
	'"Symbol","Description","Qty (Quantity)","Price","Mkt Val (Market Value)","Gain $ (Gain/Loss $)","% of Acct (% of Account)","Security Type",',
	'"AAPL","APPLE INC","10","$200.00","$2,000.00","-$5.00","40%","Equity",',
	'"BRK/B","BERKSHIRE HATHAWAY CLASS B","2.5","$500.00","$1,250.00","$9.00","25%","Equity",',
	'"Cash & Cash Investments","--","--","--","$1,750.00","--","35%","Cash and Money Market",',
	'"Account Total","--","--","--","$5,000.00","$4.00","--","--",',
);

const EXPORTS = {
	Schwab: SCHWAB,
	'Fidelity, with two accounts': lines(
		'\uFEFFAccount Number,Account Name,Symbol,Description,Quantity,Last Price,Current Value,Percent Of Account,Type',
		'Z1,Individual,SPAXX**,HELD IN MONEY MARKET,,,$200.00,20.00%,Cash,',
		'Z1,Individual,AAPL,APPLE INC,4,$200.00,$800.00,80.00%,Cash,',
		'Z1,Individual,Pending Activity,,,,-$50.00,,,',
		'Z2,ROTH IRA,AAPL,APPLE INC,6,$200.00,$1200.00,48.98%,Cash,',
		'Z2,ROTH IRA,BRK.B,BERKSHIRE,2.5,$500.00,$1250.00,51.02%,Margin,',
		'',
		'"This file is for your own use, and is no statement."',
		'"Date downloaded Dec-24-2026 9:15 p.m ET"',
	),
	'E*TRADE': lines(
		'Account Summary',
		'Account,Net Account Value,Total Gain $',
		'Brokerage -1234,5000.00,4.00',
		'Symbol,Security type(s),Sort by,Sort order,',
		',All,Symbol,Asc,',
		'Symbol,Last Price $,Change %,Quantity,Price Paid $,Value $',
		'AAPL,200.00,.40,10.0000,150.00,2000.000',
		'BRK.B,500.00,-.10,2.5000,400.00,1250.000',
		'CASH,1.00,0.00,1750.0000,1.00,1750.00',
		'TOTAL,,,,,5000.00',
		'Generated at Dec 24 2026 09:15 PM ET',
	),
	Vanguard: lines(
		'Account Number,Investment Name,Symbol,Shares,Share Price,Total Value,',
		'123,APPLE INC,AAPL,10,200,2000,',
		'123,BERKSHIRE HATHAWAY INC CL B,BRK B,2.5,500,1250,',
		'',
		'Account Number,Trade Date,Settlement Date,Transaction Type,Description,Investment Name,Symbol,Shares,',
		'123,2026-12-01,2026-12-02,Sell,Sell,FORD,F,-100,',
	),
	'a German spreadsheet':
		'Mein Depot;;\r\nTicker;Shares;Value (USD)\r\nAAPL;10;2.000,00\r\nBRK.B;2,5;1.250,00\r\n;;3.250,00',
	'cells that were pasted':
		'ticker\tqty\tmarket value\n$aapl\t10 shares\t2000 USD\nNYSE:BRK.B\t2.5\t$1.25K',
	'the items of a sheet with a title': [
		{ 'My stocks': 'Stock', __EMPTY: 'Shares', __EMPTY_1: 'Value' },
		{ 'My stocks': 'Apple Inc. (AAPL)', __EMPTY: 10, __EMPTY_1: 2000 },
		{ 'My stocks': 'BRK.B', __EMPTY: 2.5, __EMPTY_1: 1250 },
		{ 'My stocks': 'F', __EMPTY: 0, __EMPTY_1: 0 },
		{ 'My stocks': 'Total', __EMPTY_1: 3250 },
	],
};

test.each(Object.keys(EXPORTS))('%s gives the same positions', (name) => {
	expect(read(EXPORTS[name]).positions).toMatchObject(HELD);
});

test('what is left out or added up is said', () => {
	expect(read(SCHWAB).warnings).toBe(
		"'List': row 6 (Cash & Cash Investments) is cash, and was left out.",
	);
	expect(read(EXPORTS.Vanguard).warnings).toContain('from row 5 on it lists transactions');
	const { positions, warnings } = read(EXPORTS['Fidelity, with two accounts']);
	expect(positions).toEqual(HELD);
	expect(warnings).toMatch(/weights do not add up to 100%[^]*AAPL is in several rows/);
});

test.each([
	['AAPL 10', { quantity: 10 }],
	['aapl, 10 shares', { quantity: 10 }],
	['10 shares of AAPL', { quantity: 10 }],
	['My stocks:\n- AAPL: 2.5', { quantity: 2.5 }],
	['AAPL, $5,000.50', { value_usd: 5000.5 }],
	['AAPL\t25%', { weight_pct: 25 }],
	['AAPL 0.5%', { weight_pct: 0.5 }],
	['AAPL -10', { quantity: -10 }],
	['Ticker,Shares,Side\nAAPL,10,Short', { quantity: -10 }],
	['Ticker,Amount\nAAPL,$500', { value_usd: 500 }],
	['Ticker,Shares,Value,Currency\nAAPL,10,1800,EUR', { quantity: 10 }],
	['[{"ticker": "AAPL", "value_usd": 5, "weight_pct": 100}]', { value_usd: 5, weight_pct: 100 }],
])('%j is %j of AAPL', (list, size) => {
	expect(read(list).positions).toEqual([{ ticker: 'AAPL', ...size }]);
});

test('a stock whose ticker reads like something else is kept', () => {
	const list = [
		{ Ticker: 'CASH', Shares: 10, Value: 750 },
		{ Ticker: true, Shares: 5, Value: 10 },
		{ Ticker: 'T', Shares: '500 T', Value: 12_000 },
	];

	expect(read(list).positions.map(({ ticker, quantity }) => `${ticker} ${quantity}`)).toEqual([
		'CASH 10',
		'TRUE 5',
		'T 500',
	]);
});

test.each([
	['with signs', ['60%', '7%', '33%'], undefined],
	['as bare percentages', [60, 7, 33], undefined],
	["as a spreadsheet's fractions", [0.6, 0.07, 0.33], undefined],
	['as fractions of a part, by the option', [0.6, 0.07, 0], 'fractions'],
])('weights %s are sent in percent', (_, weights, weightUnit) => {
	const list = ['AAPL', 'F', 'Cash'].map((Ticker, index) => ({ Ticker, Weight: weights[index] }));

	expect(read(list, { weightUnit }).positions).toEqual([
		{ ticker: 'AAPL', weight_pct: 60 },
		{ ticker: 'F', weight_pct: 7 },
	]);
});

const WITH_BOND = 'Symbol,Quantity\nAAPL,10\n912810FS2,44000';

test.each([
	['AAPL 10\nMSFT', /row 2' is not a ticker with its shares.*"MSFT"/],
	['AAPL,1,500\nF,2', /row 1' is not a ticker with its shares/],
	['Apple 10', /row 1' has no ticker.*"Apple"/],
	['Values:\nAAPL 5000', /row 1' is not a ticker/],
	[WITH_BOND, /row 3' has no ticker.*"912810FS2".*Skip Rows With No Ticker/],
	[
		'Name,Symbol,Value\nTotal Stock Market Trust,,500\nApple,AAPL,1',
		/row 2' has no ticker.*Total Stock Market/,
	],
	['Ticker,Shares\nAAPL,10\nMSFT,', /row 3: MSFT' has no shares, value or weight/],
	['Ticker,Shares\nAAPL,ten', /row 2: Shares' of AAPL is not a clear number.*"ten"/],
	['Ticker,Shares\nAAPL,$500', /row 2: Shares' of AAPL is not a clear number/],
	['Ticker;Shares\nAAPL;1.250', /row 2: Shares' could have decimals or thousands/],
	['Ticker,Value (EUR)\nAAPL,500', /row 2: Value' of AAPL is not in dollars/],
	['Ticker,Weight\nAAPL,0.25\nF,0.1', /could be percent or fractions.*Weights Are In/],
	['Ticker,Weight\nAAPL,high', /row 2: Weight' is not a clear percentage/],
	['Ticker,Amount\nAAPL,500', /has no Shares column.*Shares Column/],
	['AAPL 10\nAAPL $500', /has AAPL twice/],
	['Trade Date,Action,Symbol,Quantity\n2026-01-02,Sell,AAPL,10', /is a list of transactions/],
	['Ticker,Value\nCash,500', /has no stock positions/],
	['Name,Worth\nApple,500,x', /has no Ticker column/],
])('%j is refused by name', (list, message) => {
	expect(refusalOf(list)).toMatch(message);
});

test('options name a column, and let a bond pass', () => {
	expect(read('Ticker,Amount\nAAPL,500', { columns: { value_usd: 'Amount' } }).positions).toEqual([
		{ ticker: 'AAPL', value_usd: 500 },
	]);
	expect(read(WITH_BOND, { skipsOthers: true })).toEqual({
		positions: [{ ticker: 'AAPL', quantity: 10 }],
		warnings: "'List': row 3 (912810FS2) has no ticker, and was left out.",
	});
});

test('any text gives positions as Chaos documents them, or a refusal', () => {
	const pieces = [
		'AAPL',
		'f',
		'Cash',
		'Total',
		'10',
		'0.5',
		'$',
		'%',
		'-',
		',',
		',',
		';',
		' ',
		'\n',
		'"',
	];
	const header = fc.constantFrom('', 'Ticker,Shares\n', 'Ticker,Value,Weight\n');
	forAll(header, textOf(...pieces), (first, rest) => {
		const { result = { positions: [] } } = resultOrRefusal(() => read(first + rest));
		for (const { ticker, ...sizes } of result.positions) {
			expect(ticker).toMatch(/^[A-Z\d.-]+$/);
			expect(Object.values(sizes).map(Number.isFinite)).toContain(true);
			expect(Object.values(sizes).map(Number.isFinite)).not.toContain(false);
		}
	});
});
