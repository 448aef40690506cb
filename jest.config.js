const project = (name, settings = {}) => ({
	displayName: name,
	testMatch: [`<rootDir>/test/${name}/**/*.test.js`],
	runner: '<rootDir>/test/support/runner.js',
	// Looking these up in jest's sandbox takes most of the property tests' time otherwise.
	sandboxInjectedGlobals: ['Array', 'JSON', 'Math', 'Number', 'Object', 'String'],
	transform: { '\\.ts$': 'ts-jest' },
	modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/scripts/host/pinned/'],
	...settings,
});

const inRealN8n = { globalSetup: '<rootDir>/test/support/pack.js' };

module.exports = {
	testTimeout: 300_000,
	projects: [
		project('unit'),
		project('engine'),
		project('e2e', inRealN8n),
		project('system', inRealN8n),
	],
};
