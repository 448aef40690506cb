const { readHoldings } = require('../../nodes/ChaosPortfolio/portfolio/holdings');
const { Checks } = require('../../nodes/shared/input/checks');
const { fc, forAll, resultOrRefusal, textOf } = require('../support/property');

const JULY_2 = Date.UTC(2026, 6, 2) / 1000;

function read(value, { isStrict = true, ...settings } = {}) {
	const warnings = [];
	const checks = new Checks(isStrict, (message) => warnings.push(message));
	return { holdings: readHoldings(value, 'List', { columns: {}, checks, ...settings }), warnings };
}

function refusalOf(...input) {
	try {
		return read(...input);
	} catch ({ message, parts }) {
		return `${message}. ${parts.advice}`;
	}
}

const quantitiesOf = (...Amounts) =>
	read(Amounts.map((Amount) => ({ Coin: 'X', Amount }))).holdings.map(({ quantity }) => quantity);
const datesOf = (...dates) =>
	read(dates.map((purchaseDate) => ({ symbol: 'X', quantity: 1, purchaseDate }))).holdings.map(
		({ purchaseDate }) => purchaseDate,
	);

test.each([
	['Ticker,Amount,Avg Buy Price (USD)\nETH,1.25,"$2,400.00"\nUSDC,0,1\nPEPE,1.5E+13,--'],
	[
		'sep=;\r\nMy coins\r\n"Currency";"USD"\r\n\r\nName;Coin;Balance;Buy Price\r\nEther;ETH;1,250;2.400,00\r\n;;;\r\nPepe;PEPE;1,5E+13;\r\n;Total;3;',
	],
	[
		'Asset\tHoldings (USD)\tQty\tEntry Price\nETH\t9\t1.25 ETH\t2400 USD\nAsset\tHoldings (USD)\tQty\tEntry Price\nPEPE\t9\t15,000,000,000,000\t',
	],
	[
		[
			{ row_number: 2, Symbol: 'ETH', Quantity: 1.25, 'Purchase Price': 2400 },
			{ row_number: 3, Symbol: '', Quantity: '' },
			{ row_number: 4, Symbol: 'PEPE', Quantity: '1.5E+13' },
		],
	],
])('%j gives the clean result', (list) => {
	expect(read(list)).toEqual({
		holdings: [
			{ symbol: 'ETH', quantity: 1.25, purchasePrice: 2400 },
			{ symbol: 'PEPE', quantity: 1.5e13 },
		],
		warnings: [],
	});
});

test.each([
	[
		['0,5', '1,250'],
		[0.5, 1.25],
	],
	[
		['0.5', '1,250'],
		[0.5, 1250],
	],
	[
		['1.234.567', '1.250'],
		[1234567, 1250],
	],
	[
		['1 234,5', 2.5],
		[1234.5, 2.5],
	],
	[
		['0,125', '1.250'],
		[0.125, 1250],
	],
])('the quantities %j are %j', (written, quantities) => {
	expect(quantitiesOf(...written)).toEqual(quantities);
});

test('a comma that nothing settles is warned of, and the user can settle it', () => {
	const list = 'Symbol\tQuantity\nETH\t1,250';

	expect(read(list)).toMatchObject({
		holdings: [{ quantity: 1250 }],
		warnings: [expect.stringContaining('Decimal Mark')],
	});
	expect(read(list, { decimalMark: ',' })).toMatchObject({
		holdings: [{ quantity: 1.25 }],
		warnings: [],
	});
});

test.each([
	46205,
	'46205',
	'2026/07/02',
	'2026.7.2',
	'20260702',
	'2026-07-02T02:00:00+02:00',
	'2 Jul 2026',
	'July 2, 2026 12:00 AM',
	JULY_2,
])('%p is 2 July 2026', (date) => {
	expect(datesOf(date)).toEqual([JULY_2]);
});

test('day or month first is read where the list settles it', () => {
	expect(datesOf('02/07/2026', '13/07/2026')[0]).toBe(JULY_2);
	expect(datesOf('7/2/2026', '7/13/2026')[0]).toBe(JULY_2);
	expect(() => datesOf('02/07/2026', '03/07/2026')).toThrow('not a clear date');
	expect(() => datesOf('13/07/2026', '07/13/2026')).toThrow('not a clear date');
});

