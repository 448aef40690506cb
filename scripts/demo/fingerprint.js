const { createHash } = require('node:crypto');
const { AAVE_PATH } = require('../../simulator/aave');

/** @typedef {Partial<Record<'description' | 'pinData' | 'tags' | 'nodeGroups' | 'parentFolder', unknown>>} Extras */

/** Its port differs from demo to demo. */
const AAVE_URL = new RegExp(`http://127\\.0\\.0\\.1:\\d+${AAVE_PATH}`);

/** @type {(key: string, value: unknown) => unknown} */
const withSortedKeys = (_, value) =>
	value && typeof value === 'object' && !Array.isArray(value)
		? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
		: value;

/**
 * Differs after any edit to a workflow, and is the same in every demo before one. Demo folders and
 * earlierWorkflows.json hold its results, so it must not change.
 * @param {import('../host/workflow').Workflow & Extras} workflow
 * @param {import('../host/workflow').Credentials} ofDemo
 */
function fingerprintOf(workflow, ofDemo) {
	const { name, connections, settings, description, pinData, tags, nodeGroups, parentFolder } =
		workflow;
	const nodes = workflow.nodes.map((node) => ({
		...node,
		id: undefined,
		webhookId: undefined,
		credentials: Object.entries(node.credentials ?? {}).map(([type, { id }]) =>
			id === ofDemo[type]?.id ? type : id,
		),
	}));
	const extras = [description || '', pinData ?? {}, tags ?? [], nodeGroups ?? [], parentFolder];
	const text = JSON.stringify([name, nodes, connections, settings, extras], withSortedKeys);
	return createHash('sha256').update(text.replace(AAVE_URL, '')).digest('hex').slice(0, 16);
}

module.exports = { fingerprintOf };
