// Made-up alerts, for the demo. ASSUMED: that the inbox lists the newest first.
const { createHmac, randomBytes } = require('node:crypto');

/** @import { Body, State, Stored } from './types' */

/** @param {Stored & Body} subscription */
function whatHappened({ alert = {}, name }) {
	const { asset, condition, target_price: target, direction, change_percent: percent } = alert;
	if (typeof target === 'number') return `${asset} is ${condition} $${target.toLocaleString('en')}`;
	return typeof percent === 'number' ? `${asset} is ${direction} ${percent}%` : name;
}

/**
 * @param {Stored & Body} subscription
 * @param {string} [severity]
 * @returns {Stored}
 */
function madeUpAlert(subscription, severity) {
	const { id, alert = {} } = subscription;
	const { condition, target_price: target, chain = 'ethereum' } = alert;
	const isPrice = typeof target === 'number';
	const price = Number(target) * (condition === 'below' ? 0.98 : 1.02);
	const dataPoints = isPrice
		? [
				{ label: 'Current Price', value: String(Number(price.toPrecision(6))), unit: 'USD' },
				{ label: 'Threshold', value: String(target), unit: 'USD' },
			]
		: [];
	const now = new Date().toISOString();
	return {
		id: `ta-${randomBytes(6).toString('hex')}`,
		subscriptionId: id,
		alert,
		chain,
		severity: severity ?? (condition === 'below' ? 'critical' : 'warning'),
		title: `Made up: ${whatHappened(subscription)}`,
		summary: 'The simulator made this alert up. It says nothing about any market.',
		evidence: { dataPoints, chartData: null, sourceLinks: null },
		readState: 'unread',
		archived: false,
		triggeredAt: now,
		createdAt: now,
	};
}

/**
 * Gives the status of the reply, if one came.
 * @param {Stored} alert
 * @param {{ url?: string | null, secret?: string }} webhook
 */
async function deliver(alert, { url, secret }) {
	// A made-up alert never leaves this machine.
	if (!url || !['127.0.0.1', 'localhost'].includes(new URL(url).hostname)) return undefined;
	const body = JSON.stringify(alert);
	const signature = createHmac('sha256', secret ?? '')
		.update(body)
		.digest('hex');
	const headers = { 'Content-Type': 'application/json', 'X-Chaos-Signature': signature };
	const request = fetch(url, { method: 'POST', headers, body, redirect: 'error' });
	return (await request.catch(() => undefined))?.status;
}

/**
 * @param {State} state
 * @param {Stored & Body} subscription
 * @returns {Parameters<typeof deliver>[1]}
 */
function webhookOf(state, { webhook, channels }) {
	const ofAccount = { url: state.contacts.webhookUrl, secret: state.webhookSecret };
	return webhook ?? (channels?.webhook ? ofAccount : {});
}

/**
 * Delivers an alert if the subscription asks for that. As with Chaos, it is in the inbox either way.
 * @param {State} state
 * @param {Stored & Body} subscription
 */
function fire(state, subscription, alert = madeUpAlert(subscription)) {
	state.inbox.unshift(alert);
	return deliver(alert, webhookOf(state, subscription));
}

module.exports = { deliver, fire, madeUpAlert, webhookOf };
