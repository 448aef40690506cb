// A folder from before the demo recorded what it adds.
const { isDeepStrictEqual } = require('node:util');
const EARLIER_WORKFLOWS = require('./earlierWorkflows.json');
const { fingerprintOf } = require('./fingerprint');

/** @import { Added, State } from './state' */

/** The demo published a workflow as soon as it had added it. No person is that quick. */
const AT_ONCE_MS = 10_000;

/** @param {import('../host/api').Saved} workflow */
function wasPublishedByDemo({ createdAt, activeVersion }) {
	const events = activeVersion?.workflowPublishHistory ?? [];
	return (
		events.length === 1 && Date.parse(events[0].createdAt) - Date.parse(createdAt) < AT_ONCE_MS
	);
}

/**
 * The workflows that are still exactly as such a demo added them.
 * @param {import('../host/api').Saved[]} workflows
 * @param {import('../host/workflow').Credentials} credentials
 * @returns {Added[]}
 */
function recognizeEarlier(workflows, credentials) {
	return workflows.flatMap((workflow) => {
		const fingerprint = fingerprintOf(workflow, credentials);
		const [source] =
			Object.entries(EARLIER_WORKFLOWS).find(([, known]) => known.includes(fingerprint)) ?? [];
		const publishedVersion = wasPublishedByDemo(workflow) ? workflow.activeVersionId : null;
		return source ? [{ id: workflow.id, source, fingerprint, publishedVersion }] : [];
	});
}

/** What its check subscribed to at every start. */
const OF_CHECK = {
	alert: { alert_type: 'price_change', asset: 'ETH', condition: 'below', target_price: 3000 },
	channels: { inApp: true, push: false, telegram: false, email: false, webhook: true },
};

/**
 * Removes those subscriptions with their alerts, and notes that the others have fired.
 * @param {State} state
 */
function tidyEarlierAccount(state) {
	const { simulated } = state;
	if (state.fired || !simulated) return;
	const leftovers = simulated.subscriptions
		.filter(
			({ alert, channels, webhook }) =>
				!webhook && isDeepStrictEqual({ alert, channels }, OF_CHECK),
		)
		.map(({ id }) => id);
	simulated.subscriptions = simulated.subscriptions.filter(({ id }) => !leftovers.includes(id));
	simulated.inbox = simulated.inbox.filter(
		({ subscriptionId }) => !leftovers.includes(String(subscriptionId)),
	);
	state.fired = Object.fromEntries(simulated.subscriptions.map(({ id, alert }) => [id, alert]));
	if (leftovers.length > 0)
		console.log('Removed "ETH below 3,000", which earlier starts had subscribed to.');
}

module.exports = { recognizeEarlier, tidyEarlierAccount };
