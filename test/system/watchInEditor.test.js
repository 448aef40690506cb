// The guide "Only when there is news", step by step in the editor.
const example = require('../../examples/10-health-factor.json');
const { waitFor } = require('../../scripts/host/server');
const { useChannels } = require('../support/channels');
const { useEditor } = require('../support/editor');
const { useSharedN8n } = require('../support/realN8n');
const { expectSinkingDay, onAave } = require('../support/sinkingDay');
const { useSource } = require('../support/source');
const { CHANGES, LIMIT, SAVINGS, TRADING, expectDays } = require('../support/watchDays');

const n8n = useSharedN8n({ ownUser: true });
const channels = useChannels(n8n);
const editor = useEditor(n8n);
const aave = useSource();

async function type(name, text) {
	await editor.field(name).locator('input, textarea').last().fill(text);
	await editor.page.keyboard.press('Tab');
}

async function beginWithSchedule() {
	await editor.page.goto(`${n8n.url}/workflow/new`);
	await editor.page.getByText('Add first step').locator('..').locator('button').first().click();
	await editor.pick('Schedule Trigger', null);
}

async function askAbout(wallets) {
	await editor.choose('walletSource', 'List');
	await type('walletList', wallets);
	await goOnWhenItFails();
}

async function goOnWhenItFails() {
	await editor.find('tab-settings').click();
	await editor.field('alwaysOutputData').getByRole('switch').locator('..').click();
	await editor.choose('onError', /^Continue\s*Pass error message as item in regular/);
	await editor.find('tab-params').click();
	await editor.execute();
}

/** Gives the test's message, and the workflow once the editor has saved it. */
async function finishWithTelegram(name) {
	await editor.addNext('Chaos Outbox');
	await editor.addNext('Telegram', 'Send a text message');
	await type('chatId', '1');
	await editor.drag('text', 'text');
	await editor.execute();
	const { text } = await waitFor('the message', () => channels.messages[0], 30);
	await editor.closeNode();
	await editor.photograph(name);
	const workflow = await waitFor('the saved workflow', async () => {
		const saved = await n8n.api.get({ id: /workflow\/(\w+)/.exec(editor.page.url())[1] });
		return JSON.stringify(saved.nodes).includes('$json.text') && saved;
	});
	// An open editor keeps others from changing the workflow.
	await editor.page.goto('about:blank');
	return { text, workflow };
}

test('what changed in my wallets since yesterday', async () => {
	await beginWithSchedule();
	await editor.addNext('Chaos Portfolio', 'Get the holdings of wallets');
	await askAbout(`${SAVINGS}, Savings\n${TRADING}, arbitrum, Trading`);
	expect(await editor.outputWith('Savings')).toContain('4 items');
	await editor.photograph('get-holdings');

	await editor.addNext('Chaos Watch', 'Report what changed');
	await type('minimumChange', '1%');
	await editor.execute();
	expect(await editor.outputWith('Now watching')).toContain('nothing is remembered');
	await editor.photograph('watch-changes');
	const { text, workflow } = await finishWithTelegram('what-changed');

	expect(text).toMatch(/^Now watching Quantity in 4 rows/);
	await expectDays(n8n, channels, workflow, CHANGES);
});

test('guard a loan on Aave', async () => {
	aave.play(onAave('1.293456789012345678'));
	await beginWithSchedule();
	await editor.addNext('GraphQL', null);
	await type('endpoint', aave.url);
	await type('query', example.nodes[1].parameters.query);
	await goOnWhenItFails();
	await editor.outputWith('1.2934');

	await editor.addNext('Chaos Watch', 'Warn at a limit');
	await editor.dragColumn('healthFactor', 'valueColumn');
	await type('limit', '1.3');
	await editor.page.getByRole('button', { name: 'Add Limit' }).last().click();
	await editor.field('limit').nth(1).waitFor();
	await type('limit', '1.1');
	await type('margin', '0.05');
	for (const [label, name, text] of [
		['Label', 'label', 'Treasury on Aave'],
		['Remind Every'],
		['Show Columns', 'showColumns', 'debt'],
		['Values That Mean None', 'noneValues', '-1, null'],
	]) {
		await editor.addOption(label);
		if (name) await type(name, text);
	}
	await editor.execute();
	await editor.outputWith('below 1.3');
	await editor.page.setViewportSize({ width: 1600, height: 1400 });
	await editor.photograph('watch-levels');
	await editor.page.setViewportSize({ width: 1600, height: 800 });
	const { text, workflow } = await finishWithTelegram('loan-on-aave');

	expect(text).toMatch(
		/^🟡 Warning\nTreasury on Aave: health factor 1.29, below 1.3\nDebt: 48,211/,
	);
	await expectSinkingDay(n8n, channels, workflow, aave);
});

test('a range keeps the limit that was typed as its lower end', async () => {
	aave.play({ 'usd-coin': { usd: 1.0312 } });
	await beginWithSchedule();
	await editor.addNext('HTTP Request', null);
	await type('url', aave.url);
	await editor.execute();
	await editor.outputWith('1.0312');

	await editor.addNext('Chaos Watch', 'Warn at a limit');
	await type('valueColumn', 'usd');
	await type('limit', '0.99');
	await editor.choose('condition', 'Outside a Range');
	await type('upperLimit', '1.01');
	await editor.execute();

	expect(await editor.outputWith('limit.crossed')).toContain('usd-coin: value $1.03, above $1.01');
	await editor.photograph('watch-range');
	await editor.leave();
});

test('guard a loan with Chaos Chat as the source', async () => {
	await beginWithSchedule();
	await editor.addNext('Chaos Chat');
	await type('prompt', 'List the health factor of each loan in one table');
	await editor.choose('output', 'Table Rows');
	await askAbout(SAVINGS);
	await editor.outputWith('1.24');

	await editor.addNext('Chaos Watch', 'Warn at a limit');
	await editor.dragColumn('Health Factor', 'valueColumn');
	await type('limit', '1.3');
	await type('margin', '0.05');
	await editor.choose('severity', 'Critical');
	await editor.execute();
	await editor.outputWith('below 1.3');
	await editor.photograph('watch-limit');
	const { text, workflow } = await finishWithTelegram('health-factor');

	expect(text).toMatch(/^🔴 Critical\n.*health factor 1.24, below 1.3/);
	await expectDays(n8n, channels, workflow, LIMIT);
});
