// Made-up alerts, for the demo. ASSUMED: that the inbox lists the newest first.
const { createHmac, randomBytes } = require('node:crypto');

/** @import { Body, State, Stored } from './types' */

/**
 * @param {Stored & Body} subscription
 * @returns {Stored}
 */
function madeUpAlert({ id, alert = {}, name }) {
	const { asset, condition, target_price: target, chain = 'ethereum' } = alert;
	const isPrice = typeof target === 'number';
	const what = isPrice ? `${asset} is ${condition} $${target.toLocaleString('en')}` : name;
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
		severity: condition === 'below' ? 'critical' : 'warning',
		title: `Made up: ${what}`,
		summary: 'The simulator made this alert up. It says nothing about any market.',
		evidence: { dataPoints, chartData: null, sourceLinks: null },
		readState: 'unread',
		archived: false,
		triggeredAt: now,
		createdAt: now,
	};
}

/**
 * Puts an alert in the inbox, and delivers it if the subscription asks for that.
 * @param {State} state
 * @param {Stored & Body} subscription
 */
async function fire(state, subscription) {
	const alert = madeUpAlert(subscription);
	state.inbox.unshift(alert);
	const ofAccount = { url: state.contacts.webhookUrl, secret: state.webhookSecret };
	const { url, secret } = subscription.webhook ?? (subscription.channels?.webhook ? ofAccount : {});
	// A made-up alert never leaves this machine.
	if (!url || !['127.0.0.1', 'localhost'].includes(new URL(url).hostname)) return;
	const body = JSON.stringify(alert);
	const signature = createHmac('sha256', secret ?? '')
		.update(body)
		.digest('hex');
	const headers = { 'Content-Type': 'application/json', 'X-Chaos-Signature': signature };
	// As with Chaos, an alert that cannot be delivered is still in the inbox.
	await fetch(url, { method: 'POST', headers, body, redirect: 'error' }).catch(() => undefined);
}

module.exports = { fire };
