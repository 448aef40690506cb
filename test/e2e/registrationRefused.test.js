// n8n tries a failed registration five times in 15 s, so these run side by side, each with an account.
const { useSharedN8n } = require('../support/realN8n');
const { useRegisteringTriggers } = require('../support/registeredTrigger');

const n8n = useSharedN8n();
const addTrigger = useRegisteringTriggers(n8n);
const GET = 'GET /v1/alerts/contacts';

test.concurrent("another receiver's URL stops publishing, and is named", async () => {
	const { chaos, publish, changesAtChaos } = await addTrigger();
	chaos.state.contacts.webhookUrl = 'https://other.example.com/alerts';

	await expect(publish()).rejects.toThrow(
		/other\.example\.com.*Chaos Inbox Trigger.*'Replace Existing Webhook'.*alerts then stop/,
	);
	expect(changesAtChaos()).toEqual([]);
});

test.concurrent.each([401, 500])('a %i from Chaos surfaces and changes nothing', async (status) => {
	const { chaos, publish, changesAtChaos } = await addTrigger();
	chaos.script(GET, { status, headers: { 'Retry-After': '0' }, body: 'No', times: Infinity });

	await expect(publish()).rejects.toThrow(`(${status}). The server said: "No"`);

	expect(changesAtChaos()).toEqual([]);
});

test.concurrent('a 401 during a republish leaves the registration as it was', async () => {
	const { chaos, workflow, publish, changesAtChaos, expectWorking } = await addTrigger();
	async function editAndPublish(chains) {
		const { nodes } = await n8n.api.get(workflow);
		nodes[0].parameters.filters = { chains };
		await n8n.api.call(`PATCH /workflows/${workflow.id}`, { nodes });
		await publish();
	}
	await publish();
	const changes = changesAtChaos().length;
	chaos.script(GET, { status: 401, times: Infinity });

	await expect(editAndPublish('ethereum, one')).rejects.toThrow('did not accept the API key');

	expect(changesAtChaos()).toHaveLength(changes);
	chaos.scripts = [];
	await editAndPublish('ethereum, two');
	await expectWorking();
});

test.concurrent('a refused local URL is shown, with the setting that changes it', async () => {
	const { chaos, workflow, publish } = await addTrigger();
	chaos.state.refusesLocalUrls = true;

	await expect(publish()).rejects.toThrow(new RegExp(`${workflow.url}.*N8N_WEBHOOK_URL`));
});

test.concurrent('a URL that was refused is removed again once it has been ours', async () => {
	const { chaos, workflow, publish } = await addTrigger();
	const { contacts } = chaos.state;
	const earlierUrl = workflow.url.replace(n8n.url, 'https://earlier.example.com');
	contacts.webhookUrl = earlierUrl;
	await expect(publish()).rejects.toThrow('already sends its alerts');
	await n8n.api.unpublish(workflow);
	contacts.webhookUrl = null;
	await publish();

	// As if it had been registered under that address, and n8n had moved since.
	await n8n.api.changeCredential(workflow.nodes[0].credentials, { savedRegistration: '' });
	n8n.process.sql(
		`UPDATE workflow_entity SET staticData = replace(staticData, '${workflow.url}', '${earlierUrl}')
		WHERE id = '${workflow.id}'`,
	);
	contacts.webhookUrl = earlierUrl;
	await n8n.api.unpublish(workflow);

	expect(contacts.webhookUrl).toBeNull();
});
