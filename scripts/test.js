// Usage: node scripts/test.js <jest project>... [jest arguments]
const { ensureHost } = require('./host/install');
const { ensureDevDependencies } = require('./host/package');
const { main, run } = require('./host/run');

const FAST = ['unit', 'engine'];
const IN_REAL_N8N = ['e2e', 'system'];

main(async () => {
	const args = process.argv.slice(2);
	const projects = args.filter((arg) => [...FAST, ...IN_REAL_N8N].includes(arg));
	const forJest = args.filter((arg) => !projects.includes(arg));
	ensureDevDependencies();
	if (projects.some((project) => IN_REAL_N8N.includes(project))) {
		await ensureHost();
		if (projects.includes('system')) await ensureHost('oldest');
	}
	run(
		process.execPath,
		['node_modules/jest/bin/jest.js', ...forJest, '--selectProjects', ...projects],
		{
			stdio: 'inherit',
		},
	);
});
