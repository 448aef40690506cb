const { chain, node, outputOf } = require('../../scripts/host/workflow');

/** In every kind of n8n, a changed line replaces its subscription. */
async function expectListToBeFollowed(n8n, { options, redis } = {}) {
	const form = { alertSource: 'list', options: { ...options, removeUnlisted: true } };
	const credentials = { ...n8n.credentials, ...redis };
	const list = node('chaosAlertsSubscription', form, { typeVersion: 1.3, credentials });
	const definition = chain('List', node('manualTrigger'), list);
	const { id } = await n8n.api.add(definition);
	async function run(alertList) {
		form.alertList = alertList;
		const { versionId } = await n8n.api.get({ id });
		const saved = await n8n.api.call(`PATCH /workflows/${id}`, { ...definition, versionId });
		return outputOf(await n8n.api.run(saved), list.name);
	}

	await run('ETH below 3000');
	const items = await run('ETH below 2800');

	expect(items.map(({ removed }) => removed)).toEqual([false, true]);
	expect(n8n.chaos.state.subscriptions).toMatchObject([{ name: 'price_change ETH below 2800' }]);
}

module.exports = { expectListToBeFollowed };
