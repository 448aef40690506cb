const { readExample } = require('./examples');

const ENTRY = 'key watcher';

const ABOUT = `## Notice a revoked key
This is for the switch on the Messages page. It is example 8, but it looks every ten seconds and speaks up after half a minute. Its filter lets no alert through, so it repeats no other workflow's messages.`;

/** n8n refuses a poll time that is due more than once a minute, but takes any number of them. */
const EVERY_TEN_SECONDS = [0, 10, 20, 30, 40, 50].map((second) => ({
	mode: 'custom',
	cronExpression: `${second} * * * * *`,
}));

/**
 * Publishes, once, the workflow that tells when the simulator's key is revoked.
 * @param {import('../host/api').N8nApi} api
 * @param {import('./state').State} state
 */
async function addKeyWatcher(api, { examples, credentials = {} }) {
	if (examples.includes(ENTRY)) return;
	const workflow = readExample('8-alert-to-your-phone.json', credentials);
	const [trigger, outbox, , note] = workflow.nodes;
	trigger.parameters = {
		pollTimes: { item: EVERY_TEN_SECONDS },
		filters: { subscriptionIds: 'none' },
	};
	outbox.parameters.options = { silenceMinutes: 0.5 };
	note.parameters.content = ABOUT;
	const saved = await api.add({ ...workflow, name: 'Demo. Notice a revoked key' });
	examples.push(ENTRY);
	await api.publish(saved);
}

module.exports = { addKeyWatcher };
