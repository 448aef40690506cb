// Update, Delete, Get and Get Many, beside a list.
const { useEngine } = require('../support/engine');
const { byId, refusal } = require('../support/shorthands');

const engine = useEngine('chaosAlertsSubscription');
const LIST = 'GET /v1/alerts/subscriptions';
const NEWEST = { typeVersion: 1.3 };
const FIVE = [{}, {}, {}, {}, {}];
const stored = () => engine.chaos.state.subscriptions;
const prices = () => stored().map(({ alert }) => alert.target_price);
const on = (operation, id, more) => ({ operation, subscriptionId: byId(id), ...more });
const toPrice = (id, targetPrice) => on('update', id, { alertChanges: { targetPrice } });
const hintsOf = ({ run }) => (run.hints ?? []).map(({ message }) => message).join(' ');
const create = (alertList, more) =>
	engine.run({ alertSource: 'list', alertList, ...more }, { typeVersion: 1.2 });

describe('an Update to a price that the list has created already', () => {
	let id;
	beforeEach(async () => ([{ id }] = await create('ETH below 3000')));

	test('is refused, with the way out', async () => {
		await create('ETH below 2800');

		expect(await engine.failure(toPrice(id, '2.8k'), NEWEST)).toMatch(
			/would become the same as another one.*ETH below 2800.*Delete this one/,
		);
		expect(prices()).toEqual([3000, 2800]);
	});

	test('is made with a warning in 1.2', async () => {
		await create('ETH below 2800');
		const outcome = await engine.outcome(toPrice(id, '2800'), { typeVersion: 1.2 });

		expect(hintsOf(outcome)).toContain('each alert comes twice');
		expect(prices()).toEqual([2800, 2800]);
	});

	test('is made if the other one has other channels', async () => {
		await create('ETH below 2800', { channels: { email: true } });

		expect(hintsOf(await engine.outcome(toPrice(id, '2800'), NEWEST))).toContain('go elsewhere');
		expect(prices()).toEqual([2800, 2800]);
	});

	test('is made if the subscriptions cannot be read', async () => {
		engine.chaos.script(LIST, refusal(403));

		expect(hintsOf(await engine.outcome(toPrice(id, '2800'), NEWEST))).toContain('is not known');
		expect(prices()).toEqual([2800]);
	});
});

test('Update keeps a percentage under 1, and doubts a fall that cannot be', async () => {
	const [small, large] = await create('ETH up 0.5%\nSOL up 150%');
	const turn = ({ id }) => on('update', id, { alertChanges: { direction: 'down' } });

	expect(await engine.run(turn(small), NEWEST)).toMatchObject([{ alert: { change_percent: 0.5 } }]);
	expect(await engine.failure(turn(large), NEWEST)).toContain('100% or more');
});

describe('after five items', () => {
	let id;
	beforeEach(async () => ([{ id }] = await create('ETH below 1\nETH below 2')));
	const count = async (parameters, typeVersion) =>
		(await engine.run(parameters, { typeVersion, items: FIVE })).length;

	test.each([
		[1.3, 1],
		[1.2, 5],
		[1, 5],
	])('Delete %d deletes once, and gives %d', async (version, items) => {
		expect(await count(on('delete', id), version)).toBe(items);
		expect(engine.chaos.sent(`DELETE /v1/alerts/subscriptions/${id}`)).toHaveLength(1);
		expect(prices()).toEqual([2]);
	});

	test('Update and Get Many act once from 1.3', async () => {
		expect(await count(toPrice(id, '7'), 1.3)).toBe(1);
		expect(engine.chaos.sent(`PUT /v1/alerts/subscriptions/${id}`)).toHaveLength(1);
		expect(await count({ operation: 'getAll' }, 1.3)).toBe(2);
		expect(await count({ resource: 'inbox', operation: 'getAll' }, 1.3)).toBe(1);
		expect(await count({ operation: 'getAll' }, 1.2)).toBe(10);
	});

	test('different requests are all made, also there and back', async () => {
		const items = [7, 8, 7].map((price) => ({ price }));
		await engine.run(toPrice(id, '={{ $json.price }}'), { ...NEWEST, items });
		expect(prices()).toEqual([7, 2]);

		await engine.run(on('delete', '={{ $json.id }}'), { ...NEWEST, items: [...stored()] });
		expect(stored()).toEqual([]);
	});
});

describe.each([on('get', 'x'), on('delete', 'x'), toPrice('x', '1')])(
	'$operation',
	(parameters) => {
		test('says that a subscription no longer exists', async () => {
			const failure = await engine.failure(parameters);

			expect(failure).toContain('This subscription no longer exists');
			expect(failure).not.toContain('route');
		});

		test('doubts the route if the list has the subscription', async () => {
			engine.chaos.script(LIST, { body: [{ id: 'x' }] });
			expect(await engine.failure(parameters)).toContain('may be the cause');
		});

		test('doubts the route if there is no list', async () => {
			engine.chaos.script(LIST, refusal(404));
			expect(await engine.failure(parameters)).toContain('may be the cause');
		});
	},
);

describe('every channel off', () => {
	const form = { asset: 'ETH', targetPrice: '1' };
	const channels = { inApp: false, webhook: false };

	test('is warned of by Create and Update', async () => {
		expect(hintsOf(await engine.outcome({ ...form, channels }))).toContain('Every channel is off');
		const [{ warning }] = await create('ETH below 2', { channels });
		expect(warning).toContain('Every channel is off');

		const [{ id }] = await create('ETH below 3');
		const updated = await engine.outcome(on('update', id, { channels }));
		expect(hintsOf(updated)).toContain('Every channel is off');
	});

	test('is fine with an own webhook URL', async () => {
		const options = { webhookUrl: 'https://n8n.example.com/hook', webhookSecret: 'hush' };
		expect(hintsOf(await engine.outcome({ ...form, channels, options }))).toBe('');
	});
});

test("a doubt about an alert is in its item's warning", async () => {
	const [{ warning }] = await engine.run({ asset: 'Bitcoin', targetPrice: '150k' }, NEWEST);
	expect(warning).toContain('"Bitcoin" looks like a name');
});
