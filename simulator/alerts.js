// ASSUMED: every route here, and the reply shapes beyond the few fields that Chaos shows.
const { randomBytes } = require('node:crypto');
const sampleAlert = require('../examples/sample-alert.json');
const { demand, demandFields, findById } = require('./rejection');

/** @import { Body, Fields, State, Stored } from './types' */

const CHANNELS = { inApp: true, push: false, telegram: false, email: false, webhook: false };
/** @type {Record<string, Record<string, string>>} */
const ALERT_FIELDS = {
	price_change: { asset: 'string', target_price: 'number', condition: 'string' },
	volume: { asset: 'string', threshold_percent: 'number', time_window: 'string' },
	dormant_wallet: { wallet: 'string', dormant_days: 'number' },
	whale_watch: { chain: 'string', min_balance: 'number', profit_type: 'string' },
	token_transfer: { symbol: 'string', min_amount: 'number', chain: 'string' },
};
const PERCENT_FIELDS = { asset: 'string', change_percent: 'number', direction: 'string' };

/** @returns {import('./types').AlertsState} */
const newAlertsState = () => ({
	subscriptions: [],
	inbox: [{ ...sampleAlert }],
	contacts: { webhookUrl: null },
	webhookSecret: undefined,
	refusesLocalUrls: false,
	maxPageSize: 50,
});

/** @param {Fields} alert */
function checkAlert(alert) {
	demandFields(alert, { alert_type: 'string' });
	const isPercent = alert.alert_type === 'price_change' && 'change_percent' in alert;
	// The full set of types is unpublished, so an unknown one passes.
	demandFields(alert, isPercent ? PERCENT_FIELDS : (ALERT_FIELDS[String(alert.alert_type)] ?? {}));
}

/** @param {State} state */
function checkUrl(state, url = '') {
	demand(/^https?:\/\//.test(url), 'url must be a web address');
	const isLocal = /^(localhost|127\.)/.test(new URL(url).hostname);
	demand(!(isLocal && state.refusesLocalUrls), 'Private addresses are not allowed');
}

/**
 * @param {State} state
 * @param {Stored & Body} subscription
 * @param {Body} changes
 */
function change(state, subscription, { alert, channels, webhook }) {
	if (alert) checkAlert(alert);
	if (webhook) checkUrl(state, webhook.url);
	for (const [name, isOn] of Object.entries(channels ?? {})) {
		demand(name in CHANNELS && typeof isOn === 'boolean', `channels.${name} is invalid`);
	}
	if (alert) {
		const name = Object.values(alert).join(' ');
		Object.assign(subscription, { alert, alertType: alert.alert_type, name });
	}
	// The harsher reading: a switch that is left out goes back to its default.
	if (channels) subscription.channels = { ...CHANNELS, ...channels };
	if (webhook !== undefined) subscription.webhook = webhook;
	return subscription;
}

/**
 * @param {State} state
 * @param {string} field
 * @param {Stored[]} records
 * @param {URLSearchParams} query
 */
function page(state, field, records, query) {
	const offset = Number(query.get('offset') ?? 0);
	const end = offset + Math.min(Number(query.get('limit') ?? 50), state.maxPageSize);
	return { body: { [field]: records.slice(offset, end), hasMore: end < records.length } };
}

/**
 * @param {Stored} alert
 * @param {URLSearchParams} query
 */
function matches(alert, query) {
	/** @param {string} name */
	const allows = (name) => !query.has(name) || query.getAll(name).includes(String(alert[name]));
	return (
		allows('severity') &&
		allows('category') &&
		(query.get('readState') !== 'unread' || alert.readState === 'unread') &&
		(query.get('includeArchived') === 'true' || !alert.archived)
	);
}

/** @type {import('./types').Routes} */
const alertRoutes = {
	'POST /v1/alerts/subscriptions'({ state, body }) {
		demand(body.alert, 'alert is required');
		const id = `ua-${randomBytes(4).toString('hex')}`;
		const created = change(state, { id, status: 'active', channels: CHANNELS }, body);
		state.subscriptions.push(created);
		return { status: 201, body: created };
	},
	'GET /v1/alerts/subscriptions': ({ state, query }) =>
		page(state, 'subscriptions', state.subscriptions, query),
	'GET /v1/alerts/subscriptions/{id}': ({ state, ids: [id] }) => ({
		body: findById(state.subscriptions, id),
	}),
	'PUT /v1/alerts/subscriptions/{id}': ({ state, ids: [id], body }) => ({
		body: change(state, findById(state.subscriptions, id), body),
	}),
	'DELETE /v1/alerts/subscriptions/{id}'({ state, ids: [id] }) {
		state.subscriptions.splice(state.subscriptions.indexOf(findById(state.subscriptions, id)), 1);
		return { status: 204 };
	},

	// The harsher readings: the secret changes with every update, and cannot be read back.
	'GET /v1/alerts/contacts': ({ state }) => ({ body: state.contacts }),
	'PUT /v1/alerts/contacts/webhook'({ state, body }) {
		checkUrl(state, body.url);
		state.contacts.webhookUrl = String(body.url);
		state.webhookSecret = `simulated-${randomBytes(16).toString('hex')}`;
		return { body: { ...state.contacts, webhookSecret: state.webhookSecret } };
	},
	'DELETE /v1/alerts/contacts/webhook'({ state }) {
		state.contacts.webhookUrl = null;
		state.webhookSecret = undefined;
		return { status: 204 };
	},
	// What Chaos sends in this test is unpublished, so the simulator sends nothing.
	'POST /v1/alerts/contacts/webhook/test'({ state, body }) {
		checkUrl(state, body.url);
		return { body: { success: true } };
	},

	'GET /v1/alerts/inbox'({ state, query }) {
		demand(['all', 'unread', null].includes(query.get('readState')), 'readState is invalid');
		const alerts = state.inbox.filter((alert) => matches(alert, query));
		return page(state, 'events', alerts, query);
	},
	'GET /v1/alerts/inbox/unread-count': ({ state }) => ({
		body: { unreadCount: state.inbox.filter(({ readState }) => readState === 'unread').length },
	}),
	'POST /v1/alerts/inbox/{id}/read'({ state, ids: [id] }) {
		findById(state.inbox, id).readState = 'read';
		return { status: 204 };
	},
	'GET /v1/alerts/templates': () => ({
		body: { templates: Object.keys(ALERT_FIELDS).map((id) => ({ id, name: `Simulated ${id}` })) },
	}),
};

module.exports = { alertRoutes, newAlertsState };
