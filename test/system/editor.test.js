const { exampleFiles, readExample } = require('../../scripts/demo/examples');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node } = require('../../scripts/host/workflow');
const { useEditor } = require('../support/editor');
const { passing } = require('../support/outbox');
const { SECRET, useSharedN8n } = require('../support/realN8n');
const { byId } = require('../support/shorthands');

const n8n = useSharedN8n({ ownUser: true });
const editor = useEditor(n8n);

const NAMES = {
	chaosChat: 'Chaos Chat',
	chaosAlertsSubscription: 'Alerts Subscription',
	chaosInboxTrigger: 'Chaos Inbox Trigger',
	chaosMessage: 'Chaos Message',
	chaosOutbox: 'Chaos Outbox',
	chaosPortfolio: 'Chaos Portfolio',
	chaosWatch: 'Chaos Watch',
	chaosWebhookTrigger: 'Chaos Webhook Trigger',
};

async function openNode(type, parameters) {
	await editor.openNode(
		await n8n.addManual([n8n.node(type, parameters, { name: NAMES[type] })]),
		NAMES[type],
	);
}

/** The names that the node search lists, once the awaited one is among them. */
async function search(word, awaited) {
	await editor.show(await n8n.api.add(chain('New', node('manualTrigger'))));
	await editor.find('node-creator-plus-button').click();
	await editor.find('node-creator-search-bar').fill(word);
	await editor.find('node-creator-item-name').filter({ hasText: awaited }).waitFor();
	return await editor.find('node-creator-item-name').allInnerTexts();
}

test('a search for "Chaos" finds every node', async () => {
	const found = await search('Chaos', 'Chaos Chat');
	await editor.photograph('search');

	expect(found.slice(0, Object.keys(NAMES).length).sort()).toEqual(Object.values(NAMES).sort());
});

test.each([
	['wallet', 'Chaos Portfolio'],
	['price', 'Alerts Subscription'],
	['telegram', 'Chaos Message'],
	['telegram', 'Chaos Outbox'],
])('a search for "%s" finds %s', async (word, name) => {
	expect((await search(word, name)).slice(0, 12)).toContain(name);
});

test('each node has an icon of its own', async () => {
	const nodes = Object.entries(NAMES).map(([type, name]) => n8n.node(type, {}, { name }));
	await editor.show(await n8n.api.add({ ...chain('All', ...nodes), connections: {} }));
	await editor.photograph('icons');

	const icons = await editor
		.find('canvas-node')
		.locator('img')
		.evaluateAll((images) => images.filter((image) => image.naturalWidth).map(({ src }) => src));
	expect(new Set(icons).size).toBe(nodes.length);
});

describe('on a page of its own', () => {
	// The credential's dialog outlasts a move within the editor, and would cover later tests.
	beforeEach(() => editor.leave());
	afterEach(() => editor.leave());

	test('a new credential is tested when it is saved', async () => {
		await openNode('chaosChat', { prompt: 'Hi' });
		await editor.find('node-credentials-select').click();
		await editor.find('node-credentials-select-item-new').click();
		const form = editor.find('editCredential-modal');
		const type = (name, value) =>
			form.locator(`[data-test-id="parameter-input-${name}"] input`).fill(value);

		await type('baseUrl', `${n8n.chaos.url}/`);
		await type('apiKey', 'ck-wrong');
		await editor.find('credential-save-button').click();
		await form.getByText('More details').click();
		await form.getByText('Chaos did not accept the API key').waitFor();
		await editor.photograph('credential');

		await type('apiKey', `Bearer ${n8n.chaos.apiKey} `);
		await editor.find('credential-save-button').click();

		await form.getByText(/Couldn.t connect/).waitFor({ state: 'hidden' });
		const request = await waitFor('the second test', () => n8n.chaos.sent('GET /v1/portfolios')[1]);
		expect(request.headers.authorization).toBe(`Bearer ${n8n.chaos.apiKey}`);
	});
});

test('a subscription is picked from the list', async () => {
	n8n.chaos.state.subscriptions.push(
		{ id: 'ua-1', name: 'ETH below 3,000' },
		{ id: 'ua-2', name: 'BTC down 10%' },
	);
	await openNode('chaosAlertsSubscription', { operation: 'get' });

	await editor.find('rlc-input').click();
	await editor.find('rlc-search').fill('btc');
	await editor.find('rlc-item').filter({ hasText: 'ETH' }).waitFor({ state: 'hidden' });
	await editor.find('rlc-item').filter({ hasText: 'BTC' }).waitFor();
	await editor.photograph('subscription-list');
	await editor.find('rlc-item').click();
	await editor.execute();

	expect(await editor.outputWith('ua-2')).toContain('BTC down 10%');
});

