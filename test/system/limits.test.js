const { signedAlert } = require('../../scripts/host/deliver');
const { SECRET, useRealN8n } = require('../support/realN8n');
const { hmac } = require('../support/senderSamples');

const HEAP_MEBIBYTES = 768;
const n8n = useRealN8n(() => ({ env: { NODE_OPTIONS: `--max-old-space-size=${HEAP_MEBIBYTES}` } }));
const CHAT = 'POST /v1/chat/stream';
const mebibyte = 'x'.repeat(2 ** 20);

// Each reply has no end, so a reader without a limit would run out of memory.
test.each([
	['one line', mebibyte, 'is over 16 MiB'],
	['large events', `{"text":"${mebibyte}"}\n`, 'Chaos sent more than 64 MiB'],
	['tiny events', '{}\n'.repeat(99_999), 'more than 500000 events'],
	['events of tiny objects', `{"a":[${'{},'.repeat(99_999)}{}]}\n`, 'more than 5000000 values'],
	['nesting', `${'{"a":'.repeat(99_999)}\n`, 'nested more than 200 levels'],
])(
	`an endless stream of %s is refused within a ${HEAP_MEBIBYTES} MiB heap`,
	async (_, body, message) => {
		n8n.chaos.script(CHAT, { body, end: 'repeat' });

		const { error } = await n8n.run('chaosChat', { prompt: 'Hi' });

		expect(error.message).toContain(message);
		await n8n.chaos.requests[0].closed;
	},
);

test('so is an endless reply to a list, and an endless error page', async () => {
	const endless = { body: mebibyte, end: 'repeat' };
	n8n.chaos.script('GET /v1/portfolios', endless, { ...endless, status: 400 });

	expect((await n8n.run('chaosPortfolio')).error.message).toBe('Chaos sent more than 64 MiB');
	expect((await n8n.run('chaosPortfolio')).error.description.length).toBeLessThan(1000);
});

test('a list of tiny objects is refused before it is parsed', async () => {
	n8n.chaos.script('GET /v1/portfolios', { body: `[${'{},'.repeat(20e6)}{}]` });

	expect((await n8n.run('chaosPortfolio')).error.message).toContain('more than 5000000 values');
});

test('a deeply nested alert is delivered as text, and an oversized one is refused', async () => {
	const workflow = await n8n.publishTrigger();
	const body = '['.repeat(50_000) + ']'.repeat(50_000);
	const oversized = signedAlert(SECRET, { summary: mebibyte.repeat(17) });

	expect(await workflow.send({ body, headers: { 'X-Chaos-Signature': hmac(SECRET, body) } })).toBe(
		200,
	);
	expect(await workflow.send(oversized).catch(() => 'cut off')).not.toBe(200);

	expect(await workflow.delivered()).toEqual([
		{ body, warning: 'The body is nested more than 200 levels deep' },
	]);
});

test('__proto__ in an event stays data', async () => {
	n8n.chaos.script(CHAT, {
		body: '{"type":"text","__proto__":{"polluted":true}}\n{"type":"text"}',
	});

	const { items } = await n8n.run('chaosChat', { prompt: 'Hi' });

	expect(items.map(({ polluted }) => polluted)).toEqual([undefined, undefined]);
	expect(JSON.stringify(n8n.process.sql('SELECT data FROM execution_data'))).toContain('__proto__');
});
