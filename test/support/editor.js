const fs = require('node:fs');
const path = require('node:path');
const { chromium } = require('playwright-core');
const { ROOT } = require('../../scripts/host/run');
const { findProgram } = require('./programs');

const SCREENSHOTS = path.join(ROOT, 'screenshots');

/** n8n's editor in a browser, signed in. */
class Editor {
	async open(n8n) {
		this.n8n = n8n;
		this.browser = await chromium.launch({
			executablePath: findProgram(['chromium', 'chromium-browser', 'google-chrome'], 'chromium'),
			args: ['--disable-gpu', '--disable-quic'],
		});
		const context = await this.browser.newContext({ viewport: { width: 1600, height: 800 } });
		const [name, value] = n8n.api.cookie.split('=');
		await context.addCookies([{ name, value, url: n8n.url }]);
		await context.route(
			(url) => url.hostname !== '127.0.0.1',
			(route) => route.abort(),
		);
		this.page = await context.newPage();
		this.page.setDefaultTimeout(60_000);
	}

	find(testId) {
		return this.page.locator(`[data-test-id="${testId}"]:visible`);
	}

	field(name) {
		return this.find(`parameter-input-${name}`);
	}

	async show(workflow) {
		await this.page.goto(`${this.n8n.url}/workflow/${workflow.id}`);
		await this.find('canvas-node').first().waitFor();
	}

	async openNode(workflow, name) {
		await this.show(workflow);
		await this.find('canvas-node')
			.and(this.page.locator(`[data-node-name="${name}"]`))
			.dblclick();
		await this.find('node-parameters').waitFor();
	}

	async choose(name, label) {
		await this.field(name).click();
		await this.page.getByRole('option', { name: label }).first().click();
	}

	/** From the open list of nodes. */
	async pick(name, action = 'Add to workflow') {
		await this.find('node-creator-search-bar').fill(name);
		await this.find('node-creator-item-name').getByText(name, { exact: true }).first().click();
		if (action) await this.page.getByText(action, { exact: true }).first().click();
		await this.find('node-parameters').waitFor();
	}

	async closeNode() {
		await this.find('ndv-close-button').click();
		await this.find('node-parameters').waitFor({ state: 'hidden' });
	}

	async addNext(name, action) {
		await this.closeNode();
		await this.find('canvas-handle-plus').click();
		await this.pick(name, action);
	}

	inputField(name) {
		return this.find('ndv-input-panel').locator(`[data-value="{{ $json.${name} }}"]`);
	}

	async dragTo(source, parameter) {
		await source.hover();
		await this.page.mouse.down();
		const { x, y, width, height } = await this.field(parameter).boundingBox();
		await this.page.mouse.move(x + width / 2, y + height / 2, { steps: 15 });
		await this.page.mouse.up();
	}

	/** Into a field that takes a column's name, and not its value. */
	async dragColumn(name, parameter) {
		await this.dragTo(this.find('ndv-input-panel').locator(`[data-name="${name}"]`), parameter);
		await this.page.waitForTimeout(1500);
	}

	async drag(name, parameter) {
		await this.dragTo(this.inputField(name), parameter);
		await this.find('node-parameters').getByText(`$json.${name}`).waitFor();
		// The editor stores a change a moment after it shows it.
		await this.page.waitForTimeout(1500);
	}

	execute() {
		return this.find('node-execute-button').first().click();
	}

	outputWith(text) {
		return this.find('output-panel').filter({ hasText: text }).innerText();
	}

	/** Saves screenshots/<name>.light.png and .dark.png, for a person to look at. */
	async photograph(name) {
		fs.mkdirSync(SCREENSHOTS, { recursive: true });
		await this.page.mouse.move(0, 0);
		for (const colorScheme of ['dark', 'light']) {
			await this.page.emulateMedia({ colorScheme });
			await this.page.waitForTimeout(400);
			const file = path.join(SCREENSHOTS, `${name}.${colorScheme}.png`);
			await this.page.screenshot({ path: file, animations: 'disabled' });
		}
	}
}

function useEditor(n8n) {
	const editor = new Editor();
	beforeAll(() => editor.open(n8n));
	afterAll(() => editor.browser?.close());
	return editor;
}

module.exports = { useEditor };
