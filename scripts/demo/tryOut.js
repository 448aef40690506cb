const { randomUUID } = require('node:crypto');
const { post, signedAlert } = require('../host/deliver');
const { chain, node, outputOf, urlOf } = require('../host/workflow');

/**
 * @typedef {import('../host/api').N8nApi} Api
 * @typedef {import('../host/workflow').Credentials} Credentials
 */

/** The name of the checks' credential, and how those of their workflows begin. */
const CHECK = 'Start-up check';

const CHECK_WORKFLOW = new RegExp(`^${CHECK}: (chat|alerts|subscription)$`);

/** A workflow that was saved later than this after it was made has been edited by a person. */
const LONGEST_CHECK_MS = 30_000;

/** @type {Record<string, import('n8n-workflow').INodeParameters & { prompt: string }>} */
const QUESTIONS = {
	Wallet: {
		prompt: 'What do I hold?',
		walletSource: 'list',
		walletList: `0x${'1'.repeat(40)}`,
	},
	Equity: {
		model: 'equity',
		prompt: 'How risky are my stocks?',
		stockSource: 'list',
		stockList: 'AAPL 10\nMSFT $5,000',
	},
};

/**
 * @param {Api} api
 * @param {Credentials} credentials
 * @param {string} model
 */
async function tryChat(api, credentials, model) {
	const chat = node('chaosChat', QUESTIONS[model], { credentials, typeVersion: 1.2 });
	const message = node('chaosMessage', { channel: 'plain' });
	const workflow = await api.add(chain(`${CHECK}: chat`, node('manualTrigger'), chat, message));
	console.log(`\nChat, ${model} model: "${QUESTIONS[model].prompt}"`);
	try {
		const execution = await api.run(workflow);
		const { error } = execution.data.resultData;
		if (error) console.log(`  Failed: ${error.message}. ${error.description ?? ''}`);
		for (const { type, data } of outputOf(execution, chat.name)) {
			console.log(`  item: ${type} ${JSON.stringify(data ?? '').slice(0, 100)}`);
		}
		for (const { text } of outputOf(execution, message.name)) {
			console.log(`As a message:\n${String(text).replace(/^/gm, '  | ')}`);
		}
	} finally {
		await api.discard(workflow);
	}
}

/**
 * @param {Api} api
 * @param {Credentials} credentials
 * @param {string} secret
 */
async function tryAlerts(api, credentials, secret) {
	const trigger = node('chaosWebhookTrigger', {}, { credentials });
	const workflow = await api.add(chain(`${CHECK}: alerts`, trigger));
	try {
		await api.publish(workflow);
		for (const [kind, key] of Object.entries({ Signed: secret, Forged: 'a guess' })) {
			const before = (await api.executions(workflow)).length;
			const { status } = await post(urlOf(api.url, trigger), signedAlert(key, { id: kind }));
			const [execution] = (await api.executions(workflow)).slice(before);
			const outcome = execution
				? `the workflow ran with "${outputOf(execution, trigger.name)[0]?.title}"`
				: 'no workflow ran';
			console.log(`${kind} sample alert: answered ${status}, and ${outcome}.`);
		}
	} finally {
		await api.discard(workflow);
	}
}

/**
 * Also what an earlier start left, if it was stopped in the middle of its checks.
 * @param {Api} api
 */
async function removeChecks(api) {
	const inUse = new Set();
	for (const workflow of await api.workflows()) {
		const { name, nodes, createdAt, updatedAt } = workflow;
		const isEdited = Date.parse(updatedAt) - Date.parse(createdAt) > LONGEST_CHECK_MS;
		if (CHECK_WORKFLOW.test(name) && !isEdited) await api.discard(workflow);
		else for (const { credentials } of nodes) inUse.add(credentials?.chaosApi?.id);
	}
	/** @type {Array<{ id: string, name: string }>} */
	const credentials = await api.call('GET /credentials');
	for (const { id, name } of credentials)
		if (name === CHECK && !inUse.has(id)) await api.call(`DELETE /credentials/${id}`);
}

/**
 * Uses a credential and workflows of its own, so that the user's edits make no difference.
 * It changes nothing in the account.
 * @param {Api} api
 * @param {{ apiKey: string, baseUrl: string }} account
 */
async function tryOut(api, account) {
	const webhookSecret = randomUUID();
	const data = { ...account, webhookSecret };
	const credentials = await api.addCredential('chaosApi', data, CHECK);
	try {
		for (const model of Object.keys(QUESTIONS)) await tryChat(api, credentials, model);
		console.log();
		await tryAlerts(api, credentials, webhookSecret);
	} finally {
		await removeChecks(api);
	}
}

module.exports = { tryOut };
