import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import js from '@eslint/js';
import { configs as community } from '@n8n/eslint-plugin-community-nodes';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import nodesBase from 'eslint-plugin-n8n-nodes-base';
import globals from 'globals';
import ts from 'typescript-eslint';

const shipped = ['credentials/**/*.ts', 'nodes/**/*.ts'];
const manifests = ['package.json', 'nodes/**/*.node.json'];

/** Each folder of nodes/shared may import those after it, and the files beside them. */
const LAYERS = [
	'host',
	'store',
	'message',
	'tables',
	'chat',
	'secrets',
	'alerts',
	'api',
	'input',
].map((layer) => `nodes/shared/${layer}`);
const NODES = readdirSync('nodes')
	.filter((folder) => folder !== 'shared')
	.map((folder) => `nodes/${folder}`);

const importZones = [
	...NODES.map((node) => ({ target: `nodes/!(${basename(node)})/**`, from: node })),
	...LAYERS.slice(1).map((target, index) => ({ target, from: LAYERS.slice(0, index + 1) })),
	{ target: 'nodes/shared/*.ts', from: LAYERS },
	{ target: 'simulator', from: ['nodes', 'scripts', 'test'] },
	{ target: 'scripts', from: 'test' },
];

const INTERNALS = 'nodes/shared/host/internals';
const UNDOCUMENTED = [
	'__commitCursor|__emit|__emitError|getPollBudgetMs|getActivationMode',
	'additionalData|runExecutionData|getExecutionContext|getExecuteData|createDeferredPromise',
	'readRawBody|rawBody|credentialsDecrypted|isToolExecution|cloneWith|engineType',
].join('|');
const waysToInternals = [
	`Identifier[name=/^(${UNDOCUMENTED})$/]`,
	`Literal[value=/^(${UNDOCUMENTED})$/]`,
	// What the types hide can be reached only through a cast, or by a name that they do not check.
	'TSAsExpression[expression.name="context"]',
	'TSAsExpression[expression.type="ThisExpression"]',
	'CallExpression[callee.object.name="Reflect"][arguments.0.name="context"]',
	'MemberExpression[computed=true][object.name="item"][property.name=/_FIELD$/]',
].map((selector) => ({
	selector,
	message: `n8n does not document this. Reach it through ${INTERNALS}, with a check.`,
}));

export default ts.config(
	{ ignores: ['dist'] },
	{
		files: ['**/*.js', '**/*.mjs'],
		extends: [js.configs.recommended],
		languageOptions: { globals: globals.node },
	},
	{
		files: [...shipped, 'scripts/**/*.js', 'simulator/**/*.js'],
		plugins: { 'import-x': importX },
		settings: {
			'import-x/extensions': ['.ts', '.js'],
			'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.js'] })],
		},
		rules: {
			'import-x/no-cycle': ['error', { ignoreExternal: true, includeTypes: true }],
			'import-x/no-restricted-paths': ['error', { zones: importZones }],
		},
	},
	{ files: ['test/**/*.js'], languageOptions: { globals: globals.jest } },
	{
		files: shipped,
		extends: [js.configs.recommended, ts.configs.strict, community.recommended],
		rules: {
			// These serve n8n's verification, which takes only packages with a single action node.
			'@n8n/community-nodes/no-restricted-imports': 'off',
			'@n8n/community-nodes/no-restricted-globals': 'off',
			'no-console': 'error',
			'no-restricted-imports': [
				'error',
				{
					name: 'n8n-workflow',
					importNames: ['sleep'],
					message: 'Before n8n 2.34 it ignores its signal.',
				},
			],
			'@typescript-eslint/explicit-module-boundary-types': 'error',
		},
	},
	{
		files: ['nodes/**/*.ts'],
		plugins: { 'n8n-nodes-base': nodesBase },
		rules: {
			...nodesBase.configs.nodes.rules,
			// These two demand string literals, which the community rules forbid.
			'n8n-nodes-base/node-class-description-inputs-wrong-regular-node': 'off',
			'n8n-nodes-base/node-class-description-outputs-wrong': 'off',
		},
	},
	{
		files: shipped,
		ignores: [`${INTERNALS}/**`],
		rules: { 'no-restricted-syntax': ['error', ...waysToInternals] },
	},
	{ files: manifests, extends: [community.recommended], languageOptions: { parser: ts.parser } },
	{
		files: ['package.json'],
		rules: {
			// An install from a git URL builds dist only through `prepare`.
			'@n8n/community-nodes/no-forbidden-lifecycle-scripts': 'off',
			// Serves n8n's verification, which this package does not seek.
			'@n8n/community-nodes/no-runtime-dependencies': 'off',
			// The project has no public address to give.
			'@n8n/community-nodes/require-homepage': 'off',
		},
	},
);
