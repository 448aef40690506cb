const { MAX_DEPTH, parseJson, withoutSecrets } = require('../../nodes/shared/json');
const { fc, forAll, textOf } = require('../support/property');

/** Turns what we keep as digits into what JSON.parse rounds it to, on both sides. */
const rounded = (value) =>
	JSON.stringify(value, (_, each) =>
		/^-?\d{16,}$/.test(typeof each === 'string' && each) ? +each : each,
	);

test.each([
	['9007199254740991', 9007199254740991],
	['9007199254740993', '9007199254740993'],
	['[-1000000000000000001]', ['-1000000000000000001']],
	['{"a\\\\":123456789012345678901}', { 'a\\': '123456789012345678901' }],
	['"\\" 123456789012345678901"', '" 123456789012345678901'],
	['1000000000000000001.00', '1000000000000000001'],
	['0.12345678901234567', 0.12345678901234566],
	['1000000000000000000e2', 1e20],
])('reads %s', (text, value) => {
	expect(parseJson(text).value).toEqual(value);
});

test.each(['{12345678901234567890:1}', '012345678901234567890'])('does not mend %s', (text) => {
	expect(parseJson(text)).toEqual({ problem: 'is not valid JSON' });
});

test('keeps every digit of any integer', () => {
	forAll(fc.bigInt(), fc.string(), (integer, key) => {
		const { value } = parseJson(`{${JSON.stringify(key)}: [${integer}]}`);
		expect(String(Object.values(value)[0][0])).toBe(String(integer));
	});
});

test('agrees with JSON.parse on any value without a large integer', () => {
	const withoutLarge = fc
		.json({ stringUnit: 'binary' })
		.filter((text) => !/(?<![.\d])\d{16}/.test(text));
	forAll(withoutLarge, (text) => expect(parseJson(text).value).toEqual(JSON.parse(text)));
});

test('agrees with JSON.parse on what is valid', () => {
	forAll(textOf(...'[]{}",:\\-.e0 ', '"a"', '12345678901234567890'), (text) => {
		let expected;
		try {
			expected = rounded(JSON.parse(text));
		} catch {
			expected = undefined;
		}
		expect(rounded(parseJson(text).value)).toBe(expected);
	});
});

test('refuses deep nesting, but not brackets in text', () => {
	const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

	expect(parseJson(nested(MAX_DEPTH)).value).toBeDefined();
	expect(parseJson(nested(MAX_DEPTH + 1)).problem).toBe('is nested more than 200 levels deep');
	expect(parseJson(`"${nested(999)}"`).value).toBe(nested(999));
});

test('keeps __proto__ as data, also while secrets are removed', () => {
	const { value } = parseJson('{"__proto__":{"admin":true,"webhookSecret":"x"},"hasSecret":true}');

	expect(JSON.stringify(withoutSecrets(value))).toBe(
		'{"__proto__":{"admin":true},"hasSecret":true}',
	);
	expect(withoutSecrets(value).admin).toBeUndefined();
});
