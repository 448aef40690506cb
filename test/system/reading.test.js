// What a person sees in a browser, outside the editor.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const sampleAlert = require('../../examples/sample-alert.json');
const { readExample } = require('../../scripts/demo/examples');
const { node } = require('../../scripts/host/workflow');
const { assumedEvents } = require('../../simulator/chat');
const { useChannels } = require('../support/channels');
const { useEditor } = require('../support/editor');
const { newFolder, useSharedN8n } = require('../support/realN8n');

const n8n = useSharedN8n({ ownUser: true });
const channels = useChannels(n8n);
const editor = useEditor(n8n);

const CHAT_WIDGET = '@n8n/chat@1.37.0';
const NAME = '[claim](https://claim.example) <img src=x> | *free*';
const { text, info, table, block } = assumedEvents;
const reply = [
	text('Your **largest** holding is ETH.\n\n* Health factor: 1.42\n* Borrow limit: 2*3000*0.8'),
	table(
		'Made-up holdings',
		['Asset', 'Wallet', 'Amount'],
		[
			['ETH', `0x${'1'.repeat(40)}`, 12500.5],
			[NAME, `0x${'2'.repeat(40)}`, 8.785e-5],
		],
	),
	block({ type: 'alert', message: 'Prices are ten minutes old' }),
	block({ type: 'action', risks: { level: 'critical', blockers: ['Not enough ETH'] } }),
	block({ type: 'interactive', prompt: 'Repay on which chain?', options: ['Base', 'Arbitrum'] }),
];

beforeAll(() => editor.page.setViewportSize({ width: 390, height: 760 }));

beforeAll(async () => {
	// Only its bundle is needed, and installing it would bring n8n's whole design system.
	const cwd = newFolder();
	const tarball = execFileSync('npm', ['pack', '--silent', '--ignore-scripts', CHAT_WIDGET], {
		cwd,
		encoding: 'utf8',
	});
	execFileSync('tar', ['-xzf', tarball.trim()], { cwd });
	const { page } = editor;
	await page.route('**/npm/@n8n/chat/**', (route) =>
		route.fulfill({
			path: path.join(cwd, 'package', route.request().url().split('@n8n/chat/')[1]),
			headers: { 'Access-Control-Allow-Origin': '*' },
		}),
	);
	const workflow = await n8n.api.add(readExample('6-chat-page.json', n8n.credentials));
	await n8n.api.publish(workflow);
	await page.goto(`${n8n.url}/webhook/${workflow.nodes[0].webhookId}/chat`);
	await page.getByRole('button', { name: 'Allow access' }).click();
});

/** Gives the answer on the chat page, once it has the words. */
async function askOnPage(step, words) {
	n8n.chaos.script('POST /v1/chat/stream', step);
	const chat = editor.page.frameLocator('iframe');
	await chat.locator('textarea').fill('What do I hold?');
	await editor.page.keyboard.press('Enter');
	const answer = chat.locator('.chat-message-from-bot', { hasText: words });
	await answer.waitFor();
	return answer;
}

test('the chat page shows tables, warnings and questions', async () => {
	const answer = await askOnPage({ events: reply, gapMs: 100 }, 'Arbitrum');
	await editor.photograph('chat-page');

	expect(await answer.locator('td:first-child').allInnerTexts()).toEqual(['ETH', NAME]);
	expect(await answer.innerText()).toMatch(
		/^\s*⚠️ Prices are ten minutes old[^]*Nothing was signed or sent.\nRisk level: critical\nBlocker: Not enough ETH[^]*largest[^]*2\*3000\*0\.8[^]*Repay on which chain/,
	);
	expect(await answer.locator('a, img').count()).toBe(0);
});

