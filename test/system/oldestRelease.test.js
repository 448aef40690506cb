// Each node's main path and an error path, in the oldest n8n that is supported.
const sampleAlert = require('../../examples/sample-alert.json');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { callAsTool, fromAi } = require('../support/agent');
const { deliveredIds, idsUpTo, sendAll, thrice } = require('../support/bursts');
const { useChannels } = require('../support/channels');
const { expectListToBeFollowed } = require('../support/followedList');
const { testInBackground } = require('../support/inBackground');
const { useOutboxes } = require('../support/outbox');
const { expectMainPath, expectVerdicts } = require('../support/outboxMainPath');
const { useRealN8n } = require('../support/realN8n');
const { refusal } = require('../support/shorthands');
const { useSilence } = require('../support/silence');
const { expectEveryRow } = require('../support/silenceRows');
const { expectWatchMainPath, publishWatch } = require('../support/watchFlow');

const n8n = useRealN8n(() => ({ release: 'oldest' }));
const channels = useChannels(n8n);
const outboxes = useOutboxes(n8n);
const silence = useSilence(n8n);
const NEWEST = { typeVersion: 1.1 };

test('it is n8n 1.123, and the credential test works', async () => {
	expect((await n8n.api.call('GET /settings')).versionCli).toMatch(/^1\.123\./);
	expect((await n8n.testCredential(n8n.account())).status).toBe('OK');
});

describe.each([
	[
		'chaosChat',
		{
			prompt: 'Hi',
			output: 'rows',
			walletSource: 'list',
			walletList: `Address;Chain\n0x${'1'.repeat(40)};8453`,
		},
		'POST /v1/chat/stream',
		{ Chain: 'base' },
	],
	[
		'chaosChat',
		{ model: 'equity', prompt: 'Hi', output: 'rows', stockSource: 'list', stockList: 'AAPL 10' },
		'POST /v1/chat/stream',
		{ Ticker: 'AAPL', answerText: expect.stringContaining('You asked') },
	],
	[
		'chaosAlertsSubscription',
		{ asset: 'ETH', targetPrice: '3,000' },
		'POST /v1/alerts/subscriptions',
		{ status: 'active' },
	],
	[
		'chaosPortfolio',
		{ operation: 'create', name: 'Ops', holdingSource: 'list', holdingList: 'Coin,Amount\nETH,2' },
		'POST /v1/portfolios/manual',
		{ name: 'Ops' },
	],
])('%s', (type, form, route, expected) => {
	test('works', async () => {
		expect((await n8n.run(type, form, NEWEST)).items[0]).toMatchObject(expected);
	});

	test('names the cause of a failure, and can continue past it', async () => {
		n8n.chaos.script(route, refusal(401, { times: 2 }));
		const error = 'Chaos did not accept the API key (401)';

		expect((await n8n.run(type, form, NEWEST)).error.message).toBe(error);
		expect((await n8n.run(type, form, { onError: 'continueRegularOutput' })).items).toMatchObject([
			{ error },
		]);
	});
});

test("an agent is told of its tool's error", async () => {
	n8n.chaos.script('POST /v1/chat/stream', refusal(500));

	const told = await callAsTool(
		n8n,
		2.2,
		'chaosChat',
		{ prompt: fromAi('prompt') },
		{ prompt: 'Why?' },
	);

	expect(told).toContain('Chaos had a server error (500)');
});

test('Chat keeps its time limit', async () => {
	n8n.chaos.script('POST /v1/chat/stream', { events: [], end: 'stall' });

	expect(
		(await n8n.run('chaosChat', { prompt: 'Hi', options: { timeout: 1 } })).error.message,
	).toContain('sent nothing for 1 s');
});

test('Chaos Message reaches Telegram, and refuses a bad option', async () => {
	const send = async (options) =>
		n8n.api.run(
			await n8n.addManual(
				[node('chaosMessage', { options }), channels.sender('telegram')],
				[sampleAlert],
			),
		);

	await send({});

	expect(channels.messages[0].text).toContain(sampleAlert.title);
	expect((await send({ maxParts: 0 })).data.resultData.error.message).toContain(
		"'Maximum Parts' must be at least 1",
	);
});

