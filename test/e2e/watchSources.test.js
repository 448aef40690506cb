// Watch 1.1 on replies as they come, with no node in between, and on to a chat.
const { randomUUID } = require('node:crypto');
const { setTimeout: sleep } = require('node:timers/promises');
const { post } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { assumedEvents } = require('../../simulator/chat');
const { useChannels } = require('../support/channels');
const { aaveState, coinGeckoPrices, defiLlamaPools } = require('../support/marketReplies');
const { quietNow } = require('../support/quietNow');
const { useSharedN8n } = require('../support/realN8n');
const { useSource } = require('../support/source');
const { further } = require('../support/watch');
const { SAVINGS, TRADING } = require('../support/watchDays');

const n8n = useSharedN8n();
const channels = useChannels(n8n);
const source = useSource();

const AS_ADVISED = { alwaysOutputData: true, onError: 'continueRegularOutput' };
const request = () => node('httpRequest', { url: source.url }, AS_ADVISED);

const published = [];
afterEach(async () => {
	for (const workflow of published.splice(0)) await n8n.api.unpublish(workflow);
});

/** @returns what runs the workflow once, and gives the messages that follow */
async function publish(from, parameters, { outbox = {}, typeVersion = 1.1, between = [] } = {}) {
	const webhook = node('webhook', {
		httpMethod: 'POST',
		path: randomUUID(),
		responseMode: 'lastNode',
		responseData: 'noData',
	});
	const watch = node('chaosWatch', parameters, { typeVersion });
	const sending = [
		node('chaosOutbox', { channel: 'telegram', options: outbox }),
		channels.sender('telegram'),
	];
	const definition = chain('Source', webhook, from, watch, ...between, ...sending);
	definition.settings.timezone = 'UTC';
	const workflow = await n8n.api.add(definition);
	await n8n.api.publish(workflow);
	published.push(workflow);
	const withoutWaiting = (body = {}) =>
		post(urlOf(n8n.url, webhook), { body: JSON.stringify(body) });
	async function run(body) {
		await withoutWaiting(body);
		const executions = await n8n.api.executions(workflow);
		run.execution = executions.findLast(({ mode }) => mode === 'webhook');
		run.items = outputOf(run.execution, watch.name);
		if (run.items.length > 0) await waitFor('a message', () => channels.messages.length > 0);
		return channels.messages
			.splice(0)
			.map(({ text }) => text)
			.join('\n');
	}
	return Object.assign(run, { withoutWaiting });
}

test("CoinGecko's prices leave a range, and jump across it in a cooldown", async () => {
	const peg = {
		operation: 'limit',
		valueColumn: 'usd',
		condition: 'outside',
		limit: '0.99',
		upperLimit: '1.01',
	};
	const run = await publish(request(), peg, { outbox: { cooldownMinutes: 60 } });
	source.play(
		...[0.9998, 0.96123, 1.0312].map((usdc) => coinGeckoPrices({ 'usd-coin': usdc, dai: 1 })),
	);

	expect(await run()).toBe('');
	expect(await run()).toContain('usd-coin: value $0.961, below $0.99 (was $1)');
	expect(await run()).toMatch(/^🟡 Warning\nusd-coin: value \$1.03, now above \$1.01/);
});

test('a large move with a severity passes quiet hours', async () => {
	const changes = { valueColumn: 'usd', minimumChange: '10%', options: { severity: 'critical' } };
	const run = await publish(request(), changes, { outbox: quietNow('UTC') });
	source.play(coinGeckoPrices({ ethereum: 3012.55 }), coinGeckoPrices({ ethereum: 1807.1 }));

	await run.withoutWaiting();
	const text = await run();

	expect(text).toMatch(/^🔴 Critical\n[^]*ethereum \$3,013 → \$1,807 \(−40%\)/);
	expect(text).not.toContain('Now watching');
});

test("DefiLlama's pools are named by their project, and their text is followed", async () => {
	const apy = await publish(request(), {
		valueColumn: 'data[0].apy',
		options: { showColumns: 'tvlUsd' },
	});
	source.play(
		defiLlamaPools([1, 'aave-v3', 4.5], [2, 'fluid', 9]),
		defiLlamaPools([1, 'aave-v3', 4.5], [3, 'morpho', 2]),
	);
	expect(await apy()).toContain('Now watching APY in 2 rows');

	expect(await apy()).toMatch(
		/morpho\nUSDC 2 \(newly listed\)\nTVL: \$120,000,002\n\nEthereum · fluid\nUSDC is no longer listed/,
	);

	const risk = await publish(request(), { valueColumn: 'ilRisk' });
	source.play(...['no', 'yes'].map((ilRisk) => defiLlamaPools([1, 'curve', 4, { ilRisk }])));
	await risk();
	expect(await risk()).toContain('Ethereum · curve\nUSDC no → yes');
});

