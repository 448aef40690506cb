const { figureOf, readNumber } = require('../../nodes/shared/input/figure');
const { fc, forAll, textOf } = require('../support/property');

test.each([
	['2.5 ETH', 2.5, 'ETH'],
	['2.5ETH', 2.5, 'ETH'],
	['100MKR', 100, 'MKR'],
	['5 BTC', 5, 'BTC'],
	['**$1,234.50**', 1234.5, '$'],
	['1.234,5 €', 1234.5, '€'],
	['1 234 567', 1234567],
	["1'200", 1200],
	['12,34,567', 1234567],
	['1,25', 1.25],
	['7,500 USD', 7500, '$'],
	['−$4,000', -4000, '$'],
	['$-4', -4, '$'],
	['(4,000)', -4000],
	['1.2e-7', 1.2e-7],
	['4.5%', 4.5, '%'],
	['1.25x', 1.25, 'x'],
	['⚠️ 1.21 (at risk)', 1.21],
	['**1.21** ⚠️', 1.21],
	['**1.21 (at risk)**', 1.21],
	['∞', Infinity],
])('%j is exactly %d', (text, value, unit = undefined) => {
	expect(figureOf(text)).toEqual({ value, low: value, high: value, unit });
});

test.each([
	['$7.5K', 7500, 7450, 7550],
	['1.1m PEPE', 1_100_000, 1_050_000, 1_150_000],
	['2 billion', 2e9, 1.5e9, 2.5e9],
	['~2.5', 2.5, 2.45, 2.55],
	['<$0.01', 0.01, 0, 0.01],
	['> 10', 10, 10, Infinity],
	['100+', 100, 100, Infinity],
	['-$4K', -4000, -4500, -3500],
])('%j is %d, and may be from %d to %d', (text, value, low, high) => {
	expect(figureOf(text)).toMatchObject({ value, low, high });
});

test.each([
	...[
		'',
		' ',
		'-',
		'N/A',
		'NaN',
		'ETH',
		'1-2',
		'1.2 to 1.4',
		'1,2,3',
		'1.2.3',
		'2026-01-05',
		'12:30',
	],
	...['0xabc', '0x12', '0.0₅12', '404 Not Found', '500 Error', '5m ago', '1e999', '#DIV/0!', '.'],
	...[null, undefined, true, NaN, {}, [[1]]],
])('%j is no number', (cell) => {
	expect(figureOf(cell)).toBeUndefined();
});

test.each([
	['1,250', 1250, 1.25],
	['1.250', 1.25, 1250],
	['1,25', undefined, 1.25],
	['0.250', 0.25, undefined],
	['1.234.567', undefined, 1234567],
	['1 250', 1250, 1250],
])('%j is %p with a decimal point, and %p with a decimal comma', (text, ...values) => {
	const { readings } = readNumber(text);

	expect([readings['.']?.value, readings[',']?.value]).toEqual(values);
});

test('every usual way to write a number gives that number', () => {
	forAll(fc.integer({ min: -1e9, max: 1e9 }), (cents) => {
		const value = cents / 100;
		const inLocale = (locale) => value.toLocaleString(locale, { minimumFractionDigits: 2 });
		for (const text of [
			`${value}`,
			value.toExponential(),
			...['en', 'de', 'fr', 'de-CH'].map(inLocale),
		]) {
			expect([text, figureOf(text).value]).toEqual([text, value]);
		}
	});
});

test('any text gives nothing, or a number within its own range', () => {
	forAll(textOf(...'019.,-$<>~Kke() ', 'ETH'), (text) => {
		const { low, value, high } = figureOf(text) ?? { low: 0, value: 0, high: 0 };
		expect(low <= value && value <= high).toBe(true);
	});
});
