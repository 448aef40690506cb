// The same calls, as Chaos's SDK and as our nodes would be asked to make them.

const ID = 'recorded-id';
const URL = 'https://example.com/webhook';
const alert = { alert_type: 'price_change', asset: 'ETH', target_price: 3000, condition: 'below' };
const channels = { inApp: true, push: false, telegram: false, email: false, webhook: true };
const filters = { readState: 'unread', severity: ['warning', 'critical'], includeArchived: true };
const session = { user_id: 'user', session_id: 'session' };

/**
 * @typedef {object} Call
 * @property {import('../../nodes/shared/api/routes').RouteKey} key
 * @property {string} [method] the SDK's method, if it is not alerts.<key>
 * @property {(sdk: Record<string, unknown>) => unknown[]} [args]
 * @property {string} ours a resource and an operation, or a part of the package
 * @property {Record<string, unknown>} [form]
 */

/**
 * @param {string} constant
 * @param {string} model
 * @returns {Call}
 */
const chat = (constant, model) => ({
	key: 'chat.stream',
	method: 'chat.responses.create',
	args: (sdk) => [
		{
			model: sdk[constant] ?? constant,
			input: [{ type: 'message', role: 'user', content: 'Hello' }],
			metadata: session,
		},
	],
	ours: 'chat',
	form: { model, prompt: 'Hello', options: { userId: 'user', sessionId: 'session' } },
});

const byId = { args: () => [ID], form: { subscriptionId: ID, alertId: ID } };
const withUrl = { args: () => [URL], form: { url: URL } };

/** @type {Call[]} */
const CALLS = [
	chat('WALLET_MODEL', 'wallet'),
	chat('ASK_MODEL', 'ask'),
	{
		key: 'subscriptions.create',
		args: () => [{ alert, channels }],
		ours: 'subscription.create',
		form: { alertType: 'json', alertJson: alert },
	},
	{
		key: 'subscriptions.list',
		args: () => [{ limit: 50, offset: 0 }],
		ours: 'subscription.getAll',
	},
	{ key: 'subscriptions.get', ours: 'subscription.get', ...byId },
	{
		key: 'subscriptions.update',
		args: () => [ID, { channels }],
		ours: 'subscription.update',
		form: { subscriptionId: ID, channels },
	},
	{ key: 'subscriptions.delete', ours: 'subscription.delete', ...byId },
	{ key: 'contacts.get', ours: 'registration' },
	{ key: 'contacts.updateWebhook', ours: 'webhook.setUrl', ...withUrl },
	{ key: 'contacts.testWebhook', ours: 'webhook.test', ...withUrl },
	{ key: 'contacts.removeWebhook', ours: 'webhook.remove' },
	{
		key: 'inbox.list',
		args: () => [{ ...filters, limit: 50, offset: 0 }],
		ours: 'inbox.getAll',
		form: { filters },
	},
	{ key: 'inbox.unreadCount', ours: 'inbox.unreadCount' },
	{ key: 'inbox.markRead', ours: 'inbox.markRead', ...byId },
	{ key: 'templates.list', ours: 'template.getAll' },
];

module.exports = { CALLS, ID };
