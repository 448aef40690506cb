let store;
// Node 20 has no SQLite. The file and Redis are tried in a real n8n.
jest.mock('../../nodes/shared/host/storeOf', () => ({
	...jest.requireActual('../../nodes/shared/host/storeOf'),
	storeOf: () => store,
}));

const { waitFor } = require('../../scripts/host/server');
const { startSimulator } = require('../../simulator');
const { useEngine } = require('../support/engine');
const { MemoryStore } = require('../support/memoryStore');
const { refusal } = require('../support/shorthands');

beforeEach(() => (store = new MemoryStore()));
afterEach(() => jest.restoreAllMocks());

const engine = useEngine('chaosAlertsSubscription');
const LIST = 'GET /v1/alerts/subscriptions';
const CREATE = 'POST /v1/alerts/subscriptions';
const deleteOf = ({ id }) => `DELETE /v1/alerts/subscriptions/${id}`;
const NODE = { typeVersion: 1.3, id: 'node-1' };
const GOES_ON = { onError: 'continueRegularOutput' };
const ON = { removeUnlisted: true };
const [A, B, C] = ['ETH below 3000', 'BTC above 150000', 'SOL above 250'];

const stored = () => engine.chaos.state.subscriptions;
const short = (name) => name.replace('price_change ', '');
const watched = () => stored().map(({ name }) => short(name));
const asList = (lines, options = ON) => ({
	alertSource: 'list',
	alertList: lines.join('\n'),
	options,
});
const follow = (lines, more) => engine.run(asList(lines), { ...NODE, ...more });
const byColleague = (line) => engine.run(asList([line], {}), { typeVersion: 1.2 });
const removedIn = (items) => items.filter(({ removed }) => removed).map(({ name }) => short(name));
const wordsIn = (items) => items.map((item) => item.warning ?? item.details.description).join(' ');

test('a changed line replaces its subscription, after the new one is there', async () => {
	const [old] = await follow([A, B]);
	const items = await follow(['ETH below 2,800', B]);

	expect(watched()).toEqual([B, 'ETH below 2800']);
	expect(items).toMatchObject([
		{ alreadyExisted: false, removed: false, warning: '' },
		{ alreadyExisted: true, removed: false, warning: '' },
		{ id: old.id, alert: old.alert, status: 'deleted', removed: true, warning: '' },
	]);
	expect(engine.chaos.requests.slice(-3).map(({ route }) => route)).toEqual([
		CREATE,
		LIST,
		deleteOf(old),
	]);
	expect(await follow(['ETH below 2,800', B])).toHaveLength(2);
});

test('a line that is only spelled anew keeps its subscription', async () => {
	const [{ id }] = await follow([A, A]);
	expect(await follow(['$eth under 3k'])).toMatchObject([{ id, warning: '' }]);
});

test('the option can be turned on later, and removes nothing while it is off', async () => {
	await engine.run(asList([A, B], {}), NODE);
	expect(await engine.run(asList([B, C], { removeUnlisted: false }), NODE)).toHaveLength(2);
	expect(watched()).toEqual([A, B, C]);

	expect(removedIn(await follow([B, C]))).toEqual([A]);
});

test('what the form made before the option was on stays', async () => {
	await engine.run({ asset: 'ETH', condition: 'below', targetPrice: '3000' }, NODE);
	await follow([B]);
	await follow([C]);
	expect(watched()).toEqual([A, C]);
});

test('cannot go with Allow Duplicates', async () => {
	const parameters = asList([A], { ...ON, allowDuplicates: true });
	expect(await engine.failure(parameters, NODE)).toContain("cannot go with 'Allow Duplicates'");
	expect(stored()).toEqual([]);
});

describe.each([
	['rows', { alertSource: 'items' }],
	['a line each', { alertSource: 'list', alertList: '={{ $json.Asset }} below {{ $json.Below }}' }],
	[
		'a form each',
		{ asset: '={{ $json.Asset }}', condition: 'below', targetPrice: '={{ $json.Below }}' },
	],
])('input items that are %s', (_, parameters) => {
	const row = (Asset) => ({ Asset, Below: 1 });
	const run = (items, more) =>
		engine.run({ ...parameters, options: ON }, { ...NODE, items, ...more });
	beforeEach(() => run(['ETH', 'BTC', 'SOL'].map(row)));

	test('make one list', async () => {
		expect(removedIn(await run(['SOL', 'ETH'].map(row)))).toEqual(['BTC below 1']);
		expect(engine.chaos.sent(CREATE)).toHaveLength(3);
	});

	test.each([[{ Asset: 'BTC', Below: '#N/A' }], [{ error: 'The sheet could not be read' }]])(
		'remove nothing beside %j',
		async (bad) => {
			expect(wordsIn(await run([row('ETH'), bad], GOES_ON))).toContain('Nothing was removed');
			expect(stored()).toHaveLength(3);
		},
	);
});