test('one field gives a chat, with its items', async () => {
	await openNode('chaosChat');

	await editor.field('prompt').locator('textarea').fill('What are the risks of lending ETH?');
	await editor.page.keyboard.press('Tab');
	await editor.execute();
	await editor.find('output-panel').getByText('Table', { exact: true }).click();

	expect(await editor.outputWith('You asked: What are the risks')).toContain('5 items');
	await editor.photograph('chat');
});

test('Equity takes stocks and a stored portfolio from a list', async () => {
	n8n.chaos.state.portfolios.push({ id: 'p1', name: 'Pension' });
	const chat = n8n.node(
		'chaosChat',
		{ prompt: 'How risky?', output: 'answer' },
		{ typeVersion: 1.2 },
	);
	await editor.openNode(await n8n.addManual([chat]), chat.name);

	await editor.choose('model', 'Equity');
	await editor.choose('stockSource', 'List');
	await editor.type('stockList', 'AAPL 10\nCash $500');
	await editor.addOption('Stored Portfolio');
	await editor.find('rlc-input').click();
	await editor.find('rlc-item').filter({ hasText: 'Pension' }).click();
	await editor.execute();

	expect(await editor.outputWith('You asked: How risky?')).toContain('row 2 (Cash) is cash');
	expect(n8n.chaos.sent('POST /v1/chat/stream')).toMatchObject([
		{ body: { stock_positions: [{ ticker: 'AAPL', quantity: 10 }], portfolio_id: 'p1' } },
	]);
	await editor.photograph('chat-equity');
});

test('a test listen shows the alert', async () => {
	const workflow = await n8n.addTrigger({}, { name: NAMES.chaosWebhookTrigger });
	await editor.openNode(workflow, NAMES.chaosWebhookTrigger);

	await editor.execute();
	await editor.find('trigger-listening').waitFor();
	await editor.photograph('trigger-listening');
	await waitFor(
		'the listen',
		async () => (await post(workflow.testUrl, signedAlert(SECRET))).status === 200,
	);

	expect(await editor.outputWith('ta-60a5a3feae3b')).toContain('1 item');
	await editor.photograph('trigger');
});

test.each([
	['chaos', ['Alert or Event Types', 'Chains', 'Severities', 'Statuses', 'Subscription IDs']],
	['pingara', ['Alert or Event Types', 'Severities', 'Statuses']],
])('the trigger offers only the filters that apply to %s', async (sender, filters) => {
	await editor.openNode(await n8n.addTrigger({ sender }), 'chaosWebhookTrigger');

	await editor
		.find('node-parameters')
		.getByText('Add Filter')
		.or(editor.page.getByPlaceholder('Add Filter'))
		.first()
		.click();
	const offered = editor.page.getByRole('option').filter({ visible: true });
	await offered.first().waitFor();

	expect((await offered.allInnerTexts()).map((text) => text.trim())).toEqual(filters);
});

const wallets = { wallet: [{ address: '0x1111', chain: 'base' }] };
const portfolioId = byId('p1');