describe("Aave's reply", () => {
	const ask = () => node('graphql', { endpoint: source.url, query: '{ made up }' }, AS_ADVISED);
	const LOAN = {
		operation: 'limit',
		valueColumn: 'data.userMarketState.healthFactor',
		limit: '1.3',
	};

	test('with a column that is not there tells a person at once, and then fails with advice', async () => {
		const run = await publish(ask(), { ...LOAN, valueColumn: 'Current Health Factor' });
		source.play(aaveState('1.1'));

		expect(await run()).toContain('Current health factor cannot be read');
		expect(await run()).toBe('');
		expect(run.execution.data.resultData.error.description).toContain(
			'data.userMarketState.healthFactor',
		);
	});

	test('with an error beside null ends no warning', async () => {
		const run = await publish(request(), { ...LOAN, options: { noneValues: 'null' } });
		source.play(aaveState('1.1'), { ...aaveState(null), errors: [{ message: 'Node timed out' }] });
		await run();

		expect(await run()).toBe('');
		expect(await run()).toMatch(/cannot be read[^]*Node timed out/);
	});

	test('gives reminders through a cooldown, and after an outage only the newest', async () => {
		const reminding = { ...LOAN, options: { remindMinutes: 0.0001 } };
		const run = await publish(ask(), reminding, { outbox: { cooldownMinutes: 60 } });
		source.play(...['1.25', '1.24', '1.23', '1.22', '1.21'].map((value) => aaveState(value)));
		await run();
		expect(await run()).toContain('1.24, still below 1.3');

		channels.setDown(true);
		try {
			for (let runs = 0; runs < 3; runs++) await run.withoutWaiting();
			// So that the Outbox has all three before a try can succeed.
			await sleep(1500);
		} finally {
			channels.setDown(false);
		}
		await waitFor('the reminder', () => channels.messages.length > 0);
		await sleep(2000);

		expect(channels.messages.map(({ text }) => text.match(/factor [\d.]+/g))).toEqual([
			['factor 1.21'],
		]);
	});

	test('is resolved for those who had only the first warning too', async () => {
		const onlyWarnings = node('if', {
			conditions: {
				combinator: 'and',
				options: { caseSensitive: true, typeValidation: 'strict', version: 2 },
				conditions: [
					{
						leftValue: '={{ $json.severity }}',
						rightValue: 'critical',
						operator: { type: 'string', operation: 'notEquals' },
					},
				],
			},
		});
		const run = await publish(
			ask(),
			{ ...LOAN, levels: further(['1.1', 'critical']) },
			{ between: [onlyWarnings] },
		);
		source.play(...['1.2', '1.05', '1.6'].map((value) => aaveState(value)));
		await run();
		await run.withoutWaiting();

		expect(await run()).toMatch(/^✅ Resolved/);
		expect(run.items.map(({ severity }) => severity)).toEqual(['critical', 'warning']);
	});

	test('is worded as before in version 1, and "1,180" resolves nothing there either', async () => {
		const run = await publish(ask(), LOAN, { typeVersion: 1 });
		source.play(aaveState('1.2534568'), aaveState('1,180'));

		expect(await run()).toContain('data.userMarketState.healthFactor is 1.2534568, below 1.3');
		expect(await run()).toBe('');
	});
});

describe('after Get Holdings', () => {
	const holdings = () => ({
		...n8n.node('chaosPortfolio', {
			resource: 'wallet',
			operation: 'getHoldings',
			walletSource: 'list',
			walletList: '={{ $json.body.wallets }}',
		}),
		...AS_ADVISED,
	});
	const [BOTH, ONE] = [`${SAVINGS}, Savings\n${TRADING}, Trading`, `${SAVINGS}, Savings`];
	const [ETH, USDC] = [
		[SAVINGS, 'ETH', 2.5, 7500],
		[TRADING, 'USDC', 900, 900],
	];
	const EMPTY = [SAVINGS, TRADING].map((wallet) => [wallet, 'No holdings']);

	function answered(run, wallets, ...rows) {
		const table = assumedEvents.table(null, ['Wallet', 'Asset', 'Amount', 'Value (USD)'], rows);
		n8n.chaos.script('POST /v1/chat/stream', { events: [table] });
		return run({ wallets });
	}

	test.each([1, 1.1])(
		'version %d tells of empty wallets, and of an edited list only that',
		async (typeVersion) => {
			const run = await publish(holdings(), {}, { typeVersion });
			await answered(run, BOTH, ETH, USDC);

			expect(await answered(run, ONE, ETH)).toMatch(/^No longer watching Trading · ethereum\./);
			expect(await answered(run, BOTH, ETH, USDC)).toMatch(/^Now watching Quantity in 1 row/);
			expect(await answered(run, BOTH, ...EMPTY)).toMatch(
				/ETH is no longer listed[^]*USDC is no longer listed/,
			);
			expect(await answered(run, BOTH, ...EMPTY)).toBe('');
		},
	);

	test('a total is not claimed while a wallet is unread, and is 0 when all are empty', async () => {
		const total = {
			operation: 'limit',
			valueColumn: 'valueUsd',
			limit: '8000',
			options: { addUp: true, label: 'Treasury' },
		};
		const run = await publish(holdings(), total);

		expect(await answered(run, BOTH, ETH, USDC)).toBe('');
		expect(await answered(run, BOTH, ETH)).toBe('');
		expect(await answered(run, BOTH, ...EMPTY)).toContain(
			'Treasury: total value $0, below $8,000 (was $8,400)',
		);
	});
});
