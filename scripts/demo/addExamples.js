const { createHash } = require('node:crypto');
const { exampleFiles, readExample } = require('./examples');
const { apiKey, saveState } = require('./state');

/**
 * @typedef {import('../host/api').N8nApi} Api
 * @typedef {import('./state').State} State
 */

/** Raised when the examples change so much that an earlier demo should get them too. */
const EDITION = 3;

/**
 * Adds each credential once. One that is there changes only if what it points at has changed.
 * @param {Api} api
 * @param {State} state
 * @param {Record<string, object>} accounts by credential type
 */
async function addCredentials(api, state, accounts) {
	const { webhookSecret, credentials = {}, digests = {} } = state;
	/** @type {Record<string, [name: string, secrets: object]>} */
	const ours = {
		chaosApi: [apiKey ? 'Chaos' : 'Chaos (simulator)', { webhookSecret }],
		chaosSenderSecretApi: ['Seenty', { secret: webhookSecret }],
	};
	for (const [type, account] of Object.entries({ chaosSenderSecretApi: {}, ...accounts })) {
		const digest = createHash('sha256').update(JSON.stringify(account)).digest('hex');
		const [name, secrets] = ours[type] ?? [`Stand-in (${type})`];
		if (!credentials[type])
			Object.assign(credentials, await api.addCredential(type, { ...account, ...secrets }, name));
		else if (digest !== digests[type])
			await api.changeCredential({ [type]: credentials[type] }, account);
		digests[type] = digest;
		saveState(Object.assign(state, { credentials, digests }));
	}
	return credentials;
}

/**
 * @param {import('../host/workflow').Workflow} workflow
 * @param {boolean} isUrlTaken
 * @returns {string | undefined}
 */
function reasonNotToPublish({ nodes }, isUrlTaken) {
	const registers = nodes.some(({ parameters }) => parameters.registration === 'automatic');
	const has = (/** @type {RegExp} */ pattern) => nodes.some(({ type }) => pattern.test(type));
	if (apiKey && (registers || has(/(schedule|Inbox)Trigger$/))) {
		return 'it would use your account by itself';
	}
	if (apiKey && has(/telegramTrigger$/)) return 'made-up questions would spend your credits';
	if (isUrlTaken && has(/InboxTrigger$/)) return 'it would repeat what example 1 sends';
	return registers && isUrlTaken ? "another workflow has the account's one webhook URL" : undefined;
}

/**
 * Adds the credentials and the examples that are not there yet, and leaves the user's edits alone.
 * @param {Api} api
 * @param {State} state
 * @param {Record<string, object>} accounts by credential type
 * @param {() => boolean} isUrlTaken
 * @param {string} aaveUrl of its stand-in
 */
async function addExamples(api, state, accounts, isUrlTaken, aaveUrl) {
	const credentials = await addCredentials(api, state, accounts);
	for (const file of exampleFiles()) {
		const entry = `${EDITION}/${file}`;
		if (state.examples.includes(entry)) continue;
		const workflow = await api.add(readExample(file, credentials, undefined, aaveUrl));
		state.examples.push(entry);
		saveState(state);
		if (workflow.nodes.some(({ type }) => type.endsWith('manualTrigger'))) continue;
		const reason = reasonNotToPublish(workflow, isUrlTaken());
		if (reason) console.log(`"${workflow.name}" is not published: ${reason}.`);
		else await api.publish(workflow);
	}
}

module.exports = { addExamples };
