// Create from version 1.2 on, which gives back a subscription that exists.
const { waitFor } = require('../../scripts/host/server');
const { useEngine } = require('../support/engine');
const { refusal } = require('../support/shorthands');

const engine = useEngine('chaosAlertsSubscription');
const LIST = 'GET /v1/alerts/subscriptions';
const CREATE = 'POST /v1/alerts/subscriptions';
const NEWEST = { typeVersion: 1.2 };
const GOES_ON = { ...NEWEST, onError: 'continueRegularOutput' };
const CHANNELS = { inApp: true, push: false, telegram: false, email: false, webhook: true };
const HOOK = 'https://n8n.example.com/webhook/1/webhook';
const HEX = '0xd8dA6BF26964aF9D7eEd9e03E53415D37aA96045';
const BASE58 = 'EPjFWdd5AufqSSqeM2qN1xzybapC8G4wEGGkZwyTDt1v';
const OTHER_BASE58 = BASE58.replace('Wdd', 'WDd');

const ETH = { alert_type: 'price_change', asset: 'ETH', condition: 'below', target_price: 3000 };
const DORMANT = { alert_type: 'dormant_wallet', wallet: HEX, dormant_days: 90 };
const TRANSFER = { alert_type: 'token_transfer', symbol: 'USDC', min_amount: 5, chain: 'base' };
const VOLUME = { alert_type: 'volume', asset: 'SOL', threshold_percent: 200, time_window: '1m' };
const GAS = { alert_type: 'gas', gwei: 30 };

const form = { asset: 'ETH', condition: 'below', targetPrice: '3,000' };
const asJson = (alert) => ({ alertType: 'json', alertJson: JSON.stringify(alert) });
const asList = (...lines) => ({ alertSource: 'list', alertList: lines.join('\n') });
const stored = () => engine.chaos.state.subscriptions;
const marks = (items) => items.map((item) => item.error ?? item.alreadyExisted);

function have(alert, more) {
	const id = `ua-${stored().length}`;
	stored().push({
		id,
		status: 'active',
		channels: CHANNELS,
		alertType: alert?.alert_type,
		alert,
		...more,
	});
}

test('marks what it created, and gives the same back the next time', async () => {
	const [first] = await engine.run(form, NEWEST);
	const [second] = await engine.run(form, NEWEST);

	expect(stored()).toHaveLength(1);
	expect(first).toEqual({ ...stored()[0], alreadyExisted: false, warning: '' });
	expect(second).toEqual({ ...first, alreadyExisted: true });
});

test.each([1, 1.1])('version %d creates another, without looking', async (typeVersion) => {
	have(ETH);
	const [created] = await engine.run(form, { typeVersion });

	expect(created).toEqual(stored()[1]);
	expect(engine.chaos.sent(LIST)).toEqual([]);
});

test('Allow Duplicates creates another, without looking', async () => {
	have(ETH);
	const parameters = { ...form, options: { allowDuplicates: true } };

	expect(marks(await engine.run(parameters, { ...NEWEST, items: [{}, {}] }))).toEqual([
		false,
		false,
	]);
	expect(stored()).toHaveLength(3);
	expect(engine.chaos.sent(LIST)).toEqual([]);
});

test.each([
	[ETH, { asset: 'eth', condition: 'BELOW', target_price: '3000.0' }],
	[{ ...ETH, asset: 'Eth', target_price: '3e3' }, ETH],
	[{ ...ETH, target_price: 1e-7 }, { target_price: '0.00000010' }],
	[ETH, { chain: 'ethereum', asset_id: 'ethereum', currency: 'USD', last_price: 1, wallet: null }],
	[ETH, { exchange: 'all', max_triggers: 5 }],
	[TRANSFER, { symbol: 'usdc', chain: 8453, token_address: HEX }],
	[DORMANT, { wallet: HEX.toLowerCase(), chain: 'Ethereum' }],
	[{ ...DORMANT, wallet: 'Name.eth' }, { wallet: 'name.eth' }],
	[{ ...DORMANT, wallet: BASE58, chain: 'solana' }, { chain: undefined }],
	[GAS, { gwei: '30', created_at: 'today', cooldown_minutes: 60, wallets: [] }],
])('%j exists, when Chaos has it with %j', async (alert, changes) => {
	have({ ...alert, ...changes });

	expect(await engine.run(asJson(alert), NEWEST)).toMatchObject([
		{ id: 'ua-0', alreadyExisted: true, warning: '' },
	]);
	expect(engine.chaos.sent(CREATE)).toEqual([]);
});

