// No prose of a reply is lost. The test plants numbered words, and looks for each where a person reads.
const { CHANNELS, partsOf, phonePartsOf } = require('../support/messages');
const { fc, forAll, forAllAsync } = require('../support/property');
const { OUTPUTS, fullRowsOf, pageOf, toolAnswerOf } = require('../support/replies');
const { SEEN } = require('../support/seen');

/** Each WORD becomes a word of its own. THOUGHT may also go to `thinking`. */
const sentence = fc.constantFrom(
	'WORD WORD',
	'The WORD is 1.04, and WORD.',
	'WORD: WORD',
	'**WORD** WORD',
);
const TABLE = '| WORD | WORD |\n|-|-|\n| WORD | WORD |';
const markdown = fc
	.array(
		fc.oneof(
			sentence,
			fc.constantFrom(
				'WORD',
				'## WORD',
				'**WORD**',
				'WORD:',
				'- WORD\n- WORD',
				'1. WORD',
				'> WORD',
				'[WORD]: WORD',
				'[WORD](https://a.example)',
				'```\nWORD\n```',
				TABLE,
				`${TABLE}\n| WORD | \`WORD|WORD\` |`,
				`${TABLE}\n| WORD | WORD | WORD |`,
				`\`\`\`\nWORD\n\n${TABLE}\n\`\`\``,
				'',
			),
		),
		{ minLength: 1, maxLength: 4 },
	)
	.map((lines) => lines.join('\n'));

const key = fc.constantFrom(
	...'title content text body summary note items rows verdict details data value label sections'.split(
		' ',
	),
);
const fieldsWith = (values) =>
	fc.object({ key, values: [...values, fc.integer(), fc.boolean()], maxDepth: 2, maxKeys: 3 });

/** A field that Chaos may add to a type that we know. */
const added = fc.dictionary(fc.constantFrom('footnote', 'caption', 'remark'), sentence, {
	maxKeys: 1,
});
const title = fc.constantFrom({}, { title: 'WORD' });
const known = fc.oneof(
	markdown.map((content) => ({ type: 'info', content })),
	markdown.map((content) => ({ type: 'markdown', content })),
	fc.constantFrom(
		{
			type: 'table',
			tableHeaders: ['WORD', 'WORD'],
			tableRows: [
				['WORD', 1],
				['WORD', 'WORD'],
			],
		},
		{ type: 'table', tableHeaders: ['A'], tableRows: [] },
		{ type: 'alert', message: 'WORD', level: 'WORD' },
		{
			type: 'action',
			notes: 'WORD',
			primitives: [
				{ type: 'bridge', params: { asset: 'WORD', via: 'WORD' }, display: { headline: 'WORD' } },
			],
			risks: { blockers: ['WORD'] },
		},
		{ type: 'pie_chart', series: [{ name: 'ETH', value: 1 }] },
		{ type: 'timeseries_chart', series: [], description: 'WORD' },
		{ type: 'code', language: 'js', code: 'WORD' },
		{
			type: 'interactive',
			prompt: 'WORD',
			body: 'WORD WORD',
			options: ['WORD', { label: 'WORD', description: 'WORD' }],
		},
		{ type: 'form', fields: [{ name: 'amount', label: 'WORD' }] },
	),
);
const block = fc.oneof(
	fc.tuple(known, title, added).map((parts) => Object.assign({}, ...parts)),
	fc
		.tuple(fc.constantFrom('callout', 'key_facts', 'paragraph'), fieldsWith([markdown]))
		.map(([type, fields]) => ({ ...fields, type })),
);
const event = fc.oneof(
	{ weight: 4, arbitrary: block.map((each) => ['block', { block: each }]) },
	markdown.map((text) => ['text', { text: text.replaceAll('WORD', 'THOUGHT') }]),
	fc.tuple(fc.constantFrom('answer', 'citation'), fieldsWith([sentence])),
	fc.constantFrom(
		['input', { prompt: 'WORD', options: ['WORD'] }],
		['status', { status: 'processing', message: 'Now NOTE' }],
		['metadata', { warnings: ['never shown'], note: 'never shown' }],
		['follow_up_suggestions', { suggestions: ['More?'], heading: 'WORD' }],
	),
);

const reply = fc
	.tuple(fc.array(event, { maxLength: 6 }), fc.constantFrom('data', 'content'), fc.boolean())
	.map(([parts, wrapper, isEquity]) => {
		const planted = { WORD: [], THOUGHT: [], NOTE: [] };
		const events = [...parts, ['status', { status: 'done' }]].map(([type, data]) => ({
			kind: 'message',
			type,
			[wrapper]: data,
		}));
		const written = JSON.stringify(events).replace(/WORD|THOUGHT|NOTE/g, (kind) => {
			planted[kind].push(`${kind.toLowerCase()}${planted[kind].length}z`);
			return planted[kind].at(-1);
		});
		const { WORD, THOUGHT, NOTE } = planted;
		return {
			events: JSON.parse(written),
			asked: { isEquity },
			forReader: isEquity ? WORD : [...WORD, ...THOUGHT],
			mayBeThinking: isEquity ? [...THOUGHT, ...NOTE] : NOTE,
		};
	});

function expectEveryWord({ events, asked, forReader, mayBeThinking }, seen) {
	const [{ thinking }] = OUTPUTS.answer(events, asked);
	const missingIn = (text) => (word) => !text.toLowerCase().includes(word);

	expect(forReader.filter(missingIn(seen))).toEqual([]);
	expect(mayBeThinking.filter(missingIn(seen)).filter(missingIn(thinking))).toEqual([]);
	expect(seen).not.toContain('never shown');
}

describe.each(CHANNELS)('every word reaches %s', (channel) => {
	test.each([
		['Events', OUTPUTS.events, partsOf],
		['the Answer', OUTPUTS.answer, partsOf],
		['the Answer, for a phone', OUTPUTS.answer, phonePartsOf],
		['Table Rows', fullRowsOf, phonePartsOf],
	])('from %s', (_, itemsOf, write) => {
		forAll(reply, (each) => {
			const parts = write(channel, itemsOf(each.events, each.asked));

			expectEveryWord(each, parts.map(SEEN[channel]).join('\n'));
		});
	});
});

test('every word reaches the chat page', () =>
	forAllAsync(reply, async (each) => expectEveryWord(each, await pageOf(each.events, each.asked))));

test('every word reaches an agent', () => {
	forAll(reply, (each) => {
		// With nothing else to give, an agent gets the raw events.
		const [told] = toolAnswerOf(each.events, each.asked);

		expectEveryWord(each, JSON.stringify({ ...told, events: undefined }));
	});
});
