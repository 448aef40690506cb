// The limit for Chat's whole run: a node that only hands n8n the items, which it has in memory.
const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

const READY_MADE = 'n8n-nodes-bench.readyMade';

const SOURCE = `
const events = require('./events.json');
exports.ReadyMade = class {
	description = {
		displayName: 'Ready-Made', name: 'readyMade', group: [], version: 1, description: '',
		defaults: {}, inputs: ['main'], outputs: ['main'], properties: [],
	};
	async execute() {
		return [events.map((json) => ({ json, pairedItem: { item: 0 } }))];
	}
};`;

/**
 * @param {string} userFolder
 * @param {object[]} events
 */
function installReadyMade(userFolder, events) {
	const folder = path.join(userFolder, '.n8n', 'nodes', 'node_modules', 'n8n-nodes-bench');
	const sessionId = randomUUID();
	const files = {
		'package.json': JSON.stringify({
			name: 'n8n-nodes-bench',
			version: '1.0.0',
			n8n: { nodes: ['ReadyMade.node.js'] },
		}),
		'events.json': JSON.stringify(events.map((event) => ({ ...event, sessionId }))),
		'ReadyMade.node.js': SOURCE,
	};
	fs.mkdirSync(folder);
	for (const [name, content] of Object.entries(files))
		fs.writeFileSync(path.join(folder, name), content);
}

module.exports = { READY_MADE, installReadyMade };