test('the chat page names a chart, and gives the cause of a cut on a line of its own', async () => {
	const chart = block({ type: 'pie_chart', title: 'Split', series: [] });
	const ofChart = await askOnPage({ events: [chart] }, 'Not shown');
	const cut = await askOnPage({ events: [info('Your health factor is')], end: 'cut' }, 'Error:');
	await editor.photograph('chat-page-cut');

	expect((await ofChart.innerText()).trim()).toBe('Not shown here: pie chart, "Split"');
	expect(await cut.innerText()).toMatch(
		/^\s*Your health factor is\n+⚠️ The connection to Chaos was cut.*\n+Error:/,
	);
});

async function send(channel) {
	n8n.chaos.script('POST /v1/chat/stream', { events: reply });
	const alert = { ...sampleAlert, severity: 'critical', title: 'Sample: ETH price above $4,000' };
	const sending = [node('chaosMessage', { channel }), channels.sender(channel)];
	await n8n.api.run(await n8n.addManual([n8n.node('chaosChat', { prompt: 'Hi' }), ...sending]));
	await n8n.api.run(await n8n.addManual(sending, [alert]));
}

const rightmostEdge = () =>
	editor.page
		.locator('table, p')
		.evaluateAll((all) => Math.max(...all.map((each) => each.offsetLeft + each.scrollWidth)));

test('emails fit a phone, and a name in them stays text', async () => {
	await send('email');

	await editor.page.goto('about:blank');
	await editor.page.setContent(channels.messages.map(({ html }) => html).join('<hr>'));
	await editor.photograph('email');

	expect(await editor.page.locator('td:first-child').allInnerTexts()).toEqual(['ETH', NAME]);
	expect(await rightmostEdge()).toBeLessThan(390);
	expect(await editor.page.locator('img, a:not([href^="https://n8n.io"])').count()).toBe(0);
});

describe('an email of holdings fits 390 px', () => {
	const [A, B, C] = ['1', '2', '3'].map((digit) => `0x${digit.repeat(40)}`);
	const form = { walletSource: 'list', walletList: `${A}\n${B}, arbitrum\n${C}, base` };
	const holdings = table(
		null,
		['Wallet', 'Chain', 'Symbol', 'Quantity', 'Price', 'Value (USD)', 'Protocol', 'Type', 'Note'],
		[
			[A, 'ethereum', 'wstETH', 412.123456789, '$3,612.40', 1488754.7753, 'Aave V3', 'Asset', ''],
			[A, 'ethereum', 'variableDebtEthUSDe', 600_000, '$1.00', 600_012.5, 'Aave V3', 'Debt', ''],
			[B, 'arbitrum', 'PEPE', 123_456_789_012.5, '$0.0000087', '$1,074,074', '', 'Asset', ''],
			[B, 'arbitrum', 'mooAeroWETH-USDC', 3, '', 'N/A', 'Beefy', 'Asset', ''],
		],
	);

	test.each([
		['rows', 'chaosChat', { prompt: 'Hi', output: 'rows' }, 1.2],
		['holdings', 'chaosPortfolio', { resource: 'wallet', operation: 'getHoldings' }, 1.1],
	])('from %s', async (name, type, parameters, typeVersion) => {
		n8n.chaos.script('POST /v1/chat/stream', { events: [holdings] });
		const nodes = [
			n8n.node(type, { ...form, ...parameters }, { typeVersion }),
			node('chaosMessage', { channel: 'email' }),
			channels.sender('email'),
		];
		await n8n.api.run(await n8n.addManual(nodes));
		const [{ subject, html }] = channels.messages;

		await editor.page.goto('about:blank');
		await editor.page.setContent(`<body style="margin:16px">${html}</body>`);
		await editor.photograph(`email-${name}`);

		expect(await rightmostEdge()).toBeLessThanOrEqual(390 - 16);
		expect(subject).toBe('Holdings: total $1,962,816.28 (incomplete)');
	});
});

test("the demo's page shows Telegram's messages", async () => {
	await send('telegram');

	await editor.page.goto(channels.url);
	await editor.photograph('telegram');

	// Newest first: the alert, then the answer.
	expect(await editor.page.locator('article').nth(1).innerText()).toContain(NAME);
});
