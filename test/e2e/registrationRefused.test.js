// n8n tries a failed registration five times in 15 s, so these run side by side, each with an account.
const { waitFor } = require('../../scripts/host/server');
const { useSharedN8n } = require('../support/realN8n');
const { useRegisteringTriggers } = require('../support/registeredTrigger');

const n8n = useSharedN8n();
const addTrigger = useRegisteringTriggers(n8n);
const GET = 'GET /v1/alerts/contacts';

test.concurrent("another receiver's URL stops publishing, and is named", async () => {
	const { chaos, publish, changesAtChaos } = await addTrigger();
	chaos.state.contacts.webhookUrl = 'https://other.example.com/alerts';

	await expect(publish()).rejects.toThrow(
		/other\.example\.com\/alerts\. .*unpublish the workflow whose trigger shows that URL.*Chaos Inbox Trigger.*'Replace Existing Webhook'.*alerts then stop/,
	);
	expect(changesAtChaos()).toEqual([]);
});

/** A workflow in the same account, with a credential of its own. */
async function addRival(chaos, name, parameters) {
	const credentials = await n8n.api.addCredential('chaosApi', n8n.account({ baseUrl: chaos.url }));
	const rival = await n8n.addTrigger(parameters, { credentials });
	await n8n.api.call(`PATCH /workflows/${rival.id}`, { name });
	return rival;
}

test.concurrent(
	'the workflow that has the URL is named, and unpublishing it is a way out',
	async () => {
		const { chaos, publish, expectWorking } = await addTrigger();
		const rival = await addRival(chaos, 'Treasury alerts', { registration: 'automatic' });
		await n8n.api.publish(rival);

		await expect(publish()).rejects.toThrow(
			`to the workflow "Treasury alerts" (${n8n.url}/workflow/${rival.id}). An account has one webhook URL. To free it, unpublish that workflow,`,
		);

		await n8n.api.unpublish(rival);
		await publish();
		await expectWorking();
	},
);

test.concurrent('a workflow that was renamed is named anew once it has had an alert', async () => {
	const { chaos, workflow, publish, expectWorking } = await addTrigger();
	const rival = await addRival(chaos, 'Rival', { registration: 'automatic' });
	await publish();
	await n8n.api.call(`PATCH /workflows/${workflow.id}`, { name: 'Renamed' });
	await expectWorking();

	await expect(n8n.api.publish(rival)).rejects.toThrow('to the workflow "Renamed" (');
});

test.concurrent(
	'a workflow that was registered by hand is named, with another way out',
	async () => {
		const { chaos, publish } = await addTrigger();
		const rival = await addRival(chaos, 'By hand', {});
		await n8n.api.publish(rival);
		chaos.state.contacts.webhookUrl = rival.url;

		await expect(publish()).rejects.toThrow(
			/to the workflow "By hand" .* To free it, run Alerts Subscription > Remove the webhook URL/,
		);
	},
);

test.concurrent('a test that has borrowed the URL is named', async () => {
	const { chaos, publish } = await addTrigger();
	const rival = await addRival(chaos, 'Being built', { registration: 'automatic' });
	await n8n.api.begin(rival);

	await expect(publish()).rejects.toThrow(
		/to a test of the workflow "Being built" .* stop that test/,
	);

	await n8n.api.call(`DELETE /test-webhook/${rival.id}`);
	await waitFor('the URL to be free', () => chaos.state.contacts.webhookUrl === null, 20);
});

test.concurrent("another n8n's copy of a workflow is not taken for the one here", async () => {
	const { chaos, publish } = await addTrigger();
	const rival = await addRival(chaos, 'Exported', {});
	await n8n.api.publish(rival);
	const elsewhere = rival.url.replace(n8n.url, 'https://other.example.com');
	chaos.state.contacts.webhookUrl = elsewhere;

	await expect(publish()).rejects.toThrow(`sends its alerts to ${elsewhere}. `);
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
