const { signedAlert } = require('../../scripts/host/deliver');
const { useSharedN8n } = require('../support/realN8n');
const { byId, refusal } = require('../support/shorthands');

const n8n = useSharedN8n();
// Known to no other test, as the whole log and database are searched.
const SECRET = 'secret-that-must-stay-hidden';
const PREVIOUS = 'previous-secret-for-tests';
const OWN_SECRETS = { webhookSecret: SECRET, previousWebhookSecret: PREVIOUS };
const HOOK = 'https://n8n.example.com/webhook/1/webhook';

test('no key or secret is in the log or a stored execution after every kind of failure', async () => {
	await n8n.api.changeCredential(n8n.credentials, OWN_SECRETS);
	const secrets = [n8n.chaos.apiKey, SECRET, PREVIOUS];
	// The worst server repeats everything that it was ever told.
	const echo = secrets.join(' ');
	const faults = [
		...[400, 401, 403, 404, 429, 500].map((status) => refusal(status, { body: { message: echo } })),
		{ status: 307, headers: { Location: `http://127.0.0.1:1/?key=${n8n.chaos.apiKey}` } },
		{ body: `<p>${echo}</p>` },
		{ body: `{${echo}` },
		{ body: JSON.stringify(echo) },
		{ events: [{ type: 'text', text: echo }], end: 'cut' },
		{ end: 'drop' },
	];
	const chatOnly = [{ events: [{ type: 'error', message: echo }] }, { body: '\n', end: 'stall' }];
	const create = { asset: 'ETH', targetPrice: '1', options: { webhookUrl: HOOK } };
	const calls = [
		['chaosChat', { prompt: 'Hi', options: { timeout: 1 } }, 'POST /v1/chat/stream', chatOnly],
		['chaosAlertsSubscription', create, 'POST /v1/alerts/subscriptions', []],
		[
			'chaosPortfolio',
			{ operation: 'analyze', portfolioId: byId('p') },
			'POST /v1/portfolios/p/analyse',
			[],
		],
	];
	const shown = [];
	for (const [type, parameters, route, more] of calls) {
		for (const fault of [...faults, ...more]) {
			for (const onError of ['stopWorkflow', 'continueRegularOutput']) {
				n8n.chaos.reset();
				n8n.chaos.script(route, { ...fault, times: Infinity });
				const { error, items } = await n8n.run(type, parameters, { onError });
				expect(error ?? items[0].error).toBeDefined();
			}
		}
	}
	for (const fault of faults) {
		n8n.chaos.script('GET /v1/portfolios', fault);
		shown.push(await n8n.testCredential(n8n.account(OWN_SECRETS)));
	}

	n8n.chaos.reset();
	await n8n.run('chaosAlertsSubscription', create);
	n8n.chaos.script('PUT /v1/alerts/contacts/webhook', faults[0]);
	const workflow = await n8n.publishTrigger({ registration: 'automatic' });
	secrets.push(n8n.chaos.state.webhookSecret);
	expect(await workflow.send(signedAlert(secrets.at(-1)))).toBe(200);
	expect(await workflow.send({ body: '{}', headers: { 'X-Chaos-Signature': SECRET } })).toBe(401);
	await workflow.executions();
	await n8n.run('chaosAlertsSubscription', { operation: 'getAll' });

	const stored = JSON.stringify([shown, n8n.process.sql('SELECT * FROM execution_data')]);
	expect(stored).toContain('[hidden] [hidden] [hidden]');
	expect(secrets.filter((secret) => stored.includes(secret))).toEqual([]);
	expect(secrets.filter((secret) => n8n.process.log.includes(secret))).toEqual([]);
});
