const assert = require('node:assert/strict');
const { randomBytes } = require('node:crypto');
const { setTimeout: sleep } = require('node:timers/promises');
const { startChannels } = require('../../simulator/channels');
const { startAlertmanager } = require('../host/alertmanager');
const { inParallel, post, signedAlert } = require('../host/deliver');
const { waitFor } = require('../host/server');
const { chain, node, urlOf } = require('../host/workflow');
const { interleave, printRatio, printRow, rounded, verdict } = require('./measure');

/**
 * @typedef {import('./measure').Bench} Bench
 * @typedef {Awaited<ReturnType<typeof startChannels>>} Chat
 * @typedef {(name: string, burst: string) => Promise<{ status?: number }>} Fire
 */

const AT_ONCE = 20;

/** @param {number} length */
const newNames = (length) => Array.from({ length }, () => `A${randomBytes(6).toString('hex')}`);

/**
 * @param {Chat} chat
 * @param {Fire} fire
 * @param {number} count
 * @returns {Promise<number>} milliseconds until the chat has heard of every alert
 */
async function timeToChat(chat, fire, count) {
	// Longer than the pace, so that the last round holds nothing back.
	await sleep(1200);
	chat.tries.length = 0;
	const [names, start] = [newNames(count), Date.now()];
	const replies = await inParallel(names, AT_ONCE, (name) => fire(name, names[0]));
	assert.deepEqual(new Set(replies.map(({ status }) => status)), new Set([200]));
	const heardAt = () =>
		names.map((name) => chat.tries.find(({ message }) => message.text.includes(name))?.at ?? NaN);
	await waitFor('every alert in the chat', () => heardAt().every(Boolean));
	assert.ok(chat.tries.every(({ refusal }) => !refusal));
	return Math.max(...heardAt()) - start;
}

/**
 * @param {Bench} bench
 * @param {Chat} chat
 * @param {import('../host/workflow').Node[]} nodes after the trigger
 */
async function publish({ n8n, api, credentials, secret }, chat, ...nodes) {
	const trigger = node('chaosWebhookTrigger', { options: { groupBursts: false } }, { credentials });
	const workflow = await api.add(chain('To the chat', trigger, ...nodes));
	await api.publish(workflow);
	/** @type {Fire} */
	const fire = (name) =>
		post(urlOf(n8n.url, trigger), signedAlert(secret, { id: name, title: name }));
	let lastId = '0';

	/** @returns {Promise<number>} alerts a second, until the last of their own executions has ended */
	async function intake() {
		lastId = (await api.list(workflow, ['success'])).results[0]?.id ?? lastId;
		const start = Date.now();
		if (nodes.length > 1) await timeToChat(chat, fire, 200);
		else await sleep(1200).then(() => inParallel(newNames(200), AT_ONCE, (name) => fire(name, '')));
		const own = (await api.executions(workflow, lastId)).filter(
			(each) => Object(each).mode === 'webhook',
		);
		assert.deepEqual(
			own.map(({ status }) => status),
			Array(200).fill('success'),
		);
		const end = Math.max(...own.map(({ stoppedAt }) => Date.parse(stoppedAt)));
		return 200_000 / (end - start - 1200);
	}
	return { workflow, fire, intake };
}

/**
 * At its quickest: no wait before a group's first message, and a second between later ones.
 * @param {string} url
 */
const alertmanagerConfig = (url) => ({
	route: { receiver: 'chat', group_by: ['burst'], group_wait: '0s', group_interval: '1s' },
	receivers: [
		{
			name: 'chat',
			telegram_configs: [
				{
					api_url: url,
					bot_token: 'stand-in',
					chat_id: 1,
					parse_mode: 'HTML',
					send_resolved: false,
					message: '{{ range .Alerts }}{{ .Labels.alertname }} {{ end }}',
				},
			],
		},
	],
});

/** @param {Bench} bench */
async function benchOutbox(bench) {
	const { n8n, api } = bench;
	const chat = await startChannels();
	const alertmanager = await startAlertmanager(n8n.launch.userFolder, alertmanagerConfig(chat.url));
	try {
		const credentials = await api.addCredential('telegramApi', chat.accounts.telegramApi);
		const telegram = () =>
			node('telegram', { chatId: '1', text: '={{ $json.text }}' }, { credentials });
		const outbox = await publish(bench, chat, node('chaosOutbox'), telegram());
		const message = await publish(bench, chat, node('chaosMessage'), telegram());
		const unsent = await publish(bench, chat, node('chaosMessage'));
		/** @type {Fire} */
		const theirs = (alertname, burst) => alertmanager.fire({ labels: { alertname, burst } });
		/** @type {(count: number, rounds?: number) => Promise<number[]>} */
		const times = (count, rounds) =>
			interleave(
				[outbox.fire, message.fire, theirs].map((fire) => () => timeToChat(chat, fire, count)),
				rounds,
			);

		const lone = await times(1, 21);
		const added = lone[0] - lone[1];
		const both = `${rounded(lone[0])} − ${rounded(lone[1])} = ${rounded(added)} ms`;
		printRow(
			'A lone alert to the chat: Outbox less Message',
			both,
			'',
			verdict(added, { atMost: 150 }, ' ms'),
		);
		printRatio('A lone alert to the chat: Outbox / Alertmanager', [lone[0], lone[2]], 'ms');
		const many = await times(200);
		printRatio('200 alerts to the chat: Outbox / Message', [many[0], many[1]], 'ms');
		printRatio('200 alerts to the chat: Outbox / Alertmanager', [many[0], many[2]], 'ms');
		const rates = await interleave([outbox.intake, message.intake, unsent.intake]);
		printRatio('Intake: Outbox / Message', [rates[0], rates[1]], 'a second', { atLeast: 0.9 });
		printRatio(
			'Intake: Outbox / Message with no node that sends',
			[rates[0], rates[2]],
			'a second',
		);

		const [{ id }] = (await api.list(outbox.workflow, ['success'])).results;
		await sleep(30_000);
		const { length } = await api.executions(outbox.workflow, id);
		printRow(
			'Executions of an idle Outbox in 30 s',
			String(length),
			'',
			verdict(length, { atMost: 0 }, ''),
		);
		await api.unpublish(outbox.workflow);
	} finally {
		await alertmanager.stop();
		await chat.close();
	}
}

module.exports = { benchOutbox };
