const { randomUUID } = require('node:crypto');
const { once } = require('node:events');
const { fire } = require('../../simulator/firing');
const { post, signedAlert } = require('../host/deliver');
const { chain, node, outputOf, urlOf } = require('../host/workflow');

/**
 * @typedef {import('../host/api').N8nApi} Api
 * @typedef {import('../host/workflow').Credentials} Credentials
 * @typedef {{ state: import('../../simulator/types').State }} Simulator
 */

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
	const workflow = await api.add(
		chain('Start-up check: chat', node('manualTrigger'), chat, message),
	);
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
	const workflow = await api.add(chain('Start-up check: alerts', trigger));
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
 * Uses a credential and workflows of its own, so that the user's edits make no difference.
 * @param {Api} api
 * @param {{ apiKey: string, baseUrl: string }} account
 */
async function tryOut(api, account) {
	const webhookSecret = randomUUID();
	const data = { ...account, webhookSecret };
	const credentials = await api.addCredential('chaosApi', data, 'Start-up check');
	try {
		for (const model of Object.keys(QUESTIONS)) await tryChat(api, credentials, model);
		console.log();
		await tryAlerts(api, credentials, webhookSecret);
	} finally {
		await api.call(`DELETE /credentials/${credentials.chaosApi.id}`);
	}
}

/** @type {(simulator: Simulator) => void} for the button on the stand-in's page */
const makeUpAlert = ({ state }) =>
	void fire(state, {
		id: 'made-up',
		alert: { alert_type: 'price_change', asset: 'BTC', condition: 'below', target_price: 80_000 },
		channels: { webhook: true },
	});

/**
 * The whole way, through the examples that are published. Only for the simulator.
 * @param {Api} api
 * @param {Credentials} credentials
 * @param {import('node:events').EventEmitter} channels
 */
async function trySubscription(api, { chaosApi }, channels) {
	const form = { asset: 'ETH', condition: 'below', targetPrice: '3,000' };
	const create = node('chaosAlertsSubscription', form, { credentials: { chaosApi } });
	const workflow = await api.add(
		chain('Start-up check: subscription', node('manualTrigger'), create),
	);
	console.log(
		'\nSubscribing to "ETH below 3,000". The simulator fires each new subscription once.',
	);
	console.log('Example 1 sends it through its Outbox.');
	const message = once(channels, 'message', { signal: AbortSignal.timeout(30_000) }).catch(() =>
		console.log('No message came. Publish example 1 to get one.'),
	);
	await api.run(workflow).finally(() => api.discard(workflow));
	await message;
}

module.exports = { makeUpAlert, tryOut, trySubscription };
