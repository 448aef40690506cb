const { startSimulator } = require('../../simulator');
const { useEngine } = require('../support/engine');
const { byId, refusal } = require('../support/shorthands');

const engine = useEngine('chaosAlertsSubscription');
const LIST = 'GET /v1/alerts/subscriptions';
const CREATE = 'POST /v1/alerts/subscriptions';
const list = { operation: 'getAll', returnAll: true };
const create = { operation: 'create', asset: 'ETH', targetPrice: '3000' };
const records = (...ids) => ids.map((id) => ({ id }));

describe('the credential', () => {
	test.each([
		' KEY ',
		'KEY\r\n',
		'Bearer KEY',
		'bearer  KEY\n',
		'\uFEFFKEY\u200B',
		'"KEY"',
		'“Bearer KEY”',
		"'Authorization: Bearer KEY',",
		'X-API-Key: KEY',
	])('takes a key pasted as %j', async (form) => {
		const { apiKey, url } = engine.chaos;
		await engine.run(list, {
			account: { apiKey: form.replace('KEY', apiKey), baseUrl: `${url}/ ` },
		});

		expect(engine.chaos.sent(LIST)[0].headers.authorization).toBe(`Bearer ${apiKey}`);
	});

	test('follows a redirect on its own host only', async () => {
		const other = await startSimulator();
		const to = (base) => ({
			status: 307,
			headers: { Location: `${base}/v1/alerts/subscriptions` },
		});
		engine.chaos.script(CREATE, to(''), to(other.url));

		const failure = await engine.failure(create).finally(() => other.close());

		expect(failure).toContain(`It points to ${other.url}`);
		expect([engine.chaos.requests.length, other.requests.length]).toEqual([2, 0]);
	});

	test('is hidden when the server repeats it', async () => {
		engine.chaos.script(LIST, { status: 400, body: `Bad ${engine.chaos.apiKey} or hush-hush` });

		const failure = await engine.failure(list, { account: { webhookSecret: 'hush-hush' } });

		expect(failure).toContain('"Bad [hidden] or [hidden]"');
	});
});

describe('retries', () => {
	test('a read survives 429, 500 and a network error', async () => {
		engine.chaos.state.subscriptions = records('a');
		engine.chaos.script(LIST, { end: 'drop' }, refusal(429), refusal(500));

		expect(await engine.run(list)).toEqual(records('a'));
	});

	test.each([refusal(500), refusal(503), { end: 'drop' }, { body: '{"id"', end: 'cut' }])(
		'a create is not resent after %j',
		async (reply) => {
			engine.chaos.script(CREATE, { ...reply, applied: true });

			expect(await engine.failure(create)).toContain('It was not resent');
			expect(engine.chaos.state.subscriptions).toHaveLength(1);
		},
	);
});

describe('paging', () => {
	const many = records(...Array.from({ length: 123 }, (_, index) => `ua-${index}`));

	test.each([50, 7])('reaches the end with pages of %i', async (maxPageSize) => {
		Object.assign(engine.chaos.state, { subscriptions: many, maxPageSize });

		expect(await engine.run(list)).toEqual(many);
		expect(await engine.run({ operation: 'getAll', limit: 60 })).toEqual(many.slice(0, 60));
	});

	test('gives once a record that slid onto the next page', async () => {
		engine.chaos.script(
			LIST,
			{ body: { subscriptions: records('a', 'b'), hasMore: true } },
			{ body: { subscriptions: records('b', 'c'), hasMore: false } },
		);

		expect(await engine.run(list)).toEqual(records('a', 'b', 'c'));
	});

	test('stops with a warning when a page repeats', async () => {
		const body = { subscriptions: records('a', 'b'), hasMore: true };
		engine.chaos.script(LIST, { body, times: Infinity });

		const { items, run } = await engine.outcome(list);

		expect(items).toEqual(records('a', 'b'));
		expect(run.hints).toMatchObject([{ message: expect.stringContaining('same page twice') }]);
	});

	test('gives no items for an empty list', async () => {
		expect(await engine.run(list)).toEqual([]);
	});

	test.each([{ results: [] }, '', 'null', [1]])('does not take %j for a list', async (body) => {
		engine.chaos.script(LIST, { body });
		expect(await engine.failure(list)).toContain('reply to subscriptions.list is not a list');
	});
});

describe('an assumed route', () => {
	const remove = { operation: 'delete', subscriptionId: byId('ua-1') };

	test.each([404, 405])('is suspected after a %i, with the override to write', async (status) => {
		engine.chaos.state.subscriptions.push({ id: 'ua-1' });
		engine.chaos.script('DELETE /v1/alerts/subscriptions/ua-1', refusal(status));

		const failure = await engine.failure(remove);

		expect(failure).toContain('the route subscriptions.delete may be the cause');
		expect(failure).toContain('{"subscriptions.delete": "DELETE /v1/alerts/subscriptions/{id}"}');
	});

	test('can be overridden', async () => {
		engine.chaos.script('POST /v2/alerts/ua-1/remove', { status: 204 });
		const routeOverrides = '{"subscriptions.delete": "post /v2/alerts/{id}/remove"}';

		expect(await engine.run(remove, { account: { routeOverrides } })).toEqual([{ deleted: true }]);
	});

	test.each([
		['{"subscription.delete": "DELETE /x/{id}"}', /unknown key.*subscription\.delete/],
		['{"inbox.list": "GET http://127.0.0.1/x"}', /bad value for inbox\.list: the path must begin/],
		['{"inbox.list": "GET //127.0.0.1/x"}', /bad value for inbox\.list: the path must begin/],
		['{"inbox.list": "FETCH /x"}', /bad value for inbox\.list: the method/],
		['{"inbox.markRead": "POST /x"}', /bad value for inbox\.markRead: the path must have \{id\}/],
		['{inbox}', /'Route Overrides' is not valid JSON/],
	])('refuses the override %s', async (routeOverrides, message) => {
		expect(await engine.failure(remove, { account: { routeOverrides } })).toMatch(message);
		expect(engine.chaos.requests).toEqual([]);
	});
});
