const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../host/run');

const FOLDER = path.join(ROOT, 'examples');

const exampleFiles = () => fs.readdirSync(FOLDER).filter((file) => /^\d+-.*\.json$/.test(file));

/**
 * An example as it stands once a user has imported it and chosen the credentials.
 * @param {string} file
 * @param {import('../host/workflow').Credentials} credentials one of each of our two types
 */
function readExample(file, credentials, folder = FOLDER) {
	/** @type {import('../host/workflow').Workflow} */
	const workflow = JSON.parse(fs.readFileSync(path.join(folder, file), 'utf8'));
	for (const node of workflow.nodes) {
		const type =
			(node.parameters.sender ?? 'chaos') === 'chaos' ? 'chaosApi' : 'chaosSenderSecretApi';
		if (node.type.startsWith('n8n-nodes-chaos.')) node.credentials = { [type]: credentials[type] };
		if (/(Webhook|chat)Trigger$/.test(node.type)) node.webhookId = randomUUID();
	}
	return workflow;
}

module.exports = { exampleFiles, readExample };
