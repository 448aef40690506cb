// Makes the README's picture, screenshots/workflow.png, of a real run in the editor.
const fs = require('node:fs');
const path = require('node:path');
const { readExample } = require('../../scripts/demo/examples');
const { ROOT } = require('../../scripts/host/run');
const { waitFor } = require('../../scripts/host/server');
const { fire } = require('../../simulator/firing');
const { useChannels } = require('../support/channels');
const { useEditor } = require('../support/editor');
const { useSharedN8n } = require('../support/realN8n');

const n8n = useSharedN8n();
const channels = useChannels(n8n);
const editor = useEditor(n8n);

/** Pixels of the file for each one on the screen. */
const SCALE = 2;

const SUCCEEDED = 'canvas-node-status-success';

const SUBSCRIPTION = {
	id: 'ua-1',
	alert: { asset: 'ETH', condition: 'below', target_price: 3000 },
};

async function useSharpScreen() {
	const storageState = await editor.page.context().storageState();
	const viewport = { width: 1300, height: 900 };
	editor.page = await editor.browser.newPage({ storageState, viewport, deviceScaleFactor: SCALE });
}

/** The nodes and their names, without the note above them. */
async function photographNodes() {
	const { page } = editor;
	await page.mouse.move(0, 0);
	const nodes = await editor
		.find('canvas-node')
		.filter({ has: editor.find(SUCCEEDED) })
		.all();
	const boxes = await Promise.all(nodes.map((each) => each.boundingBox()));
	boxes.sort((a, b) => a.x - b.x);
	expect(boxes).toHaveLength(3);
	const [{ x, y, height }, last] = [boxes[0], boxes.at(-1)];
	const clip = {
		x: x - 0.5 * height,
		y: y - 0.4 * height,
		width: last.x + last.width - x + 1.7 * height,
		height: 2.15 * height,
	};
	return await page.screenshot({ clip, animations: 'disabled' });
}

async function photographMessage() {
	await editor.page.setViewportSize({ width: 540, height: 900 });
	await editor.page.goto(channels.url);
	await editor.page.evaluate("document.body.style.cssText = 'font-family: Arial; max-width: none'");
	return await editor.page.locator('article').screenshot();
}

async function saveTogether(canvas, message) {
	const { page } = editor;
	const background = await page.evaluate('getComputedStyle(document.body).backgroundColor');
	const img = (png) => `<img srcset="data:image/png;base64,${png.toString('base64')} ${SCALE}x">`;
	await page.goto('about:blank');
	await page.setViewportSize({ width: 1400, height: 900 });
	await page.setContent(`<style>
		main { display: inline-grid; justify-items: center; background: ${background} }
		img + img { margin: 20px }
	</style><main>${img(canvas)}${img(message)}</main>`);
	const file = path.join(ROOT, 'screenshots', 'workflow.png');
	fs.mkdirSync(path.dirname(file), { recursive: true });
	await page.locator('main').screenshot({ path: file });
}

test('the phone alert runs in the editor, and its message arrives', async () => {
	await fire(n8n.chaos.state, SUBSCRIPTION);
	const credentials = { ...n8n.credentials, ...channels.credentials };
	const workflow = await n8n.api.add(readExample('8-alert-to-your-phone.json', credentials));
	await useSharpScreen();
	await editor.show(workflow);

	await editor.find('execute-workflow-button').click();
	const counts = editor.find('canvas-wrapper').getByText('1 item', { exact: true });
	await waitFor('an item to leave every node', async () => (await counts.count()) >= 3, 60);

	expect(channels.messages).toMatchObject([
		{ channel: 'Telegram', text: expect.stringContaining('ETH is below $3,000') },
	]);
	await editor.photograph('workflow-run');
	await saveTogether(await photographNodes(), await photographMessage());
});
