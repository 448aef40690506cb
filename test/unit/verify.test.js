const { readSettings } = require('../../nodes/ChaosWebhookTrigger/settings');
const { verify } = require('../../nodes/shared/alerts/verify');
const { fc, forAll, textOf } = require('../support/property');
const { SENDER_SAMPLES, hmac } = require('../support/senderSamples');

const SECRET = 'current';
const NOW = 1_777_629_600_000;
const FIVE_MINUTES = 300_000;
const DIGEST = /[\da-f]{64}$|[\w+/]{43}=$/;

const signing = SENDER_SAMPLES.filter(({ signsNothing }) => !signsNothing);
const sample = (name) => SENDER_SAMPLES.find((each) => each.name === name);
const anyBytes = fc.uint8Array({ minLength: 1 }).map((bytes) => Buffer.from([0x7b, ...bytes]));
const anyJson = fc.object({ maxDepth: 1 }).map((value) => Buffer.from(JSON.stringify(value)));
const signsEndToEnd = ({ name }) => /OpenZeppelin|Tenderly/.test(name);

function passes({ sender, parameters }, headers, body = '{}', secrets = ['previous', SECRET]) {
	const form = { sender, ...parameters };
	const { authentication } = readSettings({
		getNode: () => ({ typeVersion: 1.2 }),
		getNodeParameter: (name, fallback) => form[name] ?? fallback,
	}).sender;
	const entries = Object.entries(headers).map(([name, value]) => [
		name.toLowerCase(),
		[value].flat(),
	]);
	return verify(
		authentication,
		{ headers: Object.fromEntries(entries), body: Buffer.from(body) },
		secrets,
		NOW,
	).ok;
}

const mapValues = (headers, change) =>
	Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, change(value)]));

function flipBit(bytes, position) {
	const copy = Buffer.from(bytes);
	copy[(position >> 3) % copy.length] ^= 1 << (position % 8);
	return copy;
}

describe.each(signing)('$name', (it) => {
	const anyBody = signsEndToEnd(it) ? anyJson : anyBytes;

	test('accepts any signed body, and refuses any change to it', () => {
		forAll(anyBody, fc.nat(), (body, position) => {
			const headers = it.sign(SECRET, body, NOW);
			expect(passes(it, headers, body)).toBe(true);
			expect(passes(it, headers, flipBit(body, position))).toBe(false);
			expect(passes(it, headers, body.subarray(0, position % body.length))).toBe(false);
		});
	});

	test("refuses any change to the digest's value", () => {
		forAll(anyBody, fc.nat(), (body, position) => {
			const headers = mapValues(it.sign(SECRET, body, NOW), (value) =>
				value.replace(DIGEST, (digest) => {
					const encoding = digest.length === 64 ? 'hex' : 'base64';
					return flipBit(Buffer.from(digest, encoding), position).toString(encoding);
				}),
			);
			expect(passes(it, headers, body)).toBe(false);
		});
	});

	test('refuses any headers made without the secret', () => {
		const value = textOf('sha256=', 't=', 'v1=', ',', ' ', '=', 'a'.repeat(32), String(NOW));
		const values = mapValues(it.sign(SECRET, '{}', NOW), () => fc.array(value, { maxLength: 2 }));
		forAll(fc.record(values), (headers) => expect(passes(it, headers)).toBe(false));
	});

	test('refuses a repeated header, an empty secret and the bare secret', () => {
		const headers = it.sign(SECRET, '{}', NOW);
		const bare = { ...mapValues(headers, () => SECRET), 'X-Pingara-Secret': SECRET };

		expect(
			passes(
				it,
				mapValues(headers, (value) => [value, value]),
			),
		).toBe(false);
		expect(passes(it, it.sign('', '{}', NOW), '{}', [''])).toBe(false);
		expect(passes(it, { ...bare, Authorization: `Bearer ${SECRET}` })).toBe(false);
	});
});

