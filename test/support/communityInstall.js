// The package as n8n's Settings > Community Nodes installs it, which every real n8n of the tests runs.
const fs = require('node:fs');
const path = require('node:path');
const { npm, run } = require('../../scripts/host/run');

const packageIn = (userFolder) => path.join(userFolder, '.n8n/nodes/node_modules/n8n-nodes-chaos');

const template = () => path.join(process.env.CHAOS_TEST_FOLDER, 'installed');

/** The steps that follow n8n's download from npm. */
function installAsCommunityNode(tarball) {
	const cwd = template();
	fs.mkdirSync(cwd);
	run('tar', ['-xzf', tarball, '-C', cwd, '--strip-components=1']);
	const file = path.join(cwd, 'package.json');
	const manifest = JSON.parse(fs.readFileSync(file, 'utf8'));
	for (const kind of ['dev', 'peer', 'optional']) delete manifest[`${kind}Dependencies`];
	fs.writeFileSync(file, JSON.stringify(manifest));
	const flags = ['--bin-links=false', '--install-strategy=shallow', '--ignore-scripts=true'];
	npm(['install', ...flags, '--package-lock=false', '--prefer-offline'], {
		cwd,
		stdio: ['ignore', 'ignore', 2],
	});
}

function copyInstalledTo(userFolder) {
	fs.cpSync(template(), packageIn(userFolder), { recursive: true });
}

module.exports = { copyInstalledTo, installAsCommunityNode, packageIn };
