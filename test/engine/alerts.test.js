const { useEngine } = require('../support/engine');
const { byId } = require('../support/shorthands');

const engine = useEngine('chaosAlertsSubscription');
const CHANNELS = { inApp: true, push: false, telegram: false, email: false, webhook: true };
const HOOK = 'https://n8n.example.com/webhook/1/webhook';
const priceTarget = { operation: 'create', asset: 'ETH', condition: 'below', targetPrice: '3,000' };
const lastRequest = () => engine.chaos.requests.at(-1);

describe('Subscription: Create', () => {
	test.each([
		[
			priceTarget,
			{ alert_type: 'price_change', asset: 'ETH', condition: 'below', target_price: 3000 },
		],
		[
			{ alertType: 'pricePercent', asset: 'BTC', changePercent: '10%' },
			{ alert_type: 'price_change', asset: 'BTC', direction: 'down', change_percent: 10 },
		],
		[
			{ alertType: 'volume', asset: 'SOL', thresholdPercent: 200, timeWindow: '={{ "4h" }}' },
			{ alert_type: 'volume', asset: 'SOL', threshold_percent: 200, time_window: '4h' },
		],
		[
			{ alertType: 'dormantWallet', wallet: '0xAb', dormantDays: '90' },
			{ alert_type: 'dormant_wallet', wallet: '0xAb', dormant_days: 90 },
		],
		[
			{ alertType: 'whaleWatch', chain: '={{ "Polygon" }}', minBalance: '$1,000,000' },
			{ alert_type: 'whale_watch', chain: 'polygon', min_balance: 1e6, profit_type: 'realized' },
		],
		[
			{ alertType: 'tokenTransfer', symbol: 'USDC', minAmount: ' 4,000.50 ' },
			{ alert_type: 'token_transfer', symbol: 'USDC', min_amount: 4000.5, chain: 'ethereum' },
		],
		[{ alertType: 'json', alertJson: '{"alert_type": "gas"}' }, { alert_type: 'gas' }],
		[{ alertType: 'json', alertJson: '={{ ({ alert_type: "gas" }) }}' }, { alert_type: 'gas' }],
	])('sends %j with the webhook channel on', async (parameters, alert) => {
		const [created] = await engine.run(parameters);

		expect(lastRequest().body).toEqual({ alert, channels: CHANNELS });
		expect(created).toEqual(engine.chaos.state.subscriptions[0]);
	});

	test.each([
		[{ targetPrice: '4.000,5' }, "'Target Price' is not a clear number"],
		[{ targetPrice: '={{ "" }}' }, "'Target Price' is empty"],
		[{ targetPrice: '={{ null }}' }, "'Target Price' is empty"],
		[{ alertType: 'dormantWallet', wallet: '0x1', dormantDays: '-3' }, "'Dormant Days' must be at"],
		[{ alertType: 'json', alertJson: '[]' }, "'Alert (JSON)' must be a JSON object"],
		[{ channels: { email: '={{ "maybe" }}' } }, "'Email' must be true or false"],
		[{ options: { webhookUrl: HOOK } }, "'Own Webhook URL' needs a secret"],
	])('refuses %j before any request', async (changes, message) => {
		expect(await engine.failure({ ...priceTarget, ...changes })).toContain(message);
		expect(engine.chaos.requests).toEqual([]);
	});

	test("gives an own URL the credential's secret, and keeps that out of the output", async () => {
		const account = { webhookSecret: 'hush-hush' };
		const [created] = await engine.run(
			{ ...priceTarget, options: { webhookUrl: HOOK } },
			{ account },
		);

		expect(lastRequest().body.webhook).toEqual({ url: HOOK, secret: 'hush-hush' });
		expect(created.webhook).toEqual({ url: HOOK });
	});
});

describe('an existing subscription', () => {
	const subscription = { id: 'ua/1 ?#', channels: { ...CHANNELS, telegram: true } };
	const on = (operation, more) => ({ operation, subscriptionId: byId(subscription.id), ...more });
	beforeEach(() => engine.chaos.state.subscriptions.push(structuredClone(subscription)));

	test('is read and deleted under its escaped ID', async () => {
		expect(await engine.run(on('get'))).toEqual([subscription]);
		expect(await engine.run(on('delete'))).toEqual([{ deleted: true }]);

		expect(lastRequest().route).toBe('DELETE /v1/alerts/subscriptions/ua%2F1%20%3F%23');
		expect(engine.chaos.state.subscriptions).toEqual([]);
	});

	test.each(['={{ " " }}', '..'])('is not looked for under the ID %j', async (id) => {
		const failure = await engine.failure(on('delete', { subscriptionId: byId(id) }));

		expect(failure).toMatch(/^'Subscription' is (empty|not a valid ID)/);
		expect(engine.chaos.requests).toEqual([]);
	});

	test('keeps its other channels when one changes', async () => {
		await engine.run(on('update', { channels: { webhook: '={{ "false" }}' } }));

		expect(lastRequest().body).toEqual({ channels: { ...subscription.channels, webhook: false } });
	});

	test.each([
		[{ webhookUrl: HOOK, webhookSecret: 'own' }, { webhook: { url: HOOK, secret: 'own' } }],
		[{ removeWebhook: true }, { webhook: null }],
		[{ alertJson: '{"alert_type":"gas"}' }, { alert: { alert_type: 'gas' } }],
	])('gets only what was set in %j', async (updateFields, body) => {
		await engine.run(on('update', { updateFields }));
		expect(engine.chaos.requests.map((request) => request.body)).toEqual([body]);
	});

	test('is not sent an empty update', async () => {
		expect(await engine.failure(on('update'))).toContain('nothing to update');
	});
});

