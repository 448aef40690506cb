const { createHash } = require('node:crypto');
const { exampleFiles, readExample } = require('./examples');
const { apiKey, saveState } = require('./state');

/**
 * Adds the credentials and the examples that are not there yet, and leaves the user's edits alone.
 * @param {import('../host/api').N8nApi} api
 * @param {import('./state').State} state
 * @param {{ apiKey: string, baseUrl: string }} account
 */
async function addExamples(api, state, account) {
	const { webhookSecret } = state;
	const digest = createHash('sha256').update(JSON.stringify(account)).digest('hex');
	if (!state.credentials) {
		const name = apiKey ? 'Chaos' : 'Chaos (simulator)';
		state.credentials = {
			...(await api.addCredential('chaosApi', { ...account, webhookSecret }, name)),
			...(await api.addCredential('chaosSenderSecretApi', { secret: webhookSecret }, 'Seenty')),
		};
	} else if (digest !== state.accountDigest) {
		await api.changeCredential({ chaosApi: state.credentials.chaosApi }, account);
	}
	state.accountDigest = digest;
	saveState(state);

	for (const file of exampleFiles().filter((each) => !state.examples.includes(each))) {
		const workflow = await api.add(readExample(file, state.credentials));
		state.examples.push(file);
		saveState(state);
		/** @param {string} type */
		const has = (type) => workflow.nodes.some((node) => node.type === `n8n-nodes-base.${type}`);
		if (apiKey && has('scheduleTrigger')) {
			console.log(`"${workflow.name}" is not published: it would use your account on a schedule.`);
		} else if (!has('manualTrigger')) await api.publish(workflow);
	}
}

module.exports = { addExamples };
