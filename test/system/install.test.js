const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { signedAlert } = require('../../scripts/host/deliver');
const { ROOT } = require('../../scripts/host/run');
const { RealN8n, SECRET, newFolder } = require('../support/realN8n');

const linesOf = (command, ...args) =>
	execFileSync(command, args, { cwd: ROOT, encoding: 'utf8' }).trim().split('\n');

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

test('the package builds and runs when installed from a git URL', async () => {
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
	const n8n = new RealN8n();
	try {
		await n8n.start({ source: `git+file://${repository}` });
		const workflow = await n8n.publishTrigger();

		expect(await workflow.send(signedAlert(SECRET))).toBe(200);
		expect(await workflow.delivered()).toHaveLength(1);
		expect((await n8n.run('chaosChat', { prompt: 'Hi', output: 'answer' })).items).toHaveLength(1);
	} finally {
		await n8n.stop();
	}
}, 900_000);
