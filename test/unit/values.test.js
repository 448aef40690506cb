const { readAccount } = require('../../nodes/shared/api/account');
const { readRetryAfter } = require('../../nodes/shared/api/retry');
const { readTime } = require('../../nodes/shared/time');
const { asAmount, asList, asWholeNumber } = require('../../nodes/shared/input/values');
const { fc, forAll, resultOrRefusal, textOf } = require('../support/property');

describe('a typed number', () => {
	test.each([
		['4000', 4000],
		[' 4,000.50 ', 4000.5],
		['$4,000', 4000],
		['1\u00A0000\u00A0000', 1e6],
		["4'000", 4000],
		['.5', 0.5],
		['1.2E+6', 1.2e6],
	])('%j is %d', (text, number) => {
		expect(asAmount(text, 'Price')).toBe(number);
	});

	test.each([
		'4.000,5',
		'4,00',
		'0,500',
		'1,2,3',
		'0x10',
		'4k',
		'€4',
		'$',
		'',
		' ',
		'-5',
		'0',
		'1e999',
		'9007199254740993',
		null,
		true,
		[[4]],
		NaN,
	])('%j is refused by name', (value) => {
		expect(() => asAmount(value, 'Price')).toThrow(/^'Price' /);
	});

	test('comes back from US formatting', () => {
		forAll(fc.integer({ min: 1 }), (cents) => {
			const text = (cents / 100).toLocaleString('en-US', { style: 'currency', currency: 'USD' });
			expect(asAmount(text, 'Price')).toBe(cents / 100);
		});
	});

	test('of any text is in range or refused', () => {
		forAll(textOf(...'0123456789,.$-+e% '), (text) => {
			const { result: amount = 1 } = resultOrRefusal(() => asAmount(text, 'Price'));
			const { result: days = 1 } = resultOrRefusal(() => asWholeNumber(1)(text, 'Days'));
			expect(amount > 0 && amount < Infinity && Number.isSafeInteger(days) && days > 0).toBe(true);
		});
	});
});

test.each(['a, b ', 'a;b;;', '\uFEFFa\r\nb\r\n', '["a", "", "b"]', ['a', ' b', null, 'a']])(
	'the list %j has two entries',
	(value) => expect(asList(value, 'List')).toEqual(['a', 'b']),
);

test('any route override is refused, or stays under the base URL', () => {
	const path = textOf('/', 'v2', '.', '..', '@', ':', '\\', '?', '#', '%2e', '{id}', '{', ' ');
	const key = fc.constantFrom('inbox.list', 'inbox.markRead', '__proto__', 'constructor');
	const wellFormed = fc
		.tuple(key, path)
		.map(([name, rest]) => `{"${name}": ${JSON.stringify(`PUT /${rest}`)}}`);
	forAll(fc.oneof(wellFormed, fc.json(), fc.string()), (routeOverrides) => {
		const credential = { apiKey: 'k', baseUrl: 'http://127.0.0.1/base', routeOverrides };
		const { result = { routes: {} } } = resultOrRefusal(() => readAccount(credential));
		for (const route of Object.values(result.routes)) {
			expect(new URL(result.baseUrl + route.path).href).toMatch(
				/^http:\/\/127\.0\.0\.1\/base\/[^?#]*$/,
			);
		}
	});
});

test.each([
	['2026-03-17T15:30:00+01:00', '2026-03-17T14:30:00.000Z'],
	['2026-03-17 14:30:00', '2026-03-17T14:30:00.000Z'],
	[1773757800, '2026-03-17T14:30:00.000Z'],
	['1773757800000', '2026-03-17T14:30:00.000Z'],
	['yesterday 5', undefined],
	[5, undefined],
])('the time %j is %s', (value, iso) => {
	expect(readTime(value)?.toISOString()).toBe(iso);
});

test.each([
	['7', 7],
	['Thu, 01 Jan 1970 00:00:30 GMT', 20],
	['-1', undefined],
	['soon', undefined],
])('Retry-After %j is %s seconds', (header, seconds) => {
	expect(readRetryAfter(header, 10_000)).toBe(seconds);
});
