const { assumedEvents } = require('../../simulator/chat');
const { useEngine } = require('../support/engine');

const { status, text, block, table, followUps, input } = assumedEvents;
const engine = useEngine('chaosChat');
const CHAT = 'POST /v1/chat/stream';
const ADDRESS = '0x52908400098527886E0F7030069857D2E4169EE7';

const bodies = () => engine.chaos.sent(CHAT).map(({ body }) => body);

function replyWith(reply, parameters) {
	engine.chaos.script(CHAT, Array.isArray(reply) ? { events: reply } : reply);
	return engine.run({ prompt: 'Hi', options: { sessionId: 's' }, ...parameters });
}

describe('the request', () => {
	test('is the documented flat body', async () => {
		await engine.run({
			prompt: ' What is "risky"?\n',
			wallets: { wallet: [{ address: ` ${ADDRESS} `, chain: 'base' }] },
			options: { sessionId: 'session-456', userId: 'user-123' },
		});

		expect(bodies()).toEqual([
			{
				model: 'WALLET_MODEL',
				query: ' What is "risky"?\n',
				user_id: 'user-123',
				session_id: 'session-456',
				wallets: [{ address: ADDRESS, chain: 'base' }],
			},
		]);
	});

	test('has no wallets for the Ask model, and a custom model as written', async () => {
		const wallets = { wallet: [{ address: ADDRESS, chain: 'base' }] };
		await engine.run({ model: 'ask', prompt: 'Hi', wallets });
		const failure = await engine.failure({ model: 'custom', customModel: 'next', prompt: 'Hi' });

		expect(bodies().map(({ model, wallets }) => [model, wallets])).toEqual([
			['ASK_MODEL', undefined],
			['next', undefined],
		]);
		expect(failure).toContain('Unknown model next');
	});

	test("takes wallets from an earlier node's list", async () => {
		const items = [{ list: [ADDRESS, { Address: 'name.eth', Chain: 'Optimism' }] }];
		await engine.run(
			{ prompt: 'Hi', walletSource: 'list', walletList: '={{ $json.list }}', defaultChain: 'base' },
			{ items },
		);

		expect(bodies()[0].wallets).toEqual([
			{ address: ADDRESS, chain: 'base' },
			{ address: 'name.eth', chain: 'optimism' },
		]);
	});

	test('gets a new session per item, which the output returns', async () => {
		const items = await engine.run({ prompt: 'Hi', output: 'answer' }, { items: [{}, {}] });

		expect(items.map(({ sessionId }) => sessionId)).toEqual(bodies().map((it) => it.session_id));
		expect(items[0].sessionId).not.toBe(items[1].sessionId);
	});

	test('is not sent when a parameter is bad', async () => {
		const failure = await engine.failure({ prompt: '={{ $json.missing }}' });

		expect(failure).toContain("'Prompt' is empty");
		expect(engine.chaos.requests).toEqual([]);
	});
});

describe('Events', () => {
	const events = [status('processing'), { type: 'new', extra: [1] }, text('A'), status('done')];

	test('gives one item per event, unknown ones too', async () => {
		expect(await replyWith(events)).toEqual(events.map((event) => ({ ...event, sessionId: 's' })));
	});

	test('can be filtered by type', async () => {
		const items = await replyWith(events, { options: { eventTypes: '={{ "TEXT, new" }}' } });
		expect(items.map(({ type }) => type)).toEqual(['new', 'text']);
	});

	test('are the same a byte at a time, with every digit', async () => {
		const body = '\uFEFF{"type":"text","text":"€😀"}\r\n\r\n{"wei":1000000000000000001}';

		expect(await replyWith({ body, split: 1 })).toEqual([
			{ type: 'text', text: '€😀', sessionId: 's' },
			{ wei: '1000000000000000001', sessionId: 's' },
		]);
	});
});

