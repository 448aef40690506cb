const { assumedEvents } = require('../../simulator/chat');
const { useEngine } = require('../support/engine');
const { refusal } = require('../support/shorthands');

const { status, text } = assumedEvents;
const engine = useEngine('chaosChat');
const CHAT = 'POST /v1/chat/stream';
const begun = [status('processing'), text('Half')];

// The first request loads n8n's HTTP client, which must not count against a one-second timeout.
beforeAll(() => engine.run({ prompt: 'Hi' }));

test.each([
	['silence before the headers', { delayMs: 60_000 }, /sent nothing for 1 s/],
	['a stall', { events: begun, end: 'stall' }, /sent nothing for 1 s.*'Timeout/],
	['a cut connection', { events: begun, end: 'cut' }, /was cut before the reply was complete/],
	['a dropped request', { end: 'drop' }, /Could not reach Chaos/],
	['a malformed line', { body: '{"type":"text"}\n{oops\n' }, /Line 2 .* not valid JSON.*\{oops/],
	['half a last line', { body: '{"type":"text"}\n{"ty' }, /Line 2 .*may have been cut short/],
	[
		'an error event',
		{ events: [...begun, { type: 'error', message: 'No RPC' }] },
		/reported a failure.*No RPC/,
	],
	[
		'an error status',
		{ events: [{ type: 'agent_status_change', content: { status: 'error', message: 'No RPC' } }] },
		/reported a failure.*No RPC/,
	],
	['no "done"', { events: begun }, /ended before Chaos said it was done/],
	['an empty reply', { body: '\n' }, /empty reply/],
	['a web page', { body: '<html>\n<h1>Sign in</h1>\n</html>' }, /web page instead.*"Sign in"/],
	['401', refusal(401), /did not accept the API key.*In its own words/],
	['500', refusal(500), /server error \(500\).*In its own words/],
	["a proxy's 502", refusal(502, { body: '<h1>Bad Gateway</h1>' }), /\(502\).*"Bad Gateway"/],
	['a long Retry-After', refusal(429, { headers: { 'Retry-After': '3600' } }), /pause of 3600 s/],
])('%s has its own message, and nothing is resent', async (_, reply, message) => {
	engine.chaos.script(CHAT, reply);

	expect(await engine.failure({ prompt: 'Hi', options: { timeout: 1 } })).toMatch(message);

	expect(engine.chaos.requests).toHaveLength(1);
	await engine.chaos.requests[0].closed;
});

test('an unfinished answer passes only on request, and is marked', async () => {
	engine.chaos.script(CHAT, { events: begun });
	const options = { acceptUnfinished: true };

	expect(await engine.run({ prompt: 'Hi', output: 'answer', options })).toMatchObject([
		{ text: 'Half', unfinished: true },
	]);
});

describe('time limits', () => {
	const steady = { events: Array(25).fill(text('.')), gapMs: 100 };

	test('a steady stream outlives the timeout', async () => {
		engine.chaos.script(CHAT, steady);
		expect(await engine.run({ prompt: 'Hi', options: { timeout: 2 } })).toHaveLength(25);
	});

	test('but not the total limit', async () => {
		engine.chaos.script(CHAT, steady);
		const failure = await engine.failure({ prompt: 'Hi', options: { totalTimeout: 1 } });
		expect(failure).toContain('had not finished after 1 s');
	});
});

describe('retries', () => {
	test('follow 429 and 503, no sooner than asked', async () => {
		engine.chaos.script(CHAT, refusal(429, { headers: { 'Retry-After': '1' } }), refusal(503));

		expect(await engine.run({ prompt: 'Hi', output: 'answer' })).toHaveLength(1);

		const [first, second, third] = engine.chaos.requests;
		expect(second.receivedAt - first.receivedAt).toBeGreaterThan(990);
		expect(third.body).toEqual(first.body);
	});

	test('end after three', async () => {
		engine.chaos.script(CHAT, refusal(429, { times: Infinity }));

		expect(await engine.failure({ prompt: 'Hi' })).toMatch(/limiting requests.*In its own words/);
		expect(engine.chaos.requests).toHaveLength(4);
	});
});
