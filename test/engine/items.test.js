const { setTimeout: sleep } = require('node:timers/promises');
const { waitFor } = require('../../scripts/host/server');
const { assumedEvents } = require('../../simulator/chat');
const { useEngine } = require('../support/engine');
const { refusal } = require('../support/shorthands');

const engine = useEngine('chaosChat');
const CHAT = 'POST /v1/chat/stream';
const itemsOf = (...prompts) => prompts.map((prompt) => ({ prompt }));
const asking = (options) => ({ prompt: '={{ $json.prompt }}', output: 'answer', options });
const askedIn = (items) => items.map(({ text }) => text.split('You asked: ')[1]);
const stalled = { events: [assumedEvents.text('Half')], end: 'stall' };

test('concurrent items keep their input order and their pairing', async () => {
	engine.chaos.script(CHAT, { delayMs: 300 }, { delayMs: 150 });

	const { items, run } = await engine.outcome(asking({ concurrency: 3 }), {
		items: itemsOf('a', 'b', 'c', 'd'),
	});

	expect(askedIn(items)).toEqual(['a', 'b', 'c', 'd']);
	expect(run.data.main[0].map(({ pairedItem }) => pairedItem.item)).toEqual([0, 1, 2, 3]);
});

test('items of one session take turns while others go ahead', async () => {
	engine.chaos.script(CHAT, { ...stalled, times: Infinity });
	const items = ['x1', 'x2', 'y1', 'z1', 'w1'].map((prompt) => ({ prompt, session: prompt[0] }));
	const running = engine.begin(asking({ concurrency: 3, sessionId: '={{ $json.session }}' }), {
		items,
	});

	await waitFor('three requests', () => engine.chaos.requests.length >= 3);
	await sleep(200);
	running.cancel();

	expect(engine.chaos.requests.map(({ body }) => body.query).sort()).toEqual(['x1', 'y1', 'z1']);
});

test('a failure names its item, and stops the rest', async () => {
	engine.chaos.script(CHAT, {}, refusal(400));

	const { error } = await engine.outcome(asking({}), { items: itemsOf('a', 'b', 'c') });

	expect(error).toMatchObject({ httpCode: '400', context: { itemIndex: 1 } });
	expect(engine.chaos.requests).toHaveLength(2);
});

test('Continue On Fail gives an error item, with the partial text kept apart', async () => {
	engine.chaos.script(CHAT, { ...stalled, end: 'cut' });

	const items = await engine.run(asking({ sessionId: 's' }), {
		items: itemsOf('a', 'b'),
		onError: 'continueRegularOutput',
	});

	expect(items[0]).toEqual({
		error: 'The connection to Chaos was cut before the reply was complete',
		details: { description: expect.any(String), sessionId: 's', partialText: 'Half' },
	});
	expect(askedIn(items.slice(1))).toEqual(['b']);
});

test('the error output gets only the failed items', async () => {
	const { items, failed } = await engine.outcome(asking({ concurrency: 2 }), {
		items: itemsOf('a', '', 'c'),
		onError: 'continueErrorOutput',
	});

	expect(askedIn(items)).toEqual(['a', 'c']);
	expect(failed).toMatchObject([{ error: "'Prompt' is empty" }]);
});

test.each([
	['a stream', stalled],
	['a pause before a retry', refusal(429, { headers: { 'Retry-After': '1' } })],
])('Stop during %s closes the connection and sends nothing more', async (_, reply) => {
	engine.chaos.script(CHAT, reply);
	const running = engine.begin(asking({}), {
		items: itemsOf('a', 'b'),
		onError: 'continueRegularOutput',
	});
	const request = await waitFor('the request', () => engine.chaos.requests[0]);

	running.cancel();
	await request.closed;
	await sleep(1500);

	expect(engine.chaos.requests).toHaveLength(1);
});
