const { createHash } = require('node:crypto');
const { apiKey, saveState } = require('./state');

/**
 * Adds each credential once. One that is there changes only if what it points at has changed.
 * @param {import('../host/api').N8nApi} api
 * @param {import('./state').State} state
 * @param {Record<string, object>} accounts by credential type
 */
async function addCredentials(api, state, accounts) {
	const { webhookSecret, credentials = {}, digests = {} } = state;
	/** @type {Record<string, [name: string, secrets: object]>} */
	const ours = {
		chaosApi: [apiKey ? 'Chaos' : 'Chaos (simulator)', { webhookSecret }],
		chaosSenderSecretApi: ['Alertmanager and Seenty (stand-ins)', { secret: webhookSecret }],
		telegramApi: ['Telegram (stand-in)', {}],
		discordWebhookApi: ['Discord (stand-in)', {}],
		smtp: ['Email (stand-in)', {}],
	};
	for (const [type, account] of Object.entries({ chaosSenderSecretApi: {}, ...accounts })) {
		const digest = createHash('sha256').update(JSON.stringify(account)).digest('hex');
		const [name, secrets] = ours[type];
		if (!credentials[type])
			Object.assign(credentials, await api.addCredential(type, { ...account, ...secrets }, name));
		else if (digest !== digests[type])
			await api.changeCredential({ [type]: credentials[type] }, account);
		digests[type] = digest;
		saveState(Object.assign(state, { credentials, digests }));
	}
	return credentials;
}

module.exports = { addCredentials };
