const { readAlertList } = require('../../nodes/AlertsSubscription/subscription/list/alertList');
const { explain } = require('../../nodes/shared/failure');
const { Checks } = require('../../nodes/shared/input/checks');

const WALLET = `0x${'1'.repeat(40)}`;

function read(list, settings) {
	const warnings = [];
	const checks = new Checks(true, (warning) => warnings.push(warning));
	try {
		const rows = readAlertList(list, 'List', {
			columns: {},
			checks,
			refusesDoubts: true,
			...settings,
		});
		const alerts = rows.map(({ alert }) =>
			Object.values(alert).join(' ').replace('price_change ', ''),
		);
		return { alerts: alerts.join('; '), warnings };
	} catch (error) {
		return { refusal: `${error.message}. ${explain(error, [])}` };
	}
}

test.each(
	[
		'ETH below 3000',
		'ETH below $3,000.00',
		'ETH,below,3000',
		'ETH,below,3,000',
		'ETH, below, 3,000',
		'"ETH","below","3,000"',
		'ETH\tBelow\t3 000 USD',
		'ETH;3000;below',
		'ETH<3k',
		'ＥＴＨ　below　＄３，０００',
		'Asset\tCondition\tPrice\nETH\tbelow.\t３０００',
		'Asset\tCondition\tPrice\nETH\tBelow:\t3000.',
		'- $ETH: under 3000.',
		'1. ETH/USD drops to 3000 # buy',
		'ETH - below 3000',
		'Alert me when ETH goes below 3000 dollars',
		'My price alerts\r\n\r\n# BTC above 1\r\nETH less than 3000\r\n',
		'asset condition price\nETH below 3000',
		'Asset, Condition, Price\nETH, below, 3,000',
		'Asset, Condition, Price, Note\nETH, below, 3,000',
		'Asset,Condition,Price\nETH below 3,000',
		'Targets\n\nCoin;Price;Target (USD);Direction\nEthereum (ETH);3500;3000;below\n;;;',
		'| Symbol | Alert |\n| --- | --- |\n| ETH | below $3,000 |',
		'Asset\tAbove\tBelow\tPrice\nETH\t-\t3000\t3500',
		'[{"alert_type":"price_change","asset":"ETH","condition":"below","target_price":3000}]',
		[['ETH below 3000']],
		[[['ETH', 'below', 3000]]],
		[[{ Alerts: 'ETH below 3000' }]],
		[[{ Ticker: 'ETH', Target: '< 3000' }, {}]],
	].map((list) => (Array.isArray(list) ? list : [list])),
)('%j is one price target', (list) => {
	expect(read(list)).toEqual({ alerts: 'ETH below 3000', warnings: [] });
});

test.each([
	[
		'BTC down 10%\nSOL rises by 5.5 %\nETH -3%\n1INCH +0.5%',
		'BTC down 10; SOL up 5.5; ETH down 3; 1INCH up 0.5',
	],
	['USDC above 1.005\nPEPE below 1e-7', 'USDC above 1.005; PEPE below 1e-7'],
	['ETH below 3.000\nXRP above 0,5', 'ETH below 3000; XRP above 0.5'],
	['Asset,Condition,Price\nETH,below,3000\nBTC,down,10%', 'ETH below 3000; BTC down 10'],
	['Asset,Direction,Change (%)\nBTC,down,10', 'BTC down 10'],
	[
		'Asset,Condition,Target Price,Token Symbol,Minimum Amount,Chain\nETH,below,1\n,,,USDC,5,Base',
		'ETH below 1; token_transfer USDC 5 base',
	],
	['Asset,Above,Below\nSOL,250,140', 'SOL above 250; SOL below 140'],
	[[{ 'ETH below 3000': 'BTC above 1' }], 'ETH below 3000; BTC above 1'],
	['Asset,Threshold (%),Time Window\nSOL,200,1h', 'volume SOL 200 1h'],
	[`Wallet,Dormant Days\n${WALLET},90 days`, `dormant_wallet ${WALLET} 90`],
	['Chain,Minimum Balance,Profit Type\nBase,1M,Realized', 'whale_watch base 1000000 realized'],
	[
		'Type,Token,Min Amount,Chain,Price\nToken Transfer,USDC,5,eth,1',
		'token_transfer USDC 5 ethereum',
	],
])('%j is %s', (list, alerts) => {
	expect(read(list)).toEqual({ alerts, warnings: [] });
});