test.each([
	['chat-wallets', 'chaosChat', { prompt: 'Hi', wallets }, 'Address'],
	[
		'chat-list',
		'chaosChat',
		{ prompt: 'Hi', walletSource: 'list', walletList: '0x1' },
		'Default Chain',
	],
	['subscription-create', 'chaosAlertsSubscription', {}, 'Target Price'],
	[
		'subscription-update',
		'chaosAlertsSubscription',
		{ operation: 'update', channels: { email: true } },
		'Email',
	],
	[
		'webhook-set',
		'chaosAlertsSubscription',
		{ resource: 'webhook' },
		'The output holds the signing secret',
	],
	[
		'inbox',
		'chaosAlertsSubscription',
		{ resource: 'inbox', filters: { severity: ['critical'] } },
		'Severities',
	],
	[
		'portfolio-create',
		'chaosPortfolio',
		{ operation: 'create', holdings: { holding: [{}] } },
		'Quantity',
	],
	['portfolio-report', 'chaosPortfolio', { operation: 'getReport', portfolioId }, 'Refresh First'],
	['research', 'chaosPortfolio', { resource: 'researchReport', filterBy: 'asset' }, 'Asset ID'],
	['message', 'chaosMessage', {}, 'Add a Telegram node after this one'],
	[
		'outbox',
		'chaosOutbox',
		{ channel: 'discord', options: { quietFrom: '22:00', quietUntil: '7', store: 'redis' } },
		'Quiet From',
	],
	['trigger-chaos', 'chaosWebhookTrigger', {}, 'Give Chaos the production URL'],
	[
		'trigger-automatic',
		'chaosWebhookTrigger',
		{ registration: 'automatic' },
		'has one webhook URL',
	],
	['inbox-trigger', 'chaosInboxTrigger', {}, 'Poll Times'],
	[
		'trigger-redis',
		'chaosWebhookTrigger',
		{ options: { duplicateStore: 'redis', groupBursts: true, burstWait: 200 } },
		'Burst Wait',
	],
	[
		'portfolio-list',
		'chaosPortfolio',
		{ operation: 'create', holdingSource: 'list', holdingList: 'Coin,Amount\nETH,2' },
		'Holdings List',
	],
	['trigger-custom', 'chaosWebhookTrigger', { sender: 'custom' }, 'Signature Header'],
	[
		'trigger-token',
		'chaosWebhookTrigger',
		{ sender: 'custom', verification: 'header' },
		'A fixed token is weaker than a signature',
	],
	['trigger-alertmanager', 'chaosWebhookTrigger', { sender: 'alertmanager' }, 'webhook_configs'],
	[
		'trigger-grafana',
		'chaosWebhookTrigger',
		{ sender: 'grafana', options: { timestampHeader: 'X-Time' } },
		'HMAC Signature',
	],
	[
		'trigger-signed-header',
		'chaosWebhookTrigger',
		{
			sender: 'custom',
			signatureHeader: 'X-Mac',
			options: { signedHeader: 'Date', resolvedValues: 'done' },
		},
		'Resolved Values',
	],
	['trigger-pingara', 'chaosWebhookTrigger', { sender: 'pingara' }, 'the header X-Pingara-Secret'],
])('the panel %s shows its fields', async (name, type, parameters, text) => {
	await openNode(type, parameters);
	await editor.photograph(name);

	expect(await editor.find('node-parameters').innerText()).toContain(text);
});

test.each([
	[1.4, 'false'],
	[1.5, 'true'],
])('in trigger %s, Group Bursts begins as %s', async (typeVersion, isOn) => {
	const trigger = n8n.node('chaosWebhookTrigger', {}, { typeVersion });
	await editor.openNode(await n8n.api.add(chain('Bursts', trigger)), trigger.name);

	await editor.addOption('Group Bursts');

	await editor.field('groupBursts').waitFor();
	const switches = editor.field('groupBursts').getByRole('switch');
	expect(await switches.getAttribute('aria-checked')).toBe(isOn);
});

test('a test says what the key is made from, and that a named field is missing', async () => {
	const credentials = await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET });
	const form = { sender: 'custom', verification: 'token', output: 'normalized' };
	const workflow = await n8n.addTrigger(form, { credentials });
	await editor.openNode(workflow, 'chaosWebhookTrigger');
	await editor.addOption('Burst Wait');
	await editor.addOption('Key Fields');
	await editor.type('keyFields', 'host, mount');
	await editor.page.waitForTimeout(1500);

	await editor.execute();
	const body = JSON.stringify({ title: 'Disk almost full', host: 'web-1' });
	const delivery = { body, headers: { Authorization: `Bearer ${SECRET}` } };
	await waitFor('the listen', async () => (await post(workflow.testUrl, delivery)).status === 200);

	expect(await editor.outputWith('only a guess')).toContain('no value in "mount"');
	await editor.photograph('trigger-key-fields');
});

test('a test of the Outbox warns of a later Filter, and of a cooldown that cannot work', async () => {
	const options = { cooldownMinutes: 5, maxLength: 1600, filterIsMeant: false };
	const outbox = node('chaosOutbox', { channel: 'plain', options });
	const later = [passing('filter', 'text', 'Disk'), node('httpRequest', { url: n8n.chaos.url })];
	const alert = { title: 'Disk almost full', host: 'web-1', severity: 'critical' };
	await editor.openNode(await n8n.addManual([outbox, ...later], [alert]), outbox.name);

	await editor.execute();

	expect(await editor.outputWith('The cooldown cannot work')).toContain(
		'If "filter" stops a message',
	);
	await editor.photograph('outbox-warnings');
});

test.each(exampleFiles())('%s imports from its file', async (file) => {
	await editor.visit('/workflow/new');
	await editor.find('canvas-add-button').first().waitFor();

	const input = editor.page.locator('[data-test-id="workflow-import-input"]');
	await input.setInputFiles(require.resolve(`../../examples/${file}`));
	await editor.find('sticky').waitFor();
	await editor.photograph(file.replace('.json', ''));

	const nodes = readExample(file, {}).nodes.filter(({ type }) => !type.endsWith('stickyNote'));
	expect(await editor.find('canvas-node').count()).toBe(nodes.length);
});