test.each([
	[ETH, { asset: 'WETH' }],
	[ETH, { condition: 'above' }],
	[ETH, { target_price: '3000.01' }],
	[ETH, { target_price: -3000 }],
	[DORMANT, { chain: 'arbitrum' }],
	[{ ...DORMANT, wallet: BASE58 }, { wallet: OTHER_BASE58 }],
	[{ ...ETH, asset: BASE58 }, { asset: OTHER_BASE58 }],
	[VOLUME, { time_window: '1M' }],
	[TRANSFER, { from_address: HEX }],
	[{ ...GAS, wei: '10000000000000000001' }, { wei: '10000000000000000002' }],
	[{ ...GAS, id: 1 }, { id: 2 }],
	[GAS, { speed: 'fast' }],
])('%j is new, when Chaos has it with %j', async (alert, changes) => {
	have({ ...alert, ...changes });

	expect(marks(await engine.run(asJson(alert), NEWEST))).toEqual([false]);
	expect(stored()).toHaveLength(2);
});

test('names a narrower subscription, in case Chaos added its field', async () => {
	have({ ...GAS, speed: 'fast' });
	const [{ warning }] = await engine.run(asJson(GAS), NEWEST);

	expect(warning).toContain('ua-0 differs only in also having: speed');
});

test('reads every page once, and knows what the run itself created', async () => {
	for (let price = 1; price <= 120; price++) have({ ...ETH, target_price: price });
	const items = [
		['ETH', 120],
		['BTC', '3,000'],
		['btc', '$3000.00'],
	].map(([asset, price]) => ({ asset, price }));
	const mapped = { ...form, asset: '={{ $json.asset }}', targetPrice: '={{ $json.price }}' };

	expect(marks(await engine.run(mapped, { ...NEWEST, items }))).toEqual([true, false, true]);
	expect(engine.chaos.sent(LIST)).toHaveLength(3);
	expect(stored()).toHaveLength(121);
});

describe('a subscription that is not as asked', () => {
	const own = { options: { webhookUrl: HOOK, webhookSecret: 'hush-hush' } };

	test.each([
		[{}, { channels: { telegram: true } }, 'the channel Telegram is off'],
		[{ channels: { ...CHANNELS, email: true } }, {}, 'the channel Email is on'],
		[{ channels: undefined }, {}, 'does not say which channels'],
		[{}, own, 'it has no own webhook URL'],
		[{ webhook: { url: `${HOOK}2`, secret: 'hush-hush' } }, own, 'URL is another one'],
		[{ webhook: { url: HOOK, secret: 'hush-hush' } }, {}, 'it has an own webhook URL'],
		[{ status: 'paused' }, {}, 'its status is "paused", so it may not alert'],
		[{ status: 'triggered' }, {}, 'its status is "triggered", so it may not alert'],
	])('%j, asked with %j, is left alone and warned of', async (has, asked, words) => {
		have(ETH, has);
		const { items, run } = await engine.outcome({ ...form, ...asked }, NEWEST);

		expect(items).toMatchObject([
			{ alreadyExisted: true, warning: expect.stringContaining(words) },
		]);
		expect(run.hints).toMatchObject([{ message: items[0].warning }]);
		expect(JSON.stringify(items)).not.toContain('hush');
		expect(engine.chaos.requests.map(({ route }) => route)).toEqual([LIST]);
	});

	test('gives way to one that is', async () => {
		have(ETH, { status: 'paused' });
		have(ETH, { channels: {} });
		have(ETH);

		expect(await engine.run(form, NEWEST)).toMatchObject([{ id: 'ua-2', warning: '' }]);
	});

	test('does not count once it has ended', async () => {
		have(ETH, { status: 'expired' });
		expect(marks(await engine.run(form, NEWEST))).toEqual([false]);
	});
});

