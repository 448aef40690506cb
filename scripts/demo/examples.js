const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../host/run');

const FOLDER = path.join(ROOT, 'examples');

const MY_CHAT = '1';

/** @type {Record<string, [credential: string, blanks?: Record<string, string>]>} */
const STAND_INS = {
	'n8n-nodes-base.telegram': ['telegramApi', { chatId: MY_CHAT }],
	'n8n-nodes-base.telegramTrigger': ['telegramApi'],
	'n8n-nodes-base.discord': ['discordWebhookApi'],
	'n8n-nodes-base.emailSend': [
		'smtp',
		{ fromEmail: 'n8n@example.com', toEmail: 'you@example.com' },
	],
};

/** Their addresses are fixed, so nothing can stand in for them. */
const TURNED_OFF = ['n8n-nodes-base.slack', 'n8n-nodes-base.googleSheets'];

const exampleFiles = () =>
	fs
		.readdirSync(FOLDER)
		.filter((file) => /^\d+-.*\.json$/.test(file))
		.sort((a, b) => parseInt(a) - parseInt(b));

/**
 * @param {import('../host/workflow').Node} node
 * @returns {(typeof STAND_INS)[string] | undefined}
 */
function needsOf({ type, parameters }) {
	if (!/^n8n-nodes-chaos\.(?!chaosMessage|chaosOutbox|chaosWatch)/.test(type))
		return STAND_INS[type];
	return [(parameters.sender ?? 'chaos') === 'chaos' ? 'chaosApi' : 'chaosSenderSecretApi'];
}

/**
 * An example as it stands once a user has imported it and filled it in.
 * @param {string} file
 * @param {import('../host/workflow').Credentials} credentials one of each type
 * @param {string} aaveUrl of its stand-in, so that Aave itself is never called
 */
function readExample(file, credentials, folder = FOLDER, aaveUrl = 'http://127.0.0.1:1') {
	/** @type {import('../host/workflow').Workflow} */
	const workflow = JSON.parse(fs.readFileSync(path.join(folder, file), 'utf8'));
	for (const node of workflow.nodes) {
		const [type, blanks] = needsOf(node) ?? [];
		if (type) node.credentials = { [type]: credentials[type] };
		for (const [name, value] of Object.entries(blanks ?? {})) node.parameters[name] ||= value;
		if (node.name === 'Only My Chat') {
			const filter = /** @type {import('n8n-workflow').FilterValue} */ (node.parameters.conditions);
			filter.conditions[0].rightValue = MY_CHAT;
		}
		if (node.type === 'n8n-nodes-base.graphql') node.parameters.endpoint = aaveUrl;
		if (TURNED_OFF.includes(node.type)) node.disabled = true;
		if (/(Webhook|chat|telegram)Trigger$/.test(node.type)) node.webhookId = randomUUID();
	}
	return workflow;
}

module.exports = { exampleFiles, readExample };
