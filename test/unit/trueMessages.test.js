// What must hold of every message, whatever a sender or a model writes.
const { CHANNELS, answerOf, lettersOf, outputsOf, partsOf } = require('../support/messages');
const { fc, forAll, textOf } = require('../support/property');
const { SEEN } = require('../support/seen');

const NAMES =
	'event type action title name message description severity result data details alerts labels body id url monitor resource error text a.b'.split(
		' ',
	);
const DOUBTFUL = ['closed', 'completed', 'up', 'ok', 'fixed', 'cleared', 'normal', 'done'];
const WORDS = [
	...DOUBTFUL.flatMap((word) => [word, `job.${word}`]),
	'critical',
	'info',
	'failure',
	' ',
	'',
];

const bodyWith = (names, words) => {
	const settings = {
		key: fc.constantFrom(...names),
		values: [fc.constantFrom(...words), fc.jsonValue({ maxDepth: 0 })],
		maxDepth: 3,
		maxKeys: 6,
	};
	const body = fc.oneof({ weight: 5, arbitrary: fc.object(settings) }, fc.anything(settings));
	return body.map((value) => JSON.parse(JSON.stringify(value)));
};
const anyBody = bodyWith([...NAMES, 'status', 'state'], [...WORDS, 'resolved', 'firing']);

const markdown = textOf(
	...'*_~`#>-|[]()\\ \n1a风',
	'**',
	'~~',
	'```',
	'---',
	'[a]: b',
	'<br>',
	'&nbsp;',
	'https://a.example',
);

/** From Message and from the Outbox, for either output of the trigger. */
const messagesFor = (channel, body) =>
	outputsOf(body).flatMap(([item, origin]) => [
		partsOf(channel, [item], 1000, origin),
		lettersOf(channel, item, origin),
	]);

const SECRET = 'Zq8vN2mL5xR7tB4wY6cD';
const SECRET_NAMES =
	'password apiKey X-API-Key client_secret token accessToken Authorization key privateKey DB_PASSWD'.split(
		' ',
	);
const secretName = fc.constantFrom(...SECRET_NAMES);
const secretText = fc.oneof(
	secretName.chain((name) =>
		fc.constantFrom(
			`https://a.example/x?b=1&${name}=${SECRET}`,
			`${name}=${SECRET}`,
			`{"${name}": "${SECRET}"}`,
		),
	),
	fc.constantFrom(
		`https://ops:${SECRET}@a.example`,
		`redis://:${SECRET}@a.example`,
		`https://a.example/v2/${SECRET}`,
		`Bearer ${SECRET}`,
	),
);
const secretField = fc.oneof(
	secretName.map((name) => ({ [name]: SECRET, title: `Changed to ${SECRET}` })),
	secretName.map((name) => ({ [name]: [SECRET] })),
	secretName.map((name) => ({ name, value: SECRET })),
	fc.dictionary(fc.constantFrom(...NAMES), secretText, {
		minKeys: 1,
		maxKeys: 2,
		noNullPrototype: true,
	}),
);

/** Puts the field at the path, beside what the body has there. */
function planted(body, [step, ...path], field) {
	if (step === 0) return [planted(body, path, field)];
	const own = body?.constructor === Object ? body : {};
	return { ...own, ...(step === undefined ? field : { [step]: planted(own[step], path, field) }) };
}

describe.each(CHANNELS)('for %s', (channel) => {
	test('a body that states no status is never resolved', () => {
		forAll(bodyWith(NAMES, WORDS), (body) => {
			expect(JSON.stringify(messagesFor(channel, body))).not.toMatch(/✅|resolved/i);
		});
	});

	test('a body always makes a message, the same from either output', () => {
		forAll(anyBody, (body) => {
			const [ofPayload, inOutbox, ...ofNormalized] = messagesFor(channel, body);

			expect(ofNormalized).toEqual([ofPayload, inOutbox]);
			for (const parts of [ofPayload, inOutbox])
				expect(SEEN[channel](parts[0])).toMatch(/\p{L}[^]*\n.*\S/u);
		});
	});

	test('a body of one field, however deep, shows its value', () => {
		forAll(
			fc.array(fc.constantFrom(0, ...NAMES), { maxLength: 5 }),
			fc.constantFrom(...NAMES),
			(path, name) => {
				for (const parts of messagesFor(channel, planted({}, path, { [name]: 'Tulip' }))) {
					expect(SEEN[channel](parts[0])).toContain('Tulip');
				}
			},
		);
	});

	test('an answer always makes a message with something in it', () => {
		forAll(markdown, (text) => {
			expect(
				partsOf(channel, [answerOf(text)])
					.map(SEEN[channel])
					.join(''),
			).toMatch(/\S/);
		});
	});

	test('no planted secret is in a message', () => {
		const path = fc.array(fc.constantFrom(0, ...NAMES), { maxLength: 4 });
		forAll(anyBody, path, secretField, (rest, steps, field) => {
			const body = planted(rest, steps, field);
			const unknownOrigin = partsOf(channel, [outputsOf(body)[0][0]]);

			expect(JSON.stringify([messagesFor(channel, body), unknownOrigin])).not.toContain(SECRET);
		});
		forAll(markdown, secretText, markdown, (before, secret, after) => {
			const parts = partsOf(channel, [answerOf(`${before} ${secret} ${after}`)]);

			expect(JSON.stringify(parts)).not.toContain(SECRET);
		});
	});

	test('no two numbers run together', () => {
		const number = fc.integer({ min: 100, max: 999 });
		const mark = fc.constantFrom(
			'*',
			'**',
			'_',
			'__',
			'~~',
			'`',
			' ',
			'\n',
			'|',
			'[',
			'](x)',
			'\\',
			'\n|-|-|\n',
		);
		const joint = fc.array(mark, { minLength: 1, maxLength: 3 }).map((marks) => marks.join(''));
		forAll(fc.array(fc.tuple(joint, number), { minLength: 2 }), joint, (pieces, end) => {
			const parts = partsOf(channel, [answerOf(pieces.flat().join('') + end)]);

			expect(parts.map(SEEN[channel]).join('\n')).not.toMatch(/\d{4}|\d,\d/);
		});
	});
});