test("Chaos Message learns a body's sender from the trigger", async () => {
	const credentials = await n8n.api.addCredential('chaosSenderSecretApi', { secret: 'token' });
	const form = { sender: 'custom', verification: 'token', options: { titleField: 'a.b' } };
	const trigger = node('chaosWebhookTrigger', form, { credentials });
	const workflow = await n8n.api.add(chain('Custom', trigger, node('chaosMessage')));
	await n8n.api.publish(workflow);

	const headers = { Authorization: 'Bearer token' };
	await post(urlOf(n8n.url, trigger), { body: '{"a":{"b":"Found"}}', headers });

	const [execution] = await n8n.api.executions(workflow);
	expect(outputOf(execution, 'chaosMessage')[0].text).toBe('⚪ Unknown severity\n*Found*');
});

test('the webhook trigger registers, groups, stops forgeries and duplicates, and mends erased data', async () => {
	const workflow = await n8n.publishTrigger({
		registration: 'automatic',
		options: { groupBursts: true },
	});
	n8n.process.sql(`UPDATE workflow_entity SET staticData = NULL WHERE id = '${workflow.id}'`);

	expect(await workflow.send(signedAlert(n8n.chaos.state.webhookSecret))).toBe(503);
	const secret = n8n.chaos.state.webhookSecret;

	expect(await sendAll([workflow.url], thrice(idsUpTo(30)), secret)).toEqual([200]);
	expect(await workflow.send(signedAlert('a guess'))).toBe(401);

	expect(await deliveredIds(workflow)).toEqual(idsUpTo(30));
	await n8n.api.unpublish(workflow);
	expect(n8n.chaos.state.contacts.webhookUrl).toBeNull();
});

test('automatic registration leaves an expression in the credential as it is', async () => {
	const apiKey = `={{ "${n8n.chaos.apiKey}" }}`;
	const credentials = await n8n.api.addCredential('chaosApi', n8n.account({ apiKey }));

	await n8n.api.unpublish(await n8n.publishTrigger({ registration: 'automatic' }, { credentials }));

	expect(
		(await n8n.api.call(`GET /credentials/${credentials.chaosApi.id}?includeData=true`)).data
			.apiKey,
	).toBe(apiKey);
});

test('the webhook trigger gives a sample', async () => {
	const workflow = await n8n.addTrigger({ testWith: 'sample' });

	await n8n.api.begin(workflow);

	expect(
		await waitFor('the sample', async () => (await workflow.delivered())[0], 20),
	).toMatchObject({ isTest: true });
});

test('the inbox trigger polls, fetches a test event, and names a wrong route', async () => {
	const trigger = n8n.node('chaosInboxTrigger', { options: { includeBacklog: true } });
	const workflow = await n8n.api.add(chain('Inbox', trigger, node('noOp')));

	await n8n.api.publish(workflow);
	const polled = await waitFor('the run', async () => (await n8n.api.executions(workflow))[0], 30);
	await n8n.api.unpublish(workflow);

	expect(outputOf(polled, 'noOp')).toEqual([sampleAlert]);
	expect(outputOf(await n8n.api.run(workflow), 'noOp')).toEqual([sampleAlert]);
	n8n.chaos.script('GET /v1/alerts/inbox', refusal(404));
	expect((await n8n.api.run(workflow)).data.resultData.error.description).toContain(
		'inbox.list is assumed',
	);
});

test('the Outbox judges each try by its own nodes', () => expectVerdicts(outboxes.publish));

test('the account follows a list', () => expectListToBeFollowed(n8n));

test('Get Holdings gives rows, and Watch reports a change once', async () => {
	const walletList = `0x${'1'.repeat(40)}, Savings`;
	const { items } = await n8n.run(
		'chaosPortfolio',
		{ resource: 'wallet', operation: 'getHoldings', walletSource: 'list', walletList },
		NEWEST,
	);

	expect(items[0]).toMatchObject({ walletName: 'Savings', symbol: 'ETH', quantity: 2.5 });
	await expectWatchMainPath(await publishWatch(n8n));
});

testInBackground('the Outbox notices each way of going quiet', () => expectEveryRow(n8n, silence));

test('the Outbox keeps alerts until they are sent, also across a restart', async () => {
	const flow = await outboxes.publish();
	await expectMainPath(flow);
	flow.chat.isDown = true;
	const { length } = flow.chat.tries;
	await flow.alert('Third');
	await flow.tried(length + 1);

	await n8n.process.stop('SIGKILL');
	flow.chat.isDown = false;
	await n8n.process.start();

	await flow.told('Third');
});
