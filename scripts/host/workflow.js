const { randomUUID } = require('node:crypto');

/**
 * @typedef {import('n8n-workflow').INode} Node
 * @typedef {import('n8n-workflow').INodeCredentials} Credentials
 * @typedef {object} Workflow
 * @property {string} name
 * @property {Node[]} nodes
 * @property {import('n8n-workflow').IConnections} connections
 * @property {import('n8n-workflow').IWorkflowSettings} settings
 */

/** @type {Record<string, number>} */
const VERSIONS = {
	chaosMessage: 1.2,
	chaosOutbox: 1.1,
	chaosWatch: 1.1,
	chaosWebhookTrigger: 1.5,
	code: 2,
	discord: 2,
	emailSend: 2.1,
	telegram: 1.2,
	graphql: 1.1,
	httpRequest: 4.2,
	if: 2.2,
	removeDuplicates: 2,
	respondToWebhook: 1.4,
	webhook: 2.1,
};

/**
 * @param {string} type one of ours or of n8n's base nodes, without the package's name
 * @param {import('n8n-workflow').INodeParameters} [parameters]
 * @param {Partial<Node>} [more]
 * @returns {Node}
 */
function node(type, parameters = {}, more = {}) {
	return {
		id: randomUUID(),
		name: type,
		type: `n8n-nodes-${type.startsWith('chaos') ? 'chaos' : 'base'}.${type}`,
		typeVersion: VERSIONS[type] ?? 1,
		position: [0, 0],
		...(/webhook/i.test(type) && { webhookId: randomUUID() }),
		parameters,
		...more,
	};
}

/**
 * A workflow whose nodes run one after another.
 * @param {string} name
 * @param {Node[]} nodes
 * @returns {Workflow}
 */
function chain(name, ...nodes) {
	const links = nodes
		.slice(1)
		.map((next, index) => [
			nodes[index].name,
			{ main: [[{ node: next.name, type: 'main', index: 0 }]] },
		]);
	return {
		name,
		nodes: nodes.map((each, index) => ({ ...each, position: [240 * index, 0] })),
		connections: Object.fromEntries(links),
		settings: { executionOrder: 'v1' },
	};
}

/**
 * The JSON of the items that left a node.
 * @param {{ data: import('n8n-workflow').IRunExecutionData }} execution
 * @param {string} name
 */
function outputOf({ data }, name, output = 0) {
	return (data.resultData.runData[name] ?? [])
		.flatMap((run) => run.data?.main[output] ?? [])
		.map(({ json }) => json);
}

/**
 * @param {string} base n8n's address
 * @param {Node} trigger
 * @param {'webhook' | 'webhook-test'} [kind]
 */
function urlOf(base, { webhookId, parameters }, kind = 'webhook') {
	return `${base}/${kind}/${parameters.path ?? `${webhookId}/webhook`}`;
}

module.exports = { node, chain, outputOf, urlOf };
