const { waitFor } = require('../../scripts/host/server');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { assumedEvents } = require('../../simulator/chat');
const { useSharedN8n } = require('../support/realN8n');
const { refusal } = require('../support/shorthands');
const { allChunksFrom, chunksFrom } = require('../../scripts/host/streaming');

const { status, text } = assumedEvents;
const n8n = useSharedN8n();
const CHAT = 'POST /v1/chat/stream';
const begun = [status('processing'), text('Half')];
const chat = (parameters, more) => n8n.run('chaosChat', { prompt: 'Hi', ...parameters }, more);

test('a prompt comes back as one item per event, however the bytes are split', async () => {
	const body = '\uFEFF{"type":"text","text":"€😀"}\r\n\r\n{"type":"new","wei":1000000000000000001}';
	n8n.chaos.script(CHAT, refusal(503), { body, split: 1 });

	expect((await chat({ options: { sessionId: 's' } })).items).toEqual([
		{ type: 'text', text: '€😀', sessionId: 's' },
		{ type: 'new', wei: '1000000000000000001', sessionId: 's' },
	]);
});

test('a later node continues the session', async () => {
	const wallets = { wallet: [{ address: '0x1', chain: 'base' }] };
	const options = { sessionId: '={{ $json.sessionId }}' };
	const workflow = await n8n.addManual([
		n8n.node('chaosChat', { model: 'ask', prompt: 'One', output: 'answer' }, { name: 'First' }),
		n8n.node('chaosChat', { prompt: 'Two', wallets, output: 'rows', options }),
	]);

	const execution = await n8n.api.run(workflow);

	const [{ sessionId, text }] = outputOf(execution, 'First');
	expect(text).toContain('You asked: One');
	expect(outputOf(execution, 'chaosChat')).toEqual([
		{ Wallet: '0x1', Chain: 'base', Asset: 'ETH', Amount: 2.5, sessionId },
		{ Wallet: '0x1', Chain: 'base', Asset: 'USDC', Amount: 1200, sessionId },
	]);
});

test.each([
	[{ events: begun, end: 'stall' }, 'Chaos sent nothing for 1 s'],
	[{ events: begun, end: 'cut' }, 'The connection to Chaos was cut before the reply was complete'],
	[{ events: begun }, 'The reply ended before Chaos said it was done'],
	[{ body: '{}\n{oops\n' }, "Line 2 of Chaos's reply is not valid JSON"],
	[
		{ events: [{ type: 'error', message: 'ECONNRESET' }] },
		'Chaos reported a failure while answering',
	],
	[{ body: '<h1>Sign in</h1>' }, 'The server sent a web page instead of a Chaos reply'],
	[refusal(401), 'Chaos did not accept the API key (401)'],
	[refusal(429, { times: 4 }), 'Chaos is limiting requests (429)'],
	[refusal(500), 'Chaos had a server error (500)'],
])('fault %# is stored with its own message', async (reply, message) => {
	n8n.chaos.script(CHAT, reply);

	const { error, items } = await chat({ options: { timeout: 1 } });

	expect([error.message, items]).toEqual([message, []]);
});

test("an error item keeps Chaos's code and type", async () => {
	const error = { message: 'No', code: 'E_QUOTA', type: 'billing' };
	n8n.chaos.script(CHAT, { status: 400, body: { error } });

	const { items } = await chat({}, { onError: 'continueRegularOutput' });

	expect(items).toMatchObject([{ details: { code: 'E_QUOTA', type: 'billing' } }]);
});

test("the options suit a service that speaks the earlier SDK's way", async () => {
	const events = [
		{ type: 'report', content: { type: 'markdown', content: 'Found' } },
		{ type: 'agent_status_change', content: 'done' },
	];
	n8n.chaos.script(CHAT, { events });

	const { items } = await chat({
		options: { eventTypes: ['block'], extraBody: '{"stream": true, "user_id": null}' },
	});

	const [{ body }] = n8n.chaos.sent(CHAT);
	expect(items).toMatchObject([events[0]]);
	expect([body.stream, 'user_id' in body]).toEqual([true, false]);
});

test('a steady stream outlives the timeout', async () => {
	n8n.chaos.script(CHAT, { events: Array(40).fill(text('.')), gapMs: 200 });
	expect((await chat({ options: { timeout: 2 } })).items).toHaveLength(40);
});

test('concurrent items keep their order, and a failed one takes the error output', async () => {
	n8n.chaos.script(CHAT, { delayMs: 300 });
	const { execution, items } = await chat(
		{ prompt: '={{ $json.prompt }}', output: 'answer', options: { concurrency: 3 } },
		{ items: [{ prompt: 'a' }, { prompt: '' }, { prompt: 'c' }], onError: 'continueErrorOutput' },
	);

	expect(items.map(({ text }) => text.at(-1))).toEqual(['a', 'c']);
	expect(outputOf(execution, 'chaosChat', 1)).toMatchObject([{ error: "'Prompt' is empty" }]);
});

test('Stop closes the connection and sends nothing more', async () => {
	n8n.chaos.script(CHAT, { events: begun, end: 'stall' });
	const asking = n8n.node('chaosChat', { prompt: 'Hi' }, { onError: 'continueRegularOutput' });
	const { executionId } = await n8n.api.begin(await n8n.addManual([asking], [{}, {}]));
	const request = await waitFor('the request', () => n8n.chaos.requests[0]);

	await n8n.api.call(`POST /executions/${executionId}/stop`, {});
	await request.closed;

	expect((await n8n.api.finished(executionId)).status).toBe('canceled');
	expect(n8n.chaos.requests).toHaveLength(1);
});

describe('a streaming caller', () => {
	let url;
	beforeAll(async () => {
		const webhook = node('webhook', { httpMethod: 'POST', path: 'ask', responseMode: 'streaming' });
		const asking = n8n.node('chaosChat', { prompt: 'Hi' });
		await n8n.api.publish(await n8n.api.add(chain('Streaming', webhook, asking)));
		url = urlOf(n8n.url, webhook);
	});

	test('gets text while Chaos is still answering', async () => {
		n8n.chaos.script(CHAT, { events: begun, end: 'stall' });
		const chunks = chunksFrom(url);

		expect((await chunks.next()).value.type).toBe('begin');
		expect((await chunks.next()).value).toMatchObject({ type: 'item', content: 'Half' });
		await chunks.return();
	});

	test('is told when the answer breaks off', async () => {
		n8n.chaos.script(CHAT, { events: begun, end: 'cut' });

		const chunks = await allChunksFrom(url);

		expect(chunks.map(({ type }) => type)).toEqual(['begin', 'item', 'item', 'error']);
		expect(chunks[2].content).toMatch(/^\n\n> ⚠️ The connection to Chaos was cut.*\n\n$/);
	});
});
