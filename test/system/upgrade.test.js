// Follows the manual's own commands. CHAOS_UPGRADE_FROM names a real earlier tarball to begin with.
const { execSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { version } = require('../../package.json');
const { signedAlert } = require('../../scripts/host/deliver');
const { deliveredIds } = require('../support/bursts');
const { RealN8n, newFolder } = require('../support/realN8n');

const n8n = new RealN8n();
afterAll(() => n8n.stop());

const manual = fs.readFileSync(require.resolve('../../docs/install.md'), 'utf8');
const commandsUnder = (heading) =>
	new RegExp(`## ${heading}\\n[^]*?\`\`\`sh\\n([^]*?)\`\`\``).exec(manual)[1];
const sh = (commands, cwd) =>
	execSync(`set -e\n${commands}`.replaceAll('~/', `${n8n.userFolder}/`), { cwd, encoding: 'utf8' });

const installed = (...rest) => path.join(n8n.userFolder, '.n8n/nodes/node_modules', ...rest);
const installedVersion = () =>
	JSON.parse(fs.readFileSync(installed('n8n-nodes-chaos/package.json'))).version;

/** As the first release's README had it, with the tarball deleted afterwards. */
function installEarlier() {
	const tarball = process.env.CHAOS_UPGRADE_FROM ?? process.env.CHAOS_TEST_TARBALL;
	const cwd = newFolder();
	sh(
		`tar -xzf ${tarball}; cd package; npm pkg set version=0.1.0; tar -czf ../old.tgz -C .. package`,
		cwd,
	);
	sh(
		'npm install --prefix ~/.n8n/nodes --legacy-peer-deps --no-package-lock ./old.tgz; rm old.tgz',
		cwd,
	);
}

test('an upgrade keeps the URL, the secret and the history, and removing leaves the workflow', async () => {
	await n8n.start({ install: installEarlier });
	const workflow = await n8n.publishTrigger({ registration: 'automatic' }, { typeVersion: 1.1 });
	const secret = n8n.chaos.state.webhookSecret;
	await workflow.send(signedAlert(secret, { id: 'before' }));
	await workflow.executions();

	const downloads = newFolder();
	fs.copyFileSync(
		process.env.CHAOS_TEST_TARBALL,
		path.join(downloads, `n8n-nodes-chaos-${version}.tgz`),
	);
	sh(commandsUnder('Without Docker'), downloads);
	fs.rmSync(downloads, { recursive: true });
	sh('cd ~/.n8n/nodes; rm -f package-lock.json node_modules/.package-lock.json; npm install');
	await n8n.restart();

	expect([installedVersion(), fs.existsSync(installed('n8n-workflow'))]).toEqual([version, false]);
	for (const id of ['before', 'after'])
		expect(await workflow.send(signedAlert(secret, { id }))).toBe(200);
	expect(await deliveredIds(workflow)).toEqual(['after', 'before']);
	expect(n8n.chaos.state).toMatchObject({
		webhookSecret: secret,
		contacts: { webhookUrl: workflow.url },
	});

	await n8n.api.unpublish(workflow);
	sh(commandsUnder('Removing'));
	await n8n.restart();

	expect(fs.existsSync(installed('n8n-nodes-chaos'))).toBe(false);
	expect((await n8n.api.get(workflow)).nodes).toEqual(workflow.nodes);
});
