const path = require('node:path');
const { inParallel, post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, urlOf } = require('../../scripts/host/workflow');
const { RealN8n, newFolder, useRealN8n } = require('../support/realN8n');

const env = { N8N_ENCRYPTION_KEY: 'only-for-tests' };
const n8n = useRealN8n(() => ({ env }));
const PUT = 'PUT /v1/alerts/contacts/webhook';

let alerts = 0;
const fromChaos = ({ chaos } = n8n) =>
	signedAlert(chaos.state.webhookSecret, { id: `ta-${alerts++}` });
const newCredentials = (account) =>
	n8n.api.addCredential('chaosApi', account.account({ webhookSecret: '' }));

async function publish(account = n8n) {
	const credentials = await newCredentials(account);
	return {
		...(await n8n.publishTrigger({ registration: 'automatic' }, { credentials })),
		credentials,
		chaos: account.chaos,
	};
}

const simulators = [];
afterAll(() => Promise.all(simulators.map((chaos) => chaos.close())));

async function anotherAccount() {
	const account = await n8n.withAnotherAccount();
	simulators.push(account.chaos);
	return account;
}

const where = ({ id }) => `WHERE id = '${id}'`;
const staticDataOf = (workflow) =>
	n8n.process.sql(`SELECT staticData FROM workflow_entity ${where(workflow)}`)[0].staticData;
const setStaticData = (workflow, text) =>
	n8n.process.sql(`UPDATE workflow_entity SET staticData = '${text}' ${where(workflow)}`);
const OTHERS = '{"global":{"count":1}}';

// n8n puts only a Wait of over 65 seconds aside, so it begins now and the last test looks at it.
let slow;
beforeAll(async () => {
	const account = await anotherAccount();
	const trigger = n8n.node(
		'chaosWebhookTrigger',
		{ registration: 'automatic' },
		{ credentials: await newCredentials(account) },
	);
	const wait = node('wait', { amount: 66, unit: 'seconds' }, { typeVersion: 1.1 });
	const write = node('code', { jsCode: "$getWorkflowStaticData('global').count = 1; return [];" });
	const workflow = await n8n.api.add(chain('Slow', trigger, wait, write));
	await n8n.api.publish(workflow);
	const send = async (delivery) => (await post(urlOf(n8n.url, trigger), delivery)).status;
	slow = { ...workflow, chaos: account.chaos, send };
	await send(fromChaos(slow));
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
	let byEditor, byCommand;
	beforeAll(async () => {
		await second.start({ env });
		byEditor = await publish(await anotherAccount());
		byCommand = await publish(await anotherAccount());
		for (const kind of ['credentials', 'workflow']) {
			const file = path.join(newFolder(), 'export.json');
			n8n.process.command(`export:${kind}`, '--all', `--output=${file}`);
			second.process.command(`import:${kind}`, `--input=${file}`);
		}
	});
	afterAll(() => second.stop());

	async function expectProductionUntouched(workflow) {
		expect(workflow.chaos.state.contacts.webhookUrl).toBe(workflow.url);
		expect(await workflow.send(fromChaos(workflow))).toBe(200);
	}

	test('is refused, and unpublishing it leaves production alone', async () => {
		await expect(second.api.publish(byEditor)).rejects.toThrow("'Replace Existing Webhook'");
		await second.api.unpublish(byEditor);

		await expectProductionUntouched(byEditor);
	});

	test('does no harm when the command line publishes it', async () => {
		second.process.command('publish:workflow', `--id=${byCommand.id}`);
		await second.restart();

		await second.api.unpublish(byCommand);

		await expectProductionUntouched(byCommand);
	});
});

test('alerts go on after a long Wait has erased the static data, also after a restart', async () => {
	const { chaos, send } = slow;
	await waitFor('the erasure', () => staticDataOf(slow) === OTHERS, 200);

	expect([await send(fromChaos(slow)), await send(signedAlert('a guess'))]).toEqual([200, 401]);
	await n8n.restart('SIGKILL');
	expect(await send(fromChaos(slow))).toBe(200);
	expect(chaos.sent(PUT)).toHaveLength(1);
	expect(staticDataOf(slow)).toBe(OTHERS);
	await n8n.api.unpublish(slow);
	expect(chaos.state.contacts.webhookUrl).toBeNull();
});
