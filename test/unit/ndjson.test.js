const { MAX_EVENTS, MAX_LINE_BYTES, NdjsonReader } = require('../../nodes/shared/chat/ndjson');
const { toAnswer, toRows } = require('../../nodes/ChaosChat/outputs');
const { Transcript } = require('../../nodes/shared/chat/transcript');
const { fc, forAll, resultOrRefusal, textOf } = require('../support/property');

function read(bytes, cuts = []) {
	const reader = new NdjsonReader();
	const ends = [...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
	const chunks = ends.map((end, index) => bytes.subarray(ends[index - 1] ?? 0, end));
	return [...chunks.flatMap((chunk) => [...reader.push(chunk)]), ...reader.end()];
}

const anyCuts = fc.array(fc.nat(), { maxLength: 40, size: 'max' });

test('any split of any stream gives its events', () => {
	const event = fc.record({
		type: fc.string(),
		text: fc.string({ unit: 'grapheme' }),
		n: fc.integer(),
	});
	const lineEnd = fc.constantFrom('\n', '\r\n', '\n\n', '\r\n \r\n');
	const lines = fc.array(fc.tuple(event, lineEnd));
	forAll(
		lines,
		fc.constantFrom('', '\uFEFF'),
		fc.boolean(),
		anyCuts,
		(pairs, mark, isCut, cuts) => {
			const text = pairs.map(([each, end]) => JSON.stringify(each) + end).join('');
			const bytes = Buffer.from(mark + (isCut ? text.trimEnd() : text));
			expect(read(bytes, cuts)).toEqual(pairs.map(([each]) => each));
		},
	);
});

test('any bytes give events or a refusal, and the same one however they are split', () => {
	const nearly = textOf('{}', '{"a":1}', '\n', '\r', '{', '"', '<p>', '\uFEFF', '[]', '€');
	forAll(fc.oneof(nearly, fc.uint8Array()), anyCuts, (content, cuts) => {
		const bytes = Buffer.from(content);
		expect(resultOrRefusal(() => read(bytes, cuts))).toEqual(resultOrRefusal(() => read(bytes)));
	});
});

test('events of any shape give at least one item, or a refusal', () => {
	const key = fc.constantFrom(
		'content',
		'data',
		'text',
		'block',
		'status',
		'type',
		'tableRows',
		'tableHeaders',
		'suggestions',
		'__proto__',
	);
	const word = fc.constantFrom(
		'text',
		'block',
		'report',
		'status',
		'input',
		'table',
		'markdown',
		'',
		null,
		1,
	);
	const event = fc.tuple(word, fc.object({ key, values: [word], maxDepth: 4 }));
	forAll(fc.array(event), (events) => {
		const { result = [[{}]] } = resultOrRefusal(() => {
			const transcript = new Transcript();
			for (const [type, rest] of events) transcript.add({ ...rest, type });
			const asked = { sessionId: 's' };
			return [toRows(transcript, asked, { withTitle: true }), [toAnswer(transcript, asked)]];
		});
		for (const items of result) expect(items.length).toBeGreaterThan(0);
	});
});

test.each([
	['Latin-1', Buffer.from('{"a":"é"}\n', 'latin1'), 'is not UTF-8 text'],
	['UTF-16', Buffer.from('\uFEFF{"a":1}\n', 'utf16le'), 'is not UTF-8 text'],
	['a list', Buffer.from('{}\n[1]\n'), "Line 2 of Chaos's reply is not a JSON object"],
	['deep nesting', Buffer.from('{"a":'.repeat(999)), 'nested more than 200 levels'],
	['too many events', Buffer.from('{}\n'.repeat(MAX_EVENTS + 1)), 'more than 500000 events'],
])('names the cause for %s', (_, bytes, message) => {
	expect(() => read(bytes)).toThrow(message);
});

test('takes a line of the greatest length, and refuses a longer one before it ends', () => {
	const longest = Buffer.from(`{"a":"${'x'.repeat(MAX_LINE_BYTES - 8)}"}`);
	const reader = new NdjsonReader();

	expect(read(longest, [5, 70_000])[0].a).toHaveLength(MAX_LINE_BYTES - 8);
	expect(() => [...reader.push(longest), ...reader.push(Buffer.from(' '))]).toThrow('over 16 MiB');
});