describe('Update with alert fields', () => {
	const UPDATE = 'PUT /v1/alerts/subscriptions/s';
	const ETH = { alert_type: 'price_change', asset: 'ETH', condition: 'below', target_price: 3000 };
	const DORMANT = { alert_type: 'dormant_wallet', wallet: 'old', dormant_days: 90 };
	const wallet = `0x${'1'.repeat(40)}`;
	const change = (alert, alertChanges, more) => {
		engine.chaos.state.subscriptions.push({ id: 's', alert, channels: CHANNELS });
		return { operation: 'update', subscriptionId: byId('s'), alertChanges, ...more };
	};

	test.each([
		[{ ...ETH, own: 1 }, { targetPrice: '$2,800' }, { target_price: 2800 }],
		[
			{ ...ETH, target_price: '3000.0' },
			{ condition: 'above' },
			{ condition: 'above', target_price: 3000 },
		],
		[{ alert_type: 'gas', chain: 'base' }, { chain: 'optimism' }, { chain: 'optimism' }],
		[{ ...DORMANT, chain: 'base' }, { wallet }, { wallet }],
		[{ ...DORMANT, chain: 'base' }, { wallet: `eth:${wallet}` }, { wallet, chain: 'ethereum' }],
		[{ ...DORMANT, chain: 'solana' }, { wallet }, { wallet, chain: undefined }],
	])('keeps the rest of %j when given %j', async (alert, fields, changed) => {
		const [updated] = await engine.run(change(alert, fields));

		expect(lastRequest().body).toEqual({ alert: { ...alert, ...changed } });
		expect(updated).toEqual(engine.chaos.state.subscriptions[0]);
	});

	test.each([
		[
			ETH,
			{ changePercent: '5' },
			{},
			/'Change \(%\)' does not belong.*Price Target, with the fields 'Asset'/,
		],
		[{ alert_type: 'gas' }, { asset: 'ETH' }, {}, /'Asset' does not belong.*type gas/],
		[ETH, { targetPrice: '' }, {}, /'Target Price' is empty/],
		[undefined, { targetPrice: '1' }, {}, /is not an object with its alert/],
		[
			ETH,
			{ asset: 'BTC' },
			{ updateFields: { alertJson: '{"alert_type":"gas"}' } },
			/cannot go with/,
		],
	])('does not change %j with %j', async (alert, fields, more, message) => {
		expect(await engine.failure(change(alert, fields, more))).toMatch(message);
		expect(engine.chaos.sent(UPDATE)).toEqual([]);
	});

	test('looks again after an empty reply, and reports a change that was not made', async () => {
		engine.chaos.script(UPDATE, { status: 204 }, { status: 204, applied: true });
		const parameters = change(ETH, { targetPrice: '1' });

		expect(await engine.failure(parameters)).toContain('the alert has not changed');
		expect(await engine.run(parameters)).toMatchObject([{ alert: { target_price: 1 } }]);
	});
});

test('Webhook: Set URL, Test and Remove', async () => {
	const run = (operation) => engine.run({ resource: 'webhook', operation, url: HOOK });

	const set = await run('setUrl');
	expect(set).toEqual([{ webhookUrl: HOOK, webhookSecret: engine.chaos.state.webhookSecret }]);
	expect(await run('test')).toEqual([{ success: true }]);
	expect(await run('remove')).toEqual([{ deleted: true }]);
	expect(engine.chaos.state.contacts.webhookUrl).toBeNull();
});

describe('Inbox', () => {
	const run = (operation, more) => engine.run({ resource: 'inbox', operation, ...more });

	test('Get Many sends every filter', async () => {
		const filters = {
			readState: 'unread',
			severity: '={{ "Warning, critical " }}',
			category: '={{ "a&b=c" }}',
			includeArchived: '={{ "false" }}',
			offset: 5,
		};
		await run('getAll', { limit: 10, filters });

		expect(String(lastRequest().query)).toBe(
			'readState=unread&severity=warning&severity=critical&category=a%26b%3Dc&includeArchived=false&limit=10&offset=5',
		);
	});

	test('Mark Read lowers the unread count', async () => {
		const [{ id, evidence }] = await run('getAll', { simplify: true });
		expect(evidence).toBeUndefined();
		expect(await run('unreadCount')).toEqual([{ unreadCount: 1 }]);

		expect(await run('markRead', { alertId: id })).toEqual([{ id, success: true }]);

		expect(await run('unreadCount')).toEqual([{ unreadCount: 0 }]);
	});
});

test('Template: Get Many', async () => {
	const templates = await engine.run({ resource: 'template', operation: 'getAll', limit: 2 });
	expect(templates.map(({ id }) => id)).toEqual(['price_change', 'volume']);
});