describe.each(signing.filter(({ signsTime }) => signsTime))('the time of $name', (it) => {
	test('may be five minutes off either way, and no more', () => {
		const offsets = [-FIVE_MINUTES - 1000, -FIVE_MINUTES, FIVE_MINUTES, FIVE_MINUTES + 1000];
		const verdicts = offsets.map((offset) => passes(it, it.sign(SECRET, '{}', NOW + offset)));

		expect(verdicts).toEqual([false, true, true, false]);
	});

	test('cannot be changed', () => {
		const headers = mapValues(it.sign(SECRET, '{}', NOW), (value) =>
			value.replace('1777629600', '1777629601'),
		);
		expect(passes(it, headers)).toBe(false);
	});
});

test('an expired OpsKnight delivery does not pass with its time moved into the body', () => {
	const it = sample('opsknight (service, signed time)');
	const { 'X-OpsKnight-Signature': signature } = it.sign(SECRET, '{}', 1_000_000_000_000);

	expect(passes(it, { 'X-OpsKnight-Signature': signature }, '1000000000000.{}')).toBe(false);
});

test.each([
	['{body}{header}', (text, cut) => [text.slice(0, cut), text.slice(cut)], '{"n":12}34 GMT'],
	['{header}{body}', (text, cut) => [text.slice(cut), text.slice(0, cut)], '34 GMT{"n":{"m":[1]}}'],
])(
	'with %s, no byte can move between the body and the header',
	(signedHeaderFormat, split, text) => {
		const options = { signedHeader: 'X-Id', signedHeaderFormat };
		const it = { sender: 'custom', parameters: { signatureHeader: 'X-Mac', options } };

		const accepted = [...text, '']
			.map((_, cut) => split(text, cut))
			.filter(([body, id]) => passes(it, { 'X-Mac': hmac(SECRET, text), 'X-Id': id }, body));

		expect(accepted).toEqual([[/\{.*\}/.exec(text)[0], '34 GMT']]);
	},
);

test('a signed header cannot be changed or left out', () => {
	const it = sample("custom (Tenderly's scheme)");
	const { Date: date, ...signature } = it.sign(SECRET, '{}', NOW);

	expect(passes(it, { ...signature, Date: date.replace('2026', '2027') })).toBe(false);
	expect(passes(it, signature)).toBe(false);
});

test('a fixed header is not a login, and a login is not a fixed header', () => {
	expect(passes(sample('custom (header)'), { Authorization: `Bearer ${SECRET}` })).toBe(false);
	expect(passes(sample('custom (bearer)'), { Authorization: SECRET })).toBe(false);
	expect(passes(sample('custom (basic)'), { Authorization: `Basic ${btoa(`${SECRET}:`)}` })).toBe(
		false,
	);
});

test.each([
	[
		{ timestampHeader: 'X-Time', timestampFormat: '{timestamp}' },
		'must hold {timestamp} and {body}',
	],
	[
		{ signedHeader: 'Date', signedHeaderFormat: '{body}{body}{header}' },
		'must hold {header} and {body}',
	],
	[
		{ signedHeader: 'Date', timestampHeader: 'X-Time' },
		"cannot be used together with 'Timestamp Header'",
	],
])('the options %j are refused', (options, message) => {
	const it = { sender: 'custom', parameters: { signatureHeader: 'X-Mac', options } };

	expect(() => passes(it, {})).toThrow(message);
});

test('Kaplaix may list several digests, in any order', () => {
	const time = NOW / 1000;
	const header = `v1=${hmac('other', '')}, v1=${hmac(SECRET, `${time}.{}`)}, t=${time}`;

	expect(passes(sample('kaplaix (signed time)'), { 'x-kaplaix-signature': header })).toBe(true);
});

test.each(SENDER_SAMPLES.filter(({ signsNothing }) => signsNothing))(
	'$name takes the whole secret and nothing else',
	(it) => {
		const verdicts = [SECRET, 'previous', 'curren', 'current2', 'CURRENT', ''].map((secret) =>
			passes(it, it.sign(secret)),
		);

		expect(verdicts).toEqual([true, true, false, false, false, false]);
		expect(passes(it, {})).toBe(false);
	},
);