describe('what is not its own', () => {
	test("a colleague's stays, although it once matched a line", async () => {
		await byColleague(A);
		const [matched] = await follow([A, B]);
		await follow([C]);

		expect(matched.warning).toContain('no record of creating it');
		expect(watched()).toEqual([A, C]);
	});

	test('a colleague makes the same again after ours was deleted', async () => {
		await follow([A, B]);
		stored().shift();
		await byColleague(A);
		const items = await follow([B]);

		expect(watched()).toEqual([B, A]);
		expect(items[1]).toMatchObject({
			removed: false,
			warning: expect.stringContaining('already been deleted'),
		});
		expect(await follow([B])).toHaveLength(1);
	});

	test('a copy of the node removes nothing, and says why', async () => {
		await follow([A, B]);
		expect(wordsIn(await follow([C], { id: 'copy' }))).toContain('no record of an earlier run');
		expect(watched()).toEqual([A, B, C]);
	});

	test('one that another node lists stays until that drops it too', async () => {
		await follow([A, B]);
		await engine.run(asList([A], {}), { ...NODE, id: 'other' });

		expect(wordsIn(await follow([B]))).toContain('in the workflow "Test" lists it too');
		await engine.run(asList([C], {}), { ...NODE, id: 'other' });
		expect(removedIn(await follow([B]))).toEqual([A]);
	});

	test.each([
		['price', (subscription) => (subscription.alert.target_price = 2900)],
		['limits', (subscription) => (subscription.alert.exchange = 'binance')],
		['channels', (subscription) => (subscription.channels.telegram = true)],
		['own URL', (subscription) => (subscription.webhook = { url: 'https://example.com/hook' })],
	])('one stays whose %s someone changed', async (_, edit) => {
		await follow([A, B]);
		edit(stored()[0]);
		await follow([A, B]);

		expect(wordsIn(await follow([B]))).toContain('it was changed after this node created it');
		expect(watched()).toEqual([A, B]);
	});

	test('an edit that the list took over is its own again', async () => {
		await follow([A, B]);
		stored()[0].alert.target_price = 2900;
		await follow(['ETH below 2900', B]);
		await follow([B]);
		expect(watched()).toEqual([B]);
	});

	test('one whose create got no answer stays, with a warning on its line', async () => {
		await follow([B]);
		engine.chaos.script(CREATE, { end: 'drop' });
		await follow([A, B], GOES_ON);

		expect((await follow([A, B]))[0].warning).toContain('no record of creating it');
		await follow([B]);
		expect(watched()).toEqual([B, A]);
	});
});

describe('nothing is removed', () => {
	beforeEach(() => follow([A]));

	test.each([[[]], [['# all gone']], [['Asset,Condition,Price']], [[B, 'SOL hits 5']]])(
		'for the list %j',
		async (lines) => {
			const parameters = { ...asList([]), alertList: `={{ ${JSON.stringify(lines)} }}` };

			expect(await engine.failure(parameters, NODE)).toContain('Nothing was removed');
			expect(wordsIn(await engine.run(parameters, { ...NODE, ...GOES_ON }))).toContain(
				'Nothing was removed',
			);
			expect(watched()).toEqual([A]);
		},
	);

	test('after a failed create, and what came before it is recorded', async () => {
		engine.chaos.script(CREATE, {}, refusal(400), refusal(400));
		expect(await engine.failure(asList([B, C]), NODE)).toContain('Nothing was removed');
		const [good] = await follow([B, C], GOES_ON);

		expect(good.warning).toBe('Nothing was removed, because a line could not be read or created.');
		expect(watched()).toEqual([A, B]);
		expect(removedIn(await follow([C]))).toEqual([A, B]);
	});

	const damage = () => {
		for (const slots of store.shelves.values()) for (const key of slots.keys()) slots.set(key, '{');
	};
	test.each([
		['the record is lost', () => store.shelves.clear(), 'no record of an earlier run'],
		['the record is damaged', damage, 'is damaged'],
		['the store is down', () => (store.isDown = true), 'The store is down'],
		[
			'the second look fails',
			() => engine.chaos.script(LIST, {}, refusal(403)),
			'could not be read again',
		],
		[
			'the new one does not show',
			() =>
				engine.chaos.script(LIST, {}, { body: { subscriptions: [stored()[0]], hasMore: false } }),
			'does not show every',
		],
	])('if %s', async (_, spoil, words) => {
		spoil();
		const [{ warning }, ...more] = await follow([B]);

		expect(warning).toMatch(new RegExp(`^Nothing was removed, because .*${words}`));
		expect(more).toEqual([]);
		expect(watched()).toEqual([A, B]);
	});

	test('for a line whose asset may be no symbol', async () => {
		expect(wordsIn(await follow(['Ethereum below 3000']))).toContain(
			'"Ethereum" may not be a symbol',
		);
		expect(removedIn(await follow([A]))).toEqual(['Ethereum below 3000']);
	});

	test('by a retry, or from one row of many', async () => {
		expect(wordsIn(await follow([B], { mode: 'retry' }))).toContain('this is a retry');
		const items = [{ Alert: B }, { Alert: A }];
		const once = { ...NODE, items, executeOnce: true };
		expect(wordsIn(await engine.run({ alertSource: 'items', options: ON }, once))).toContain(
			'Execute Once',
		);
		expect(watched()).toEqual([A, B]);
	});

	test('by a test, while the published workflow lists it', async () => {
		await follow([A], { mode: 'trigger' });
		expect(wordsIn(await follow([B]))).toContain('this is a test');
		expect(watched()).toEqual([A, B]);

		expect(removedIn(await follow([B], { mode: 'trigger' }))).toEqual([A]);
	});
});