test.each([
	['ETH below 1\n\nBTC 150000', "'List, line 3' does not say which way"],
	['ETH hits 3000', 'does not say which way the price must go. Got "hits"'],
	['ETH not below 3000', 'does not say which way'],
	['ETH, BTC below 3000', 'does not say which way'],
	['ETH, below\nBTC, above, 1', "line 1' has no number"],
	['ETH\nBTC above 1', "line 1' has no number"],
	['below 3000', 'does not begin with an asset'],
	['ETH down 10', 'a number that has no %'],
	['ETH below 10%', '"below" with a percentage'],
	['ETH up -10%', 'both up and down'],
	['ETH below -5', 'must be more than 0'],
	['ETH below 3000 or above 4000', 'is not a clear number'],
	['ETH below 3000 or above 4000', 'one alert per line'],
	['ETH below $3,000 and BTC above 100k', 'has more than one alert'],
	['ETH below 3000, 1INCH up 5%', 'has more than one alert'],
	['Asset\tAlert\nETH\tbelow $3,000 and BTC above 100k', 'one alert per line'],
	['BTC-EUR above 50000', 'is a pair that is not in dollars'],
	['sol_btc above 0.002', 'is a pair that is not in dollars'],
	['SOL down 150%', 'is a fall of 100% or more'],
	['SOL -100%', 'is a fall of 100% or more'],
	['ETH below 9007199254740993', 'more digits than a number can keep'],
	['ETH below 3000-3100', 'is not a clear number'],
	['ETH below €3000', 'is not in dollars'],
	['ETH below 0.05 BTC', 'is not in dollars'],
	['ETH/BTC below 0.05', 'is not one symbol'],
	['BTC above 150.000', 'could have decimals or thousands'],
	['ETH below 3,000\nXRP above 0,5', "line 1: Target Price' could have decimals or thousands"],
	['ETH below 0.5\nXRP above 0,5', 'has a decimal comma'],
	['SOL,above,250,140', 'one number or two'],
	['Asset,Condition,Price,Note\nETH,below,3,500', 'one number or two'],
	['Asset,Condition,Price\nETH,below,3,000', "row 2' has more cells"],
	['Asset,Price\nETH,3000', "row 2' does not say which way"],
	['Asset,Condition,Price\nETH,below,', "row 2' has no price"],
	['Asset,Condition,Price\n,below,1', "row 2: Asset' is empty"],
	['Asset,Condition,Price\n#REF!,below,1', 'is not one symbol'],
	['Asset,Condition,Price (EUR)\nETH,below,1', 'is not in dollars'],
	['Asset,Condition,Price,Currency\nETH,below,1,GBP', 'is not in dollars'],
	['Asset,Condition,Price,Change\nETH,below,1,5', 'several types of alert'],
	['Type,Asset,Condition,Price\nRSI,ETH,above,70', "Alert Type' is not one of the choices"],
	['Token,Min Amount\nUSDC,5', "Chain' is empty"],
	['Name,Condition,Price\nETH,below,1', 'has no Asset column'],
	[[{ Asset: 'BTC', Direction: 'down', Change: 0.1 }], 'a fraction or a percentage'],
	[[{ ETH: 'BTC', below: 'above', 3000: 1 }], 'has no Asset column'],
	[[{}], 'has no rows'],
	['Asset,Condition,Price', 'has no alerts'],
])('%j is refused: %s', (list, words) => {
	expect(read(list).refusal).toContain(words);
});

test('a list that is too long is refused', () => {
	expect(read('ETH below 1\n'.repeat(1001)).refusal).toContain('more than 1,000 alerts');
});

test('Decimal Mark settles a number', () => {
	expect(read('BTC above 150.000', { decimalMark: ',' }).alerts).toBe('BTC above 150000');
});

test.each([
	[`Wallet,Dormant Days,Chain\n${WALLET},90,Arbitrum One`, 'This wallet is on arbitrum'],
	['Bitcoin above 1', 'looks like a name'],
	['cardano below 0.5', 'looks like a name'],
	['BITCOIN above 1', 'looks like a name'],
	['1INCHUSDT above 2', 'looks like a trading pair'],
	['btcusd above 2', 'looks like a trading pair'],
	['USDC above 1,005', 'was read as thousands'],
	['Asset,Condition,Price,Active\nETH,below,1,no', 'Not read: "Active"'],
])('%j gets a warning', (list, words) => {
	expect(read(list).warnings).toEqual([expect.stringContaining(words)]);
});

test.each(['USDT', 'PYUSD', 'crvUSD', 'aUSDC', 'wstETH', 'cbBTC', 'USDC.e', 'pendle', 'PT-sUSDe'])(
	'%s is a symbol',
	(asset) => expect(read(`${asset} up 150%`)).toEqual({ alerts: `${asset} up 150`, warnings: [] }),
);

test.each([
	['BTC-EUR above 50000', 'BTC-EUR above 50000', 'not in dollars'],
	['SOL down 150%', 'SOL down 150', '100% or more'],
])('version 1.2 still takes %j, with a warning', (list, alerts, words) => {
	expect(read(list, { refusesDoubts: false })).toEqual({
		alerts,
		warnings: [expect.stringContaining(words)],
	});
});
