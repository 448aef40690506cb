// Which published triggers would take what the Messages page makes up.
const { urlOf } = require('../host/workflow');
const { OWN_WORKFLOW } = require('./ownWorkflow');

/** @typedef {import('../host/workflow').Node & { workflow: string, url: string }} Listener */

/**
 * The nodes of the workflows that n8n has finished publishing.
 * @param {import('../host/api').N8nApi} api
 * @param {import('./state').State} state
 * @returns {Promise<{ ofUser: Listener[], ofDemo: Listener[] }>}
 */
async function findListeners(api, { added = [] }) {
	/** @type {Record<'ofUser' | 'ofDemo', Listener[]>} */
	const found = { ofUser: [], ofDemo: [] };
	for (const { id, name, activeVersion } of await api.workflows({ active: true })) {
		// An Inbox Trigger leaves out what came before its first look.
		/** @type {{ status: string }} */
		const { status } = await api.call(`GET /workflows/${id}/publication-status`);
		if (status === 'in_progress' || status === 'failed') continue;
		const isOwn = added.some((each) => each.id === id && each.source === OWN_WORKFLOW);
		for (const node of activeVersion?.nodes ?? []) {
			const listener = { ...node, workflow: name, url: urlOf(api.url, node) };
			if (!node.disabled) found[isOwn ? 'ofDemo' : 'ofUser'].push(listener);
		}
	}
	return found;
}

/** @type {(listeners: Listener[], sender: string) => Listener[]} */
const webhookTriggersOf = (listeners, sender) =>
	listeners.filter(
		({ type, parameters }) =>
			type.endsWith('.chaosWebhookTrigger') && (parameters.sender ?? 'chaos') === sender,
	);

/** @type {(listeners: Listener[]) => Listener[]} */
const inboxTriggersOf = (listeners) =>
	listeners.filter(({ type }) => type.endsWith('.chaosInboxTrigger'));

module.exports = { findListeners, inboxTriggersOf, webhookTriggersOf };
