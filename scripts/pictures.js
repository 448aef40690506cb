// Makes the README's picture anew: docs/images/workflow.png. Needs Chromium.
// A test takes it, so that each run of the tests shows that it can still be made.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { ensureHost } = require('./host/install');
const { ensureDevDependencies } = require('./host/package');
const { ROOT, main, run } = require('./host/run');

const PICTURE = 'docs/images/workflow.png';

/** A message begins with an emoji, and Linux may have no font for it. */
function requireEmojiFont() {
	const { status, stdout } = spawnSync('fc-list', [':charset=1f534']);
	if (status === 0 && stdout.length === 0) {
		throw new Error('No font has emoji. On Debian: apt-get install fonts-noto-color-emoji');
	}
}

main(async () => {
	requireEmojiFont();
	ensureDevDependencies();
	await ensureHost();
	run(process.execPath, ['node_modules/jest/bin/jest.js', 'test/system/pictures.test.js']);
	fs.copyFileSync(path.join(ROOT, 'screenshots', path.basename(PICTURE)), path.join(ROOT, PICTURE));
	console.log(`Wrote ${PICTURE}`);
});
