import js from '@eslint/js';
import { configs as community } from '@n8n/eslint-plugin-community-nodes';
import nodesBase from 'eslint-plugin-n8n-nodes-base';
import globals from 'globals';
import ts from 'typescript-eslint';

const shipped = ['credentials/**/*.ts', 'nodes/**/*.ts'];
const manifests = ['package.json', 'nodes/**/*.node.json'];

export default ts.config(
	{ ignores: ['dist'] },
	{
		files: ['**/*.js', '**/*.mjs'],
		extends: [js.configs.recommended],
		languageOptions: { globals: globals.node },
	},
	{ files: ['test/**/*.js'], languageOptions: { globals: globals.jest } },
	{
		files: shipped,
		extends: [js.configs.recommended, ts.configs.strict, community.recommended],
		rules: {
			'no-console': 'error',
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
	{ files: manifests, extends: [community.recommended], languageOptions: { parser: ts.parser } },
	{
		files: ['package.json'],
		rules: {
			// An install from a git URL builds dist only through `prepare`.
			'@n8n/community-nodes/no-forbidden-lifecycle-scripts': 'off',
			// The project has no public address to give.
			'@n8n/community-nodes/require-homepage': 'off',
		},
	},
);
