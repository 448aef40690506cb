const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { dependencies, n8n } = require('../../package.json');
const { installInto } = require('../../scripts/host/package');
const { ROOT } = require('../../scripts/host/run');
const { copyInstalledTo, packageIn } = require('../support/communityInstall');
const { newFolder } = require('../support/realN8n');

const linesOf = (command, ...args) =>
	execFileSync(command, args, { cwd: ROOT, encoding: 'utf8' }).trim().split('\n');

/** The checksum of each, by its path in the package. */
function builtFilesIn(userFolder) {
	const dist = path.join(packageIn(userFolder), 'dist');
	const checksumOf = (file) => createHash('sha256').update(fs.readFileSync(file)).digest('hex');
	return Object.fromEntries(
		fs
			.readdirSync(dist, { recursive: true })
			.filter((file) => fs.statSync(path.join(dist, file)).isFile())
			.map((file) => [`dist/${file}`, checksumOf(path.join(dist, file))]),
	);
}

test('the tarball holds only what n8n needs', () => {
	const files = linesOf('tar', '-tzf', process.env.CHAOS_TEST_TARBALL);
	const built =
		/^package\/dist\/((nodes|credentials)\/.*\.(js|node\.json)|nodes\/.*\/__schema__\/.*\.json|icons\/.*\.svg)$/;

	expect(files.filter((file) => !built.test(file)).sort()).toEqual([
		'package/LICENSE',
		'package/README.md',
		'package/package.json',
	]);
});

// test/e2e/communityInstall.test.js runs those files in n8n.
test('an install from a git URL builds the files of the tarball, and brings the libraries', () => {
	// A new repository, so that uncommitted work is what gets tested.
	const repository = newFolder();
	for (const file of linesOf('git', 'ls-files', '--cached', '--others', '--exclude-standard')) {
		if (fs.existsSync(path.join(ROOT, file)))
			fs.cpSync(path.join(ROOT, file), path.join(repository, file));
	}
	const git = (...args) =>
		linesOf(
			'git',
			'-C',
			repository,
			'-c',
			'user.name=Test',
			'-c',
			'user.email=test@example.com',
			...args,
		);
	git('init', '--quiet');
	git('add', '.');
	git('commit', '--quiet', '--no-gpg-sign', '--message=Snapshot');
	const [fromGit, fromTarball] = [newFolder(), newFolder()];

	installInto(`git+file://${repository}`, fromGit);

	copyInstalledTo(fromTarball);
	expect(builtFilesIn(fromGit)).toEqual(builtFilesIn(fromTarball));
	expect(builtFilesIn(fromGit)).toHaveProperty([n8n.nodes[0]]);
	const findLibraries = `${JSON.stringify(Object.keys(dependencies))}.forEach((name) => require.resolve(name))`;
	execFileSync(process.execPath, ['-e', findLibraries], { cwd: packageIn(fromGit) });
}, 900_000);
