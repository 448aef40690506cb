const { SENDERS } = require('../../nodes/shared/alerts/senders');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { outputOf } = require('../../scripts/host/workflow');
const { textOf } = require('../support/messages');
const { SECRET, useSharedN8n } = require('../support/realN8n');

const n8n = useSharedN8n();

const firstRun = (workflow) => waitFor('the run', async () => (await workflow.executions())[0], 20);

async function sampleFrom(workflow) {
	await n8n.api.begin(workflow);
	const execution = await firstRun(workflow);
	const [{ hints }] = execution.data.resultData.runData.chaosWebhookTrigger;
	return { sample: outputOf(execution, 'noOp')[0], hint: hints[0].message };
}

test.concurrent.each(SENDERS)(
	"$label's sample needs no credential, and says what it is",
	async ({ name }) => {
		const form = {
			sender: name,
			signatureHeader: 'X-Signature',
			testWith: 'sample',
			output: 'normalized',
		};

		const { sample } = await sampleFrom(await n8n.addTrigger(form, { credentials: {} }));

		expect(sample).toMatchObject({ sender: name, isTest: true, status: 'triggered' });
		expect(textOf('plain', sample.payload)).toMatch(/ · Test\n.*Sample/);
	},
);

test.each([
	['no credential yet', () => [{}, { credentials: {} }]],
	[
		'no secret',
		async () => [
			{},
			{ credentials: await n8n.api.addCredential('chaosApi', n8n.account({ webhookSecret: '' })) },
		],
	],
	[
		'no public address',
		() => ((n8n.chaos.state.refusesLocalUrls = true), [{ registration: 'automatic' }]),
	],
])('a sample comes unasked with %s', async (reason, prepare) => {
	const { sample, hint } = await sampleFrom(await n8n.addTrigger(...(await prepare())));

	expect(sample).toMatchObject({ id: 'ta-sample', isTest: true });
	expect(hint).toContain(reason);
});

test('a sample comes unasked when Chaos was given the production URL by hand', async () => {
	const workflow = await n8n.addTrigger();
	n8n.chaos.state.contacts.webhookUrl = workflow.url;

	expect((await sampleFrom(workflow)).hint).toContain('a test never replaces that');
});

test('a published workflow gives no sample, and a forgery starts nothing while one is due', async () => {
	const workflow = await n8n.publishTrigger({ testWith: 'sample' });
	const forged = { body: '{}', headers: { 'X-Chaos-Sample': 'a guess' } };

	await n8n.api.begin(workflow);
	expect((await post(workflow.testUrl, forged)).status).toBe(401);
	expect(await post(workflow.url, forged)).toEqual({
		status: 401,
		body: '{"message":"Unauthorized"}',
	});

	await firstRun(workflow);
	expect(await workflow.executions()).toMatchObject([{ mode: 'manual', status: 'success' }]);
});

test('publishing without a credential fails with advice', async () => {
	await expect(n8n.publishTrigger({}, { credentials: {} })).rejects.toThrow('has no credential');
}, 60_000);

describe.each([
	['a wrong signature', signedAlert('a guess'), 401, 'the secret differs'],
	['a filtered alert', signedAlert(SECRET), 200, 'its severity is "warning"'],
])('%s in a test', (_, delivery, status, reason) => {
	async function listen(settings) {
		const workflow = await n8n.addTrigger({ filters: { severities: ['critical'] } }, settings);
		await n8n.api.begin(workflow);
		const reply = await post(workflow.testUrl, delivery);
		expect([reply.status, JSON.parse(reply.body).reason]).toEqual([
			status,
			expect.stringContaining(reason),
		]);
		return workflow;
	}

	test('is explained to the sender and the editor, and runs no other node', async () => {
		const { error, runData } = (await firstRun(await listen({ alwaysOutputData: true }))).data
			.resultData;

		expect(error.message).toContain(reason);
		expect(Object.keys(runData)).toEqual(['chaosWebhookTrigger']);
	});

	test('starts nothing when the trigger is set to continue after an error', async () => {
		const workflow = await listen({ onError: 'continueRegularOutput' });
		await n8n.api.call(`DELETE /test-webhook/${workflow.id}`);

		expect(await workflow.executions()).toEqual([]);
	});
});

describe('a test of Custom', () => {
	/** The hints of each body's test. */
	async function hintsOf(options, ...bodies) {
		const credentials = await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET });
		const form = { sender: 'custom', verification: 'token', options };
		const workflow = await n8n.addTrigger(form, { credentials });
		for (const [index, body] of bodies.entries()) {
			await n8n.api.begin(workflow);
			const headers = { Authorization: `Bearer ${SECRET}` };
			await waitFor(
				'the listen',
				async () =>
					(await post(workflow.testUrl, { body: JSON.stringify(body), headers })).status === 200,
			);
			await waitFor('the run', async () => (await workflow.executions())[index]);
		}
		return (await workflow.executions()).map(({ data }) =>
			data.resultData.runData.chaosWebhookTrigger[0].hints
				.map(({ type, message }) => `${type}: ${message}`)
				.join('\n'),
		);
	}

	test('says what the key is made from, and which named field is missing', async () => {
		const options = { keyFields: 'host, check', severityField: 'rank' };

		const [whole, lacking] = await hintsOf(
			options,
			{ host: 'a', check: 'disk', rank: 'high' },
			{ host: 'a', title: 'Disk' },
		);

		expect(whole).toMatch(/^info: The key is made from "host" and "check"\.[^\n]*$/);
		expect(lacking).toMatch(
			/only a guess, made from the title.*\nwarning: .*"check".*'Key Fields'.*\nwarning: .*"rank"/,
		);
	});

	test('says why an ID that came before is no duplicate', async () => {
		const [first, second] = await hintsOf(
			{ idField: 'id' },
			{ id: 7, status: 'down' },
			{ id: 7, status: 'up' },
		);

		expect(first).not.toContain('duplicate');
		expect(second).toMatch(/warning: .*same ID with another status/);
	});
});
