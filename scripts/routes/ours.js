// Makes a call with the built nodes' own code, so that what is printed is what they send.
const { built } = require('../host/package');

/** @type {typeof import('../../nodes/AlertsSubscription/ChaosAlertsSubscription.node')} */
const { RESOURCES } = built('nodes/AlertsSubscription/ChaosAlertsSubscription.node');
/** @type {typeof import('../../nodes/ChaosChat/request')} */
const { readBody } = built('nodes/ChaosChat/request');
/** @type {typeof import('../../nodes/shared/api/client')} */
const { ChaosClient } = built('nodes/shared/api/client');
/** @type {typeof import('../../nodes/shared/input/parameters')} */
const { Parameters } = built('nodes/shared/input/parameters');
/** @type {typeof import('../../nodes/shared/input/checks')} */
const { Checks } = built('nodes/shared/input/checks');

/**
 * @param {import('./calls').Call} call
 * @param {{ apiKey: string, baseUrl: string }} account
 */
async function callAsOurNodes({ key, ours, form = {} }, account) {
	const client = new ChaosClient(async ({ url, method, headers, body }) => {
		const reply = await fetch(url, /** @type {RequestInit} */ ({ method, headers, body }));
		return { statusCode: reply.status, headers: {}, body: [Buffer.from(await reply.text())] };
	}, account);
	const parameters = new Parameters((field) => form[field.name] ?? field.default);
	const [resource, operation] = ours.split('.');
	const found = RESOURCES.find(({ value }) => value === resource)?.operations.find(
		({ value }) => value === operation,
	);
	const item = {
		index: 0,
		parameters,
		client,
		checks: new Checks(false, () => {}),
		allInput: () => [],
		run: {
			version: 1,
			ended: AbortSignal.abort(),
			reportOf: () => undefined,
			pair() {},
			recordWallets() {},
		},
	};
	if (found) await found.run(item);
	else await client.call(key, ours === 'chat' ? { body: readBody(item) } : {});
}

module.exports = { callAsOurNodes };
