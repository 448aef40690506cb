// Slips that are easy to make in a first workflow: each either works, or says what to do.
const { signedAlert } = require('../../scripts/host/deliver');
const { node } = require('../../scripts/host/workflow');
const { hintsOf, useOutboxes } = require('../support/outbox');
const { useSharedN8n } = require('../support/realN8n');

const n8n = useSharedN8n();
const outboxes = useOutboxes(n8n);

test('a test names the node that would send "undefined", and the field to use', async () => {
	const text = '=Got {{ $json.headline }} from {{ $node.set.json.severity }}';
	const flow = await outboxes.save({
		nodesAfter: (sender) => [
			node('noOp'),
			{ ...sender, parameters: { ...sender.parameters, text } },
		],
	});

	const hints = hintsOf(await flow.test());

	expect(hints).toMatch(/"telegram" refers to "set".* uses 'headline'.* Use the Outbox's 'text'/);
	expect(flow.texts).toEqual([expect.stringMatching(/^Got +from info/)]);
});

test.each(['events', 'answer'])(
	"Watch asks for Table Rows in place of Chat's %s",
	async (output) => {
		const workflow = await n8n.addManual([
			n8n.node('chaosChat', { prompt: 'Hi', output }),
			node('chaosWatch', { valueColumn: 'Amount' }),
		]);

		const execution = await n8n.api.run(workflow);

		expect(
			execution.data.resultData.error?.description ?? hintsOf(execution, 'chaosWatch'),
		).toContain("Set Chaos Chat's 'Output' to Table Rows.");
	},
);

test('a token that was pasted with "Bearer" works, and a refusal says nothing', async () => {
	const credentials = await n8n.api.addCredential('chaosSenderSecretApi', { secret: 'Bearer abc' });
	const workflow = await n8n.publishTrigger({ sender: 'alertmanager' }, { credentials });
	const post = (Authorization) =>
		fetch(workflow.url, { method: 'POST', headers: { Authorization }, body: '{}' });

	const refusal = await post('Bearer "abc"');

	expect([refusal.status, await refusal.json()]).toEqual([401, { message: 'Unauthorized' }]);
	expect((await post('Bearer ')).status).toBe(401);
	expect((await post('Bearer abc')).status).toBe(200);
	expect(await workflow.delivered()).toHaveLength(1);
});

test('an API key and a Webhook Secret that were pasted in quotes work', async () => {
	const pasted = n8n.account({
		apiKey: `"Authorization: Bearer ${n8n.chaos.apiKey}"`,
		webhookSecret: '"abc"\n',
	});
	const credentials = await n8n.api.addCredential('chaosApi', pasted);
	const workflow = await n8n.publishTrigger({}, { credentials });

	expect(await n8n.testCredential(pasted, credentials)).toMatchObject({ status: 'OK' });
	expect(await workflow.send(signedAlert('abc'))).toBe(200);
	expect(await workflow.send(signedAlert(''))).toBe(401);
});