describe('a delete', () => {
	let first;
	beforeEach(async () => ([first] = await follow([A, B, C])));

	test.each([refusal(500), refusal(404), { body: { success: false } }])(
		'that gets %j fails the node, and the next run tries again',
		async (reply) => {
			engine.chaos.script(deleteOf(first), reply);

			expect(await engine.failure(asList([C]), NODE)).toMatch(
				/^An unlisted subscription may still be there.*ETH below 3000.*Removed: price_change BTC/,
			);
			expect(removedIn(await follow([C]))).toEqual([A]);
		},
	);

	test('that fails gives an error item with On Error set to Continue', async () => {
		engine.chaos.script(deleteOf(first), refusal(403));
		expect(await follow([C], GOES_ON)).toMatchObject([
			{ removed: false },
			{ removed: true },
			{ error: expect.stringContaining('(403)') },
		]);
	});

	test('that finds it gone claims nothing', async () => {
		engine.chaos.script(deleteOf(first), refusal(404, { applied: true }));
		const items = await follow([B, C]);

		expect(removedIn(items)).toEqual([]);
		expect(items[2].warning).toContain('already been deleted');
	});

	test('is not sent for one that has expired', async () => {
		stored()[0].status = 'expired';
		expect(await follow([B, C])).toHaveLength(2);
		expect(stored()).toHaveLength(3);
	});
});

describe('another credential', () => {
	test('with a new key for the same account goes on', async () => {
		const { apiKey } = engine.chaos;
		await follow([A]);
		engine.chaos.apiKey = 'ck-next-key';
		const items = await follow([B]).finally(() => (engine.chaos.apiKey = apiKey));

		expect(removedIn(items)).toEqual([A]);
	});

	test('for another account removes nothing there, and the first is not forgotten', async () => {
		await follow([A]);
		const other = await startSimulator();
		other.state.subscriptions.push(structuredClone(stored()[0]));
		const { run } = await engine
			.outcome(asList([B]), { ...NODE, account: { baseUrl: other.url } })
			.finally(() => other.close());

		expect(other.state.subscriptions).toHaveLength(2);
		expect(run.hints[0].message).toContain('1 that this node created with another credential');
		expect(removedIn(await follow([B]))).toEqual([A]);
	});
});

describe('two runs at once', () => {
	test('with different lists leave the later one whole', async () => {
		const [old] = await follow([A]);
		engine.chaos.script(LIST, {}, { delayMs: 300 });
		const first = follow([B]);
		await waitFor('its create', () => stored()[1]);
		await Promise.all([first, follow([A])]);

		expect(watched()).toEqual([A]);
		expect(stored()[0].id).not.toBe(old.id);
	});

	test('a run that outlasts its turn removes nothing, and holds up no other', async () => {
		await follow([A]);
		engine.chaos.script(LIST, {}, { delayMs: 1500 });
		const slow = follow([B]);
		await waitFor('its second look', () => engine.chaos.sent(LIST).length === 3);
		const { now } = Date;
		jest.spyOn(Date, 'now').mockImplementation(() => now() + 4 * 60_000);
		await follow([A]);

		expect(wordsIn(await slow)).toContain('another run of this node');
		expect(watched()).toEqual([A]);
	});
});

test('the store holds no key, URL or secret', async () => {
	const own = { webhookUrl: 'https://user:hush@example.com/hook', webhookSecret: 'hush' };
	await engine.run(asList([A], { ...ON, ...own }), NODE);

	expect(store.text).toContain(stored()[0].id);
	expect(store.text).not.toMatch(/hush|example\.com|ck-simulated|127\.0\.0\.1/);
	expect(removedIn(await follow([B]))).toEqual([A]);
});