describe('Answer', () => {
	const answerTo = async (events) => (await replyWith(events, { output: 'answer' }))[0];

	test('gathers text, markdown, tables, follow-ups and a request for input', async () => {
		const answer = await answerTo([
			text('One'),
			block({ type: 'markdown', content: '**Two**' }),
			table('Prices', ['Asset', 'USD'], [['ETH', 3000]]),
			followUps(['More?']),
			input('Which chain?', ['base']),
		]);

		expect(answer).toEqual({
			text: 'One\n**Two**',
			thinking: '',
			tables: [{ title: 'Prices', rows: [{ Asset: 'ETH', USD: 3000 }] }],
			blocks: [
				expect.objectContaining({ type: 'markdown' }),
				expect.objectContaining({ type: 'table' }),
			],
			followUps: ['More?'],
			inputRequest: { prompt: 'Which chain?', options: ['base'] },
			sessionId: 's',
		});
	});

	test("reads the earlier SDK's events, without their progress notes", async () => {
		const answer = await answerTo([
			{ type: 'agent_status_change', content: { status: 'processing' } },
			{ type: 'agent_message', content: { message: 'Looking' } },
			{ type: 'report', content: { data: { type: 'markdown', content: 'Found' } } },
			{ type: 'agent_status_change', content: ' Done ' },
		]);

		expect(answer.text).toBe('Found');
	});

	test('says so when it recognises nothing, and keeps the events', async () => {
		const events = [{ type: 'text', words: 'Hello' }];
		const answer = await answerTo(events);

		expect(answer).toMatchObject({ warning: expect.stringContaining('No answer'), events });
	});

	test('keeps the events that it could not read beside those it could', async () => {
		const unread = { type: 'text', words: 'Lost?' };
		expect(await answerTo([text('A'), unread])).toMatchObject({
			text: 'A',
			unreadEvents: [unread],
		});
	});
});

describe('Table Rows', () => {
	test('loses no column to a repeated, empty or reserved header', async () => {
		const headers = ['APY', 'APY', '', 'APY 2', 'sessionId', '__proto__'];
		const events = [table('Pools', headers, [[1, 2, 3, 4, 5, 6, 7], [8]])];
		const [full, short] = await replyWith(events, { output: 'rows' });

		expect(Object.entries(full)).toEqual([
			['APY', 1],
			['APY 3', 2],
			['Column 3', 3],
			['APY 2', 4],
			['sessionId 2', 5],
			['__proto__', 6],
			['Column 7', 7],
			['sessionId', 's'],
		]);
		expect(Object.values(short)).toEqual([8, null, null, null, null, null, null, 's']);
	});

	test('can name the table of each row', async () => {
		const events = [table('A', ['x'], [[1]]), table('B', ['x'], [[2]])];
		const rows = await replyWith(events, { output: 'rows', options: { includeTableTitle: true } });

		expect(rows.map(({ tableTitle, x }) => [tableTitle, x])).toEqual([
			['A', 1],
			['B', 2],
		]);
	});

	test('gives the answer and a warning when there is no table', async () => {
		expect(await replyWith([text('No table')], { output: 'rows' })).toMatchObject([
			{ text: 'No table', warning: expect.stringContaining('no table rows') },
		]);
	});
});

describe('a reply that only warns or asks', () => {
	const answerTo = async (content) => (await replyWith([block(content)], { output: 'answer' }))[0];

	test.each([
		[
			{ type: 'interactive', prompt: 'Which pool?', options: [{ label: 'A' }] },
			'It asks: Which pool?',
			'inputRequest',
		],
		[
			{ type: 'form', title: 'Amount to swap', fields: [{ name: 'amount' }] },
			'It asks: Amount to swap',
			'inputRequest',
		],
		[{ type: 'alert', message: 'Prices are stale' }, 'It warns: Prices are stale', 'notices'],
	])('with %j says so', async (content, words, field) => {
		expect(await answerTo(content)).toMatchObject({
			warning: expect.stringContaining(words),
			[field]: expect.any(Object),
		});
	});
});

test("Event Types takes the earlier SDK's events for today's", async () => {
	const events = [
		{ type: 'agent_status_change', content: 'done' },
		{ type: 'agent_message', content: 'Looking' },
		{ type: 'report', content: { type: 'markdown', content: 'Found' } },
	];
	const typesFor = async (...eventTypes) =>
		(await replyWith(events, { options: { eventTypes } })).map(({ type }) => type);

	expect(await typesFor('text', 'block')).toEqual(['agent_message', 'report']);
	expect(await typesFor('status')).toEqual(['agent_status_change']);
});

test('Extra Body Fields add, replace and remove', async () => {
	const extraBody = '{"stream": true, "model": "wallet", "user_id": null}';

	await replyWith([text('A')], { options: { extraBody, sessionId: 's' } });

	expect(bodies()).toEqual([
		{ model: 'wallet', query: expect.any(String), session_id: 's', stream: true },
	]);
});

test.each([
	['a refusal', (error) => ({ status: 400, body: { error } })],
	['an event', (error) => ({ events: [{ type: 'error', content: error }] })],
])('the code and type of %s are kept', async (_, replyOf) => {
	const reply = replyOf({ message: 'No', code: 'E_QUOTA', type: 'billing' });
	engine.chaos.script('POST /v1/chat/stream', reply, reply);

	const [item] = await engine.run({ prompt: 'Hi' }, { onError: 'continueRegularOutput' });

	expect(item.details).toMatchObject({ code: 'E_QUOTA', type: 'billing' });
	expect(await engine.failure({ prompt: 'Hi' })).toContain(
		'Its code is "E_QUOTA". Its type is "billing".',
	);
});