test.each([
	['Date,Token,Type,Amount\n2026-03-02,X,buy,10\n2026-04-03,X,sell,4', 'is a list of transactions'],
	['Txhash,Symbol,Amount\n0x1,X,1', 'is a list of transactions'],
	[
		'"Currency","USD"\n\nName,Price (USD),Amount,Avg Buy Price (USD)\nEthereum,1,1,1',
		/no Symbol column.*"Name", "Price \(USD\)".*names but no symbols/,
	],
	['Symbol,Amount,Balance\nX,1,2', /several columns.*"Amount", "Balance".*'Quantity Column'/],
	['Symbol,Balance (USD)\nX,1', 'no Quantity column'],
	['Symbol,Amount,Buy Price\nX,1,€5', 'its currency would be lost'],
	['Symbol,Amount,Buy Price (EUR)\nX,1,5', 'its currency would be lost'],
	['Symbol,Amount,Buy Price,Currency\nX,1,5,SEK', 'its currency would be lost'],
	['Symbol;Amount\nX;1.5\nY;2.5\nZ;1,5', "row 4: Quantity' has a decimal comma"],
	['Symbol;Amount\nX;1,250', 'could have decimals or thousands'],
	['Symbol,Amount\nX,1,250', 'more cells than the header'],
	['Symbol,Amount\nX,-1', 'must not be negative'],
	['Symbol,Amount\nX,0', 'only zero balances'],
	['ETH,1.5', 'no Symbol column'],
	['', 'has no rows'],
])('%j is refused with its cause', (list, cause) => {
	expect(refusalOf(list)).toMatch(cause);
});

test('a column that looks like a chain or a price is warned of, until the user chooses', () => {
	const list = 'Network,Symbol,Balance,Price\nBase,ETH,1,5';

	expect(read(list).warnings).toEqual([
		expect.stringContaining('"Network" was not sent'),
		expect.stringContaining('"Price" was not sent'),
	]);
	expect(read(list, { columns: { price: 'Price' } }).holdings).toEqual([
		{ symbol: 'ETH', quantity: 1, purchasePrice: 5 },
	]);
});

describe('version 1', () => {
	test.each([
		[{ amount: 9 }],
		[{ type: 'buy' }],
		[{ 'Buy Price': '€0,5' }],
		[{ 'Buy Price': 1, 'Avg Cost': 2 }],
	])('still takes a row with %j', (more) => {
		const list = [{ symbol: 'ETH', quantity: '1,250', ...more }];

		expect(read(list, { isStrict: false })).toMatchObject({
			holdings: [{ symbol: 'ETH', quantity: 1250, purchasePrice: undefined }],
		});
		expect(refusalOf(list)).toEqual(expect.any(String));
	});

	test('never makes a holding of a sale', () => {
		expect(refusalOf([{ symbol: 'X', quantity: 1, side: 'Sell' }], { isStrict: false })).toContain(
			'list of transactions',
		);
	});
});

test('any input gives positive quantities or a refusal, and never a crash', () => {
	const text = textOf('Symbol,Amount,Buy Date\n', 'ETH', '1', '2026', ...',;.\t\n"-/$');
	forAll(fc.oneof(text, fc.jsonValue()), (list) => {
		const { result = { holdings: [] } } = resultOrRefusal(() => read(list));
		expect(result.holdings.filter(({ quantity }) => !(quantity > 0))).toEqual([]);
	});
});

test('a symbol from a file in another encoding is refused, and version 1 sends it with a warning', () => {
	const list = String(Buffer.from('Symbol,Quantity\nUSDé,1', 'latin1'));
	const problem = "'List, row 2: Symbol' was read in the wrong encoding";

	expect(refusalOf(list)).toContain(problem);
	expect(read(list, { isStrict: false })).toMatchObject({
		holdings: [{ quantity: 1 }],
		warnings: [expect.stringContaining(problem)],
	});
});

test('a price that may have a point for thousands gets a warning, unless the list tells', () => {
	const priced = (Quantity) => read([{ Symbol: 'BTC', Quantity, 'Purchase Price': '90.000' }]);

	expect(priced('2')).toMatchObject({
		holdings: [{ purchasePrice: 90 }],
		warnings: [expect.stringContaining('the point in 90.000 was read as decimals')],
	});
	expect(priced('0.5').warnings).toEqual([]);
	expect(priced('0,5')).toMatchObject({ holdings: [{ purchasePrice: 90_000 }], warnings: [] });
});
