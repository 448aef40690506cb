// Lets the Messages page show something from the first minute. It takes nothing that a user's
// workflow needs: not the account's URL, not an alert of the inbox, and not the bot's one webhook.
const { chain, node } = require('../host/workflow');

/** @import { Credentials, Workflow } from '../host/workflow' */

/** What it goes by in the demo's state, as an example goes by its file. */
const OWN_WORKFLOW = 'own workflow';

const ABOUT = `## Behind the Messages page
When none of your published workflows listens, that page hands its alerts and questions to this one. Its messages go to the chat @demo.

**Notice a Revoked Key** looks every ten seconds, and the Outbox speaks up after half a minute. Its filter lets no alert through, so it repeats none of your messages.`;

/** n8n refuses a poll time that is due more than once a minute, but takes any number of them. */
const EVERY_TEN_SECONDS = [0, 10, 20, 30, 40, 50].map((second) => ({
	mode: 'custom',
	cronExpression: `${second} * * * * *`,
}));

/** @type {(name: string, type: string, parameters: import('n8n-workflow').INodeParameters, more?: Partial<import('../host/workflow').Node>) => import('../host/workflow').Node} */
const named = (name, type, parameters, more) =>
	node(type, parameters, { name, id: name.toLowerCase().replaceAll(' ', '-'), ...more });

/** @param {Credentials} credentials */
function sourcesOfAlerts({ chaosApi, chaosSenderSecretApi }) {
	const triggers = ['Chaos', 'Alertmanager', 'Seenty'].map((label) =>
		named(
			`From ${label}`,
			'chaosWebhookTrigger',
			{ sender: label.toLowerCase(), output: 'normalized' },
			{ credentials: label === 'Chaos' ? { chaosApi } : { chaosSenderSecretApi } },
		),
	);
	const form = { pollTimes: { item: EVERY_TEN_SECONDS }, filters: { subscriptionIds: 'none' } };
	const credentials = { chaosApi };
	return [...triggers, named('Notice a Revoked Key', 'chaosInboxTrigger', form, { credentials })];
}

/**
 * @param {Credentials} credentials
 * @returns {Workflow}
 */
function ownWorkflow(credentials) {
	const { chaosApi, telegramApi } = credentials;
	const toTelegram = (/** @type {string} */ name) =>
		named(
			name,
			'telegram',
			{
				chatId: '@demo',
				text: '={{ $json.text }}',
				additionalFields: { appendAttribution: false },
			},
			{ credentials: { telegramApi } },
		);
	const outbox = named('Outbox', 'chaosOutbox', { options: { silenceMinutes: 0.5 } });
	const sendAlert = toTelegram('Send the Alert');
	const rowsOfAlerts = sourcesOfAlerts(credentials).map((source) => [source, outbox, sendAlert]);
	const question = {
		prompt: '={{ $json.body.text }}',
		walletSource: 'list',
		walletList: `0x${'1'.repeat(40)}`,
		output: 'answer',
	};
	const rowOfQuestions = [
		named('A Question', 'webhook', { httpMethod: 'POST', path: 'demo-question' }),
		named('Ask Chaos', 'chaosChat', question, {
			typeVersion: 1.2,
			credentials: { chaosApi },
			onError: 'continueRegularOutput',
		}),
		named('Write the Answer', 'chaosMessage', {}),
		toTelegram('Send the Answer'),
	];
	const rows = [...rowsOfAlerts, rowOfQuestions].map((row) => chain('', ...row));
	/** @type {Workflow['nodes']} */
	const placed = rows.flatMap(({ nodes }, index) =>
		nodes.map((each) => ({ ...each, position: [each.position[0], 192 * index] })),
	);
	const note = { content: ABOUT, width: 840, height: 160 };
	return {
		...chain('Demo. Behind the Messages page'),
		nodes: [
			...placed.filter(({ id }, index) => placed.findIndex((each) => each.id === id) === index),
			named('About', 'stickyNote', note, { position: [0, -208] }),
		],
		connections: Object.assign({}, ...rows.map(({ connections }) => connections)),
	};
}

module.exports = { OWN_WORKFLOW, ownWorkflow };
