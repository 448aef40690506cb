// Subscriptions from a pasted list, step by step in the editor.
const { useEditor } = require('../support/editor');
const { useSharedN8n } = require('../support/realN8n');

const n8n = useSharedN8n({ ownUser: true });
const editor = useEditor(n8n);
const watched = () => n8n.chaos.state.subscriptions.map(({ name }) => name);

async function typeAndRun(name, text, awaited) {
	await editor.field(name).locator('input, textarea').last().fill(text);
	await editor.page.keyboard.press('Tab');
	// The editor stores a change a moment after it shows it.
	await editor.page.waitForTimeout(500);
	await editor.execute();
	return await editor.outputWith(awaited);
}

test('a pasted list is extended, and one of its prices changed', async () => {
	const list = 'ETH below 3,000\nBTC above 150k';
	await editor.page.goto(`${n8n.url}/workflow/new`);
	await editor.page.getByText('Add first step').locator('..').locator('button').first().click();
	await editor.pick('Alerts Subscription', 'Create a subscription');
	await editor.choose('alertSource', 'List');
	await editor.photograph('subscriptions-empty');
	await typeAndRun('alertList', list, '2 items');

	await typeAndRun('alertList', `${list}\nSOL hits 250`, "line 3' does not say which way");
	await editor.photograph('subscriptions-refused');
	const output = await typeAndRun('alertList', `${list}\nSOL above 250`, '3 items');
	await editor.photograph('subscriptions-extended');
	expect(output).toMatch(
		/ETH below 3000\s+true[^]*BTC above 150000\s+true[^]*SOL above 250\s+false/,
	);

	await editor.choose('operation', 'Update');
	await editor.find('rlc-input').click();
	await editor.find('rlc-item').filter({ hasText: 'ETH' }).click();
	await editor.page.getByPlaceholder('Add Alert Field').click();
	await editor.page.getByRole('option', { name: 'Target Price' }).click();
	await typeAndRun('targetPrice', '2,800', '2800');
	await editor.photograph('subscriptions-updated');

	expect(watched()).toEqual([
		'price_change ETH below 2800',
		'price_change BTC above 150000',
		'price_change SOL above 250',
	]);
});
