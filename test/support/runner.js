// Jest's runner for all projects. It keeps two cores busy with one n8n set-up at a time: files that
// restart or configure n8n take turns, then the others share one n8n and overlap their waits.
// The tests that need no n8n run beside them.
const fs = require('node:fs');
const { default: JestRunner } = require('jest-runner');
const { startSharedN8n } = require('./sharedN8n');

const IN_REAL_N8N = ['e2e', 'system'];

/** How many files use the shared n8n at once. A browser keeps a core busy by itself. */
const SHARING = { e2e: 4, system: 2 };

/** Slow files that start no n8n. */
const STARTS_NO_N8N = /\/(install|messagesPage|recordRoutes|store)\.test\.js$/;

const projectOf = ({ context }) => context.config.displayName.name;
const sharesN8n = ({ path }) => fs.readFileSync(path, 'utf8').includes('useSharedN8n(');

module.exports = class Runner {
	supportsEventEmitters = true;

	listeners = new Set();

	constructor(globalConfig, context) {
		Object.assign(this, { globalConfig, context });
	}

	on(...listener) {
		this.listeners.add(listener);
		return () => this.listeners.delete(listener);
	}

	async runTests(tests, watcher, options) {
		const run = async (files, maxWorkers, { serial = false } = {}) => {
			if (files.length === 0) return;
			const runner = new JestRunner({ ...this.globalConfig, maxWorkers }, this.context);
			for (const listener of this.listeners) runner.on(...listener);
			await runner.runTests(files, watcher, { serial });
		};
		const inN8n = tests.filter(
			(test) => IN_REAL_N8N.includes(projectOf(test)) && !STARTS_NO_N8N.test(test.path),
		);
		if (inN8n.length === 0) return await run(tests, this.globalConfig.maxWorkers, options);

		const runInN8n = async () => {
			const sharing = inN8n.filter(sharesN8n);
			const alone = inN8n.filter((test) => !sharing.includes(test));
			await run(alone, 1);
			if (sharing.length === 0) return;
			const n8n = await startSharedN8n();
			const atOnce = Math.min(sharing.length, ...sharing.map((test) => SHARING[projectOf(test)]));
			await run(sharing, atOnce).finally(() => n8n.stop('SIGKILL'));
		};
		const withoutN8n = tests.filter((test) => !inN8n.includes(test));
		await Promise.all([runInN8n(), run(withoutN8n, 1)]);
	}
};