describe('a list that cannot be read', () => {
	const page = { body: { subscriptions: [{ id: 'a', alert: GAS }], hasMore: true } };

	test.each([
		[[refusal(404)], 'subscriptions.list may be the cause'],
		[[{ body: { count: 1 } }], 'is not a list'],
		[[page, refusal(403)], '(403)'],
		[[page, page], 'the same page twice'],
		[[page, { body: { subscriptions: [], hasMore: true } }], 'an empty one'],
		[[{ ...refusal(503), headers: { 'Retry-After': '0' }, times: 4 }], '(503)'],
		[[{ body: [{ id: 'ua-1', alertType: 'price_change' }] }], 'does not say what ua-1 watches'],
	])('%j stops Create', async (replies, cause) => {
		engine.chaos.script(LIST, ...replies);
		const failure = await engine.failure(form, NEWEST);

		expect(failure).toMatch(/^Nothing was created, because.*'Allow Duplicates'/);
		expect(failure).toContain(cause);
		expect(stored()).toEqual([]);
	});

	test('fails every item of a node that continues on error', async () => {
		engine.chaos.script(LIST, refusal(404));
		const items = await engine.run(form, { ...GOES_ON, items: [{}, {}] });

		expect(marks(items)).toEqual(Array(2).fill(expect.stringMatching(/^Nothing was created/)));
		expect(engine.chaos.requests).toHaveLength(1);
	});
});

describe('a create that fails', () => {
	const twice = asList('ETH below 3000', 'eth below 3k', 'BTC above 1');

	test('without an answer is not sent again, and the next run finds it', async () => {
		engine.chaos.script(CREATE, { end: 'drop' });

		expect(marks(await engine.run(twice, GOES_ON))).toEqual([
			expect.stringContaining("line 1': Could not reach Chaos"),
			expect.stringContaining('Chaos gave no clear answer'),
			false,
		]);
		expect(marks(await engine.run(twice, NEWEST))).toEqual([true, true, true]);
		expect(stored()).toHaveLength(2);
	});

	test('with a refusal may be sent again', async () => {
		engine.chaos.script(CREATE, refusal(400));
		expect(marks(await engine.run(twice, GOES_ON))).toEqual([
			expect.stringContaining('(400)'),
			false,
			false,
		]);
	});

	test('names its line, and how many were created', async () => {
		engine.chaos.script(CREATE, {}, refusal(400));
		expect(await engine.failure(twice, NEWEST)).toMatch(
			/^'Alert List, line 3': Chaos rejected.*Created before it: 1/,
		);
	});
});

describe('two executions at once', () => {
	test('create each subscription once', async () => {
		engine.chaos.script(LIST, { delayMs: 200, times: 2 });
		const lines = ['ETH below 3000', 'BTC above 1'];

		const runs = await Promise.all(
			[lines, lines.toReversed()].map((each) => engine.run(asList(...each), NEWEST)),
		);

		expect(marks(runs.flat()).sort()).toEqual([false, false, true, true]);
		expect(stored()).toHaveLength(2);
	});

	test('wait for a create that the list does not show yet', async () => {
		engine.chaos.script(CREATE, { delayMs: 700 });
		engine.chaos.script(LIST, { body: [], times: 2 });
		const first = engine.run(form, NEWEST);
		await waitFor('the first create', () => stored()[0]);

		expect(marks([...(await engine.run(form, NEWEST)), ...(await first)])).toEqual([true, false]);
	});

	test('leave nothing behind that would hide a deletion', async () => {
		await engine.run(form, NEWEST);
		stored().length = 0;
		expect(marks(await engine.run(form, NEWEST))).toEqual([false]);
	});
});

test('a bad line is refused before any request', async () => {
	expect(await engine.failure(asList('ETH below 3000', 'BTC 5'), NEWEST)).toContain('line 2');
	expect(engine.chaos.requests).toEqual([]);
});

test("each of a sheet's rows is paired with its subscription", async () => {
	const items = [
		{ row_number: 2, Name: 'ETH', Above: 4000, Below: 3000 },
		{ row_number: 5, Name: 'BTC', Above: 1 },
	];
	const parameters = { alertSource: 'items', options: { assetColumn: 'Name' } };
	const { run } = await engine.outcome(parameters, { ...NEWEST, items });

	expect(run.data.main[0].map(({ json, pairedItem }) => [json.name, pairedItem.item])).toEqual([
		['price_change ETH above 4000', 0],
		['price_change ETH below 3000', 0],
		['price_change BTC above 1', 1],
	]);
});
