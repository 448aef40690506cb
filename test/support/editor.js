const fs = require('node:fs');
const path = require('node:path');
const { chromium } = require('playwright-core');
const { ROOT } = require('../../scripts/host/run');
const { waitFor } = require('../../scripts/host/server');
const { findProgram } = require('./programs');

const SCREENSHOTS = path.join(ROOT, 'screenshots');
const THEME = process.env.N8N_CHAOS_THEME ?? 'light';

/** The editor stores a change a moment after it shows it. */
const STORING_MS = 1500;

/** Playwright's own routing would do this too, but it turns the browser's cache off. */
const ONLY_LOOPBACK = [
	'--no-proxy-server',
	'--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** n8n's editor in a browser, signed in. */
class Editor {
	async open(n8n) {
		this.n8n = n8n;
		this.browser = await chromium.launch({
			executablePath: findProgram(['chromium', 'chromium-browser', 'google-chrome'], 'chromium'),
			args: ['--disable-gpu', '--disable-quic', ...ONLY_LOOPBACK],
		});
		const context = await this.browser.newContext({
			viewport: { width: 1600, height: 800 },
			colorScheme: THEME,
		});
		const [name, value] = n8n.api.cookie.split('=');
		await context.addCookies([{ name, value, url: n8n.url }]);
		this.page = await context.newPage();
		this.page.setDefaultTimeout(60_000);
	}

	find(testId) {
		return this.page.locator(`[data-test-id="${testId}"]:visible`);
	}

	field(name) {
		return this.find(`parameter-input-${name}`);
	}

	/** Moves within the editor where it can, which takes a fraction of a page load. */
	async visit(address) {
		if (await this.#closeWorkflow()) await this.#route(address);
		else await this.page.goto(this.n8n.url + address);
	}

	/** Goes to a page without a canvas, so that nothing of the last workflow is left to be found. */
	async #closeWorkflow() {
		const canvas = this.page.locator('[data-test-id="canvas-wrapper"]');
		if ((await canvas.count()) === 0) return false;
		const isSaved = (app) =>
			!app.__vue_app__.config.globalProperties.$pinia._s.get('ui').stateIsDirty;
		try {
			// A save that ends later would take the editor back to its workflow.
			await waitFor('the save', () => this.page.locator('#app').evaluate(isSaved), 5);
			await this.#route('/settings/personal');
			await canvas.waitFor({ state: 'detached', timeout: 5000 });
			return true;
		} catch {
			return false;
		}
	}

	#route(address) {
		const push = (app, to) => void app.__vue_app__.config.globalProperties.$router.push(to);
		return this.page.locator('#app').evaluate(push, address);
	}

	/** Closes any dialog, and lets others change the workflow that was open. */
	leave() {
		return this.page.goto('about:blank');
	}

	async show(workflow) {
		await this.visit(`/workflow/${workflow.id}`);
		await this.find('canvas-node').first().waitFor();
	}

	async begin(trigger, action) {
		await this.visit('/workflow/new');
		await this.page.getByText('Add first step').locator('..').locator('button').first().click();
		await this.pick(trigger, action);
	}

	async toggle(name) {
		await this.field(name).getByRole('switch').locator('..').click();
	}

	async addOption(label) {
		await this.find('collection-parameter-add').last().click();
		await this.page.getByRole('option', { name: label }).click();
	}

	async type(name, text) {
		await this.field(name).locator('input, textarea').last().fill(text);
		await this.page.keyboard.press('Tab');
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
		if (action) await this.find('node-creator').getByText(action, { exact: true }).first().click();
		await this.find('node-parameters').waitFor();
	}

	async closeNode() {
		await this.find('ndv-close-button').click();
		await this.find('node-parameters').waitFor({ state: 'hidden' });
	}

	/** At the topmost output that leads nowhere yet, or with `isLower` at the lowest. */
	async addNext(name, action, isLower = false, output = { hasNotText: 'Not Delivered' }) {
		await this.closeNode();
		await this.find('zoom-to-fit').click();
		const outputs = this.page.locator('.vue-flow__handle', output);
		const ends = await outputs.locator('[data-test-id="canvas-handle-plus"]:visible').all();
		const heights = await Promise.all(ends.map(async (end) => (await end.boundingBox()).y));
		await ends[heights.indexOf((isLower ? Math.max : Math.min)(...heights))].click();
		await this.pick(name, action);
	}

	/** Fills in the last condition of an If or a Filter, about a field of its input. */
	async setCondition(name, { operator, value }) {
		await this.drag(name, 'left');
		if (operator) {
			await this.find('filter-operator-select').last().click();
			await this.page.getByRole('menuitem', { name: 'String' }).hover();
			await this.page.getByRole('menu').getByText(operator, { exact: true }).click();
		}
		if (value) await this.type('right', value);
		await this.page.waitForTimeout(STORING_MS);
	}

	async setTimezone(city) {
		await this.find('workflow-menu').click();
		await this.find('workflow-menu-item-settings').click();
		await this.find('workflow-settings-timezone').locator('input').click();
		await this.page.keyboard.type(city);
		await this.page.getByRole('option', { name: city }).click();
		await this.page.getByRole('button', { name: 'Save', exact: true }).click();
		await this.find('workflow-settings-dialog').waitFor({ state: 'hidden' });
	}

	/** Presses Publish, and gives the workflow once it runs. */
	async publish() {
		await this.find('workflow-open-publish-modal-button').click();
		await this.find('workflow-publish-button').click();
		await this.page.getByRole('button', { name: 'Got it' }).click();
		const [, id] = /workflow\/(\w+)/.exec(this.page.url());
		const statusOf = () => this.n8n.api.call(`GET /workflows/${id}/publication-status`);
		await waitFor('the publication', async () => (await statusOf()).status === 'published');
		return await this.n8n.api.get({ id });
	}

	inputField(name) {
		return this.find('ndv-input-panel').locator(`[data-value="{{ $json.${name} }}"]`);
	}

	async dragTo(source, parameter) {
		await source.hover();
		await this.page.mouse.down();
		const { x, y, width, height } = await this.field(parameter).last().boundingBox();
		await this.page.mouse.move(x + width / 2, y + height / 2, { steps: 15 });
		await this.page.mouse.up();
	}

	/** Into a field that takes a column's name, and not its value. */
	async dragColumn(name, parameter) {
		await this.dragTo(this.find('ndv-input-panel').locator(`[data-name="${name}"]`), parameter);
		await this.page.waitForTimeout(STORING_MS);
	}

	async drag(name, parameter) {
		await this.dragTo(this.inputField(name), parameter);
		await this.field(parameter).last().getByText(`$json.${name}`).waitFor();
		await this.page.waitForTimeout(STORING_MS);
		// The preview of the result would cover the next field.
		await this.find('tab-params').click();
	}

	execute() {
		return this.find('node-execute-button').first().click();
	}

	outputWith(text) {
		return this.find('output-panel').filter({ hasText: text }).innerText();
	}

	/** Saves screenshots/<name>.<theme>.png, for a person to look at. */
	async photograph(name) {
		fs.mkdirSync(SCREENSHOTS, { recursive: true });
		await this.page.mouse.move(0, 0);
		await this.page.waitForTimeout(400);
		const file = path.join(SCREENSHOTS, `${name}.${THEME}.png`);
		await this.page.screenshot({ path: file, animations: 'disabled' });
	}
}

function useEditor(n8n) {
	const editor = new Editor();
	beforeAll(() => editor.open(n8n));
	afterAll(() => editor.browser?.close());
	return editor;
}

module.exports = { useEditor };
