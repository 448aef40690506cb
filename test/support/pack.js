// Jest's global set-up for the projects that run a real n8n.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { hostPaths } = require('../../scripts/host/install');
const { pack } = require('../../scripts/host/package');
const { installAsCommunityNode } = require('./communityInstall');

module.exports = () => {
	if (!fs.existsSync(hostPaths().n8n)) {
		throw new Error('The pinned n8n is not installed. Run these tests with "npm test".');
	}
	const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'chaos-tests-'));
	process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
	process.env.CHAOS_TEST_FOLDER = folder;
	process.env.CHAOS_TEST_TARBALL = pack(folder);
	installAsCommunityNode(process.env.CHAOS_TEST_TARBALL);
};
