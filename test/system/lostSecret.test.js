const path = require('node:path');
const { inParallel, post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, urlOf } = require('../../scripts/host/workflow');
const { RealN8n, newFolder, useRealN8n } = require('../support/realN8n');

const env = { N8N_ENCRYPTION_KEY: 'only-for-tests' };
const n8n = useRealN8n(() => ({ env }));
const PUT = 'PUT /v1/alerts/contacts/webhook';

let alerts = 0;
const fromChaos = () => signedAlert(n8n.chaos.state.webhookSecret, { id: `ta-${alerts++}` });
const newCredentials = (host = n8n) =>
	host.api.addCredential('chaosApi', n8n.account({ webhookSecret: '' }));

async function publish() {
	const credentials = await newCredentials();
	return {
		...(await n8n.publishTrigger({ registration: 'automatic' }, { credentials })),
		credentials,
	};
}

const where = ({ id }) => `WHERE id = '${id}'`;
const staticDataOf = (workflow) =>
	n8n.process.sql(`SELECT staticData FROM workflow_entity ${where(workflow)}`)[0].staticData;
const setStaticData = (workflow, text) =>
	n8n.process.sql(`UPDATE workflow_entity SET staticData = '${text}' ${where(workflow)}`);
const OTHERS = '{"global":{"count":1}}';

test('alerts go on after a long Wait has erased the static data, also after a restart', async () => {
	const trigger = n8n.node(
		'chaosWebhookTrigger',
		{ registration: 'automatic' },
		{ credentials: await newCredentials() },
	);
	const wait = node('wait', { amount: 66, unit: 'seconds' }, { typeVersion: 1.1 });
	const write = node('code', { jsCode: "$getWorkflowStaticData('global').count = 1; return [];" });
	const workflow = await n8n.api.add(chain('Slow', trigger, wait, write));
	await n8n.api.publish(workflow);
	const send = async (delivery) => (await post(urlOf(n8n.url, trigger), delivery)).status;

	await send(fromChaos());
	await waitFor('the erasure', () => staticDataOf(workflow) === OTHERS, 200);

	expect([await send(fromChaos()), await send(signedAlert('a guess'))]).toEqual([200, 401]);
	await n8n.restart('SIGKILL');
	expect(await send(fromChaos())).toBe(200);
	expect(n8n.chaos.sent(PUT)).toHaveLength(1);
	expect(staticDataOf(workflow)).toBe(OTHERS);
	await n8n.api.unpublish(workflow);
	expect(n8n.chaos.state.contacts.webhookUrl).toBeNull();
});

test('a stale copy of the static data does not bring an old secret back', async () => {
	const workflow = await publish();
	const [stale, oldSecret] = [staticDataOf(workflow), n8n.chaos.state.webhookSecret];
	for (let round = 0; round < 2; round++) {
		await n8n.api.unpublish(workflow);
		await n8n.api.publish(workflow);
	}

	setStaticData(workflow, stale);

	expect(await workflow.send(fromChaos())).toBe(200);
	expect(await workflow.send(signedAlert(oldSecret))).toBe(401);
});

test('the secret outlasts an edit of the credential, which never shows it', async () => {
	const workflow = await publish();
	setStaticData(workflow, OTHERS);

	await n8n.api.changeCredential(workflow.credentials, { previousWebhookSecret: 'another' });

	expect(await workflow.send(fromChaos())).toBe(200);
	const shown = await n8n.api.call(
		`GET /credentials/${workflow.credentials.chaosApi.id}?includeData=true`,
	);
	expect(JSON.stringify(shown)).not.toContain(n8n.chaos.state.webhookSecret);
});

describe('with the secret gone from the credential too', () => {
	async function loseBoth() {
		const workflow = await publish();
		setStaticData(workflow, OTHERS);
		await n8n.api.changeCredential(workflow.credentials, { savedRegistration: '' });
		n8n.chaos.requests.length = 0;
		return workflow;
	}

	test("the first alert mends it, and the sender's retry passes", async () => {
		const workflow = await loseBoth();

		expect([await workflow.send(fromChaos()), await workflow.send(fromChaos())]).toEqual([
			503, 200,
		]);

		expect(await workflow.delivered()).toHaveLength(1);
		expect(staticDataOf(workflow)).toBe(OTHERS);
	});

	test.each([
		['this trigger', undefined, 2],
		['another receiver', 'https://other.example.com/alerts', 1],
	])(
		'and the URL at %s, 200 forgeries run nothing and hardly reach Chaos',
		async (_, url, calls) => {
			const workflow = await loseBoth();
			if (url) n8n.chaos.state.contacts.webhookUrl = url;

			const statuses = await inParallel(Array(200).fill(signedAlert('a guess')), 10, workflow.send);

			expect(statuses.filter((status) => status !== 401 && status !== 503)).toEqual([]);
			expect(await workflow.executions()).toEqual([]);
			expect(n8n.chaos.requests).toHaveLength(calls);
		},
	);
});

test('a registration that only static data holds is backed up by its next alert', async () => {
	const workflow = await publish();
	await n8n.api.changeCredential(workflow.credentials, { savedRegistration: '' });
	await workflow.send(fromChaos());

	setStaticData(workflow, OTHERS);

	expect(await workflow.send(fromChaos())).toBe(200);
});

describe('an export on a second instance, even one with the same encryption key,', () => {
	const second = new RealN8n();
	beforeAll(() => second.start({ env }));
	afterAll(() => second.stop());

	async function copyOver() {
		const workflow = await publish();
		const ids = { credentials: workflow.credentials.chaosApi.id, workflow: workflow.id };
		for (const [kind, id] of Object.entries(ids)) {
			const file = path.join(newFolder(), 'export.json');
			n8n.process.command(`export:${kind}`, `--id=${id}`, `--output=${file}`);
			second.process.command(`import:${kind}`, `--input=${file}`);
		}
		return workflow;
	}

	async function expectProductionUntouched(workflow) {
		expect(n8n.chaos.state.contacts.webhookUrl).toBe(workflow.url);
		expect(await workflow.send(fromChaos())).toBe(200);
	}

	test('is refused, and unpublishing it leaves production alone', async () => {
		const workflow = await copyOver();

		await expect(second.api.publish(workflow)).rejects.toThrow("'Replace Existing Webhook'");
		await second.api.unpublish(workflow);

		await expectProductionUntouched(workflow);
	});

	test('does no harm when the command line publishes it', async () => {
		const workflow = await copyOver();
		second.process.command('publish:workflow', `--id=${workflow.id}`);
		await second.restart();

		await second.api.unpublish(workflow);

		await expectProductionUntouched(workflow);
	});
});
