// The simulator fires each subscription once. It waits until that can be heard, since a guide
// subscribes first and builds the workflow afterwards.
const { setTimeout: sleep } = require('node:timers/promises');
const { isDeepStrictEqual } = require('node:util');
const { fire, webhookOf } = require('../../simulator/firing');
const { findListeners, inboxTriggersOf } = require('./listeners');

/** @import { State } from './state' */

const PAUSE_MS = 2000;

/**
 * One whose alert was changed counts as new.
 * @param {State} state
 */
const waitingSubscriptions = ({ simulated, fired }) =>
	simulated?.subscriptions.filter(({ id, alert }) => !isDeepStrictEqual(fired?.[id], alert)) ?? [];

/**
 * @param {import('../host/api').N8nApi} api
 * @param {State} state
 */
async function fireWhatIsHeard(api, state) {
	const { simulated } = state;
	if (!simulated || waitingSubscriptions(state).length === 0) return;
	// If n8n does not let the demo look, as after a change of password, there is nothing to wait for.
	const isInboxRead = await findListeners(api, state).then(
		({ ofUser }) => inboxTriggersOf(ofUser).length > 0,
		() => true,
	);
	for (const subscription of waitingSubscriptions(state)) {
		const { url } = webhookOf(simulated, subscription);
		// Chaos has a trigger's URL a moment before the trigger has the secret.
		if (url) await sleep(PAUSE_MS / 4);
		else if (!isInboxRead) continue;
		state.fired = { ...state.fired, [subscription.id]: subscription.alert };
		await fire(simulated, subscription);
	}
}

/** @type {(...args: Parameters<typeof fireWhatIsHeard>) => Promise<never>} */
async function keepFiring(api, state) {
	for (;;) {
		await sleep(PAUSE_MS, undefined, { ref: false });
		await fireWhatIsHeard(api, state);
	}
}

module.exports = { fireWhatIsHeard, keepFiring, waitingSubscriptions };
