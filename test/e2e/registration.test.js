const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { useSharedN8n } = require('../support/realN8n');

const n8n = useSharedN8n();
const GET = 'GET /v1/alerts/contacts';
const PUT = 'PUT /v1/alerts/contacts/webhook';
const OTHER_URL = 'https://other.example.com/alerts';

const registeredUrl = () => n8n.chaos.state.contacts.webhookUrl;
const changesAtChaos = () => n8n.chaos.requests.filter(({ route }) => route !== GET);

let workflow;
let alerts = 0;

async function add(options, webhookSecret = '', typeVersion = 1.2) {
	const credentials = await n8n.api.addCredential('chaosApi', n8n.account({ webhookSecret }));
	workflow = await n8n.addTrigger(
		{ registration: 'automatic', options },
		{ credentials, typeVersion },
	);
}

async function publish(...settings) {
	await add(...settings);
	await n8n.api.publish(workflow);
}

async function edit(change) {
	const { nodes, connections } = await n8n.api.get(workflow);
	change(nodes[0], connections);
	await n8n.api.call(`PATCH /workflows/${workflow.id}`, { nodes, connections });
}

let edits = 0;
async function editTriggerAndPublish() {
	await edit((trigger) => (trigger.parameters.filters = { chains: `ethereum, other${edits++}` }));
	await n8n.api.publish(workflow);
}

/** Delivers as Chaos would: to the URL it holds, signed with the secret it holds. */
async function expectWorkingRegistration() {
	const id = `ta-${alerts++}`;
	expect(registeredUrl()).toBe(workflow.url);
	const reply = await post(registeredUrl(), signedAlert(n8n.chaos.state.webhookSecret, { id }));
	expect(reply.status).toBe(200);
	expect((await workflow.delivered()).at(-1).id).toBe(id);
}

test('publishing registers, and unpublishing removes', async () => {
	await publish();
	await expectWorkingRegistration();
	expect(await workflow.send(signedAlert('another secret'))).toBe(401);
	expect(JSON.stringify(await workflow.executions())).not.toContain(n8n.chaos.state.webhookSecret);

	await n8n.api.unpublish(workflow);

	expect(registeredUrl()).toBeNull();
});

describe("another receiver's URL", () => {
	beforeEach(() => (n8n.chaos.state.contacts.webhookUrl = OTHER_URL));

	test('is replaced when the option says so', async () => {
		await publish({ replaceExistingWebhook: true });
		await expectWorkingRegistration();
	});

	test('survives our unpublishing', async () => {
		await publish({ replaceExistingWebhook: true });
		n8n.chaos.state.contacts.webhookUrl = OTHER_URL;

		await n8n.api.unpublish(workflow);

		expect(registeredUrl()).toBe(OTHER_URL);
	});
});

describe('a test listen', () => {
	test('leaves the production URL alone, even with leave to replace', async () => {
		await publish({ replaceExistingWebhook: true }, 'own secret', 1.1);
		const changes = changesAtChaos().length;

		await n8n.api.begin(workflow);
		expect((await post(workflow.testUrl, signedAlert('own secret'))).status).toBe(200);
		await workflow.executions();
		await n8n.api.begin(workflow);
		await n8n.api.call(`DELETE /test-webhook/${workflow.id}`);

		await expectWorkingRegistration();
		expect(changesAtChaos()).toHaveLength(changes);
	});

	test('gives a sample while Chaos points at production', async () => {
		await publish();

		await n8n.api.begin(workflow);

		await waitFor('the sample', async () => (await workflow.delivered())[0]?.isTest, 20);
		await expectWorkingRegistration();
	});

	test('borrows the URL of an account that has none, and gives it back', async () => {
		await add();

		await n8n.api.begin(workflow);
		expect(registeredUrl()).toBe(workflow.testUrl);
		const reply = await post(workflow.testUrl, signedAlert(n8n.chaos.state.webhookSecret));

		expect(reply.status).toBe(200);
		await waitFor('the URL to be removed', () => registeredUrl() === null, 20);
	});

	test('that ends after publishing does not remove the production URL', async () => {
		await add();
		await n8n.api.begin(workflow);
		await n8n.api.publish(workflow);
		const reads = n8n.chaos.sent(GET).length;

		await n8n.api.call(`DELETE /test-webhook/${workflow.id}`);
		await waitFor('the clean-up', () => n8n.chaos.sent(GET).length > reads, 20);

		await expectWorkingRegistration();
	});
});

describe('one working registration is left by', () => {
	test('twenty republishes', async () => {
		await publish();
		for (let round = 0; round < 20; round++) {
			if (round % 2) await n8n.api.unpublish(workflow);
			await editTriggerAndPublish();
			await expectWorkingRegistration();
		}
	});

	test('a renamed node', async () => {
		await publish();
		await edit((trigger, connections) => {
			connections.Renamed = connections[trigger.name];
			delete connections[trigger.name];
			trigger.name = 'Renamed';
		});
		await n8n.api.publish(workflow);
		await expectWorkingRegistration();
	});

	test('a 500 that arrives after Chaos stored the URL', async () => {
		n8n.chaos.script(PUT, { applied: true, status: 500 });
		await publish();
		await expectWorkingRegistration();
	});
});

test('the next publishing registers again after the URL was removed at Chaos', async () => {
	await publish();
	n8n.chaos.state.contacts.webhookUrl = null;

	await editTriggerAndPublish();

	await expectWorkingRegistration();
});
