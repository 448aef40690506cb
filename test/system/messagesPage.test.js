// The script of the demo's page, in a browser and without n8n.
const path = require('node:path');
const { chromium } = require('playwright-core');
const { Buttons } = require('../../scripts/demo/buttons');
const { ROOT } = require('../../scripts/host/run');
const { newAlertsState } = require('../../simulator/alerts');
const { startChannels } = require('../../simulator/channels');
const { findProgram } = require('../support/programs');

const SCRIPT = '<img src="x" onerror="top.ran = true"><script>top.ran = true</script>';

let browser, channels;
afterAll(() => Promise.all([browser?.close(), channels?.close()]));

test('it shows new messages while one types, runs none of their scripts, and outlasts a restart', async () => {
	channels = await startChannels();
	const api = { workflows: async () => [] };
	const demo = new Buttons(api, { simulated: newAlertsState() }, channels.bot);
	channels.page.demo = demo;
	const executablePath = findProgram(['chromium', 'chromium-browser', 'google-chrome'], 'chromium');
	browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--no-proxy-server'] });
	const page = await browser.newPage();
	await page.goto(channels.url);
	const [team, shown] = [page.getByLabel('Team'), (text) => page.getByText(text).first().waitFor()];
	expect(await team.isVisible()).toBe(false);
	await page.locator('[name="sender"]').selectOption('Alertmanager');
	await team.fill('infra');

	const messages = [
		{ channel: 'Discord', text: `**Bold** ${SCRIPT}` },
		{ channel: 'Email', to: 'a@example.com', subject: 'A subject', text: '', html: SCRIPT },
	];
	channels.tries.push(...messages.map((message) => ({ at: Date.now(), message })));
	await shown('A subject');
	await page.getByRole('button', { name: 'Take the chat down' }).click();
	await shown('The chat is down');
	await page.screenshot({ path: path.join(ROOT, 'screenshots', 'messages-page.png') });

	expect(await page.locator('article').allInnerTexts()).toEqual(['A subject', `Bold ${SCRIPT}`]);
	expect([await team.inputValue(), await page.evaluate('window.ran')]).toEqual([
		'infra',
		undefined,
	]);

	await channels.close();
	await shown('The demo is not running');
	channels = await startChannels(channels.ports);
	channels.page.demo = demo;
	await shown('The chat is up');
	expect(await page.locator('article').count()).toBe(0);
});
