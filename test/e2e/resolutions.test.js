// What must outlast a restart: who heard of a problem, and the state that an ID last had.
const { post } = require('../../scripts/host/deliver');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { SECRET, useRealN8n } = require('../support/realN8n');
const { SENDER_SAMPLES } = require('../support/senderSamples');

const n8n = useRealN8n();

const IS_CRITICAL = {
	leftValue: '={{ $json.severity }}',
	rightValue: 'critical',
	operator: { type: 'string', operation: 'equals' },
};

/** As in the guide: an If on severity, and a message on each branch. */
async function publish(sender, options = {}) {
	const credentials = await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET });
	const custom = { signatureHeader: 'X-Hub-Signature-256', signaturePrefix: 'sha256=' };
	const form = { sender, output: 'normalized', options, ...(sender === 'custom' && custom) };
	const trigger = node('chaosWebhookTrigger', form, { credentials });
	const conditions = { options: { version: 2 }, combinator: 'and', conditions: [IS_CRITICAL] };
	const [pager, team] = ['Pager', 'Team'].map((name) =>
		node('chaosMessage', { channel: 'plain' }, { name }),
	);
	const definition = chain('Routed', trigger, node('if', { conditions }), pager);
	definition.nodes.push(team);
	definition.connections.if.main.push([{ node: 'Team', type: 'main', index: 0 }]);
	const workflow = await n8n.api.add(definition);
	await n8n.api.publish(workflow);
	const { sign } = SENDER_SAMPLES.find((sample) => sample.sender === sender);
	return {
		async send(payload) {
			const body = JSON.stringify(payload);
			const reply = await post(urlOf(n8n.url, trigger), { body, headers: sign(SECRET, body) });
			expect(reply.status).toBe(200);
			await n8n.api.executions(workflow);
		},
		async heard() {
			const executions = await n8n.api.executions(workflow);
			const signsOf = (name) =>
				executions
					.flatMap((execution) => outputOf(execution, name))
					.flatMap(({ text }) => text.match(/^(🔴|🟡|✅)/gmu))
					.join('');
			return { pager: signsOf('Pager'), team: signsOf('Team') };
		},
	};
}

test('after a restart, a resolution reaches those who heard of its problem', async () => {
	const [seenty, fyren, custom, missed, byId] = [
		await publish('seenty'),
		await publish('fyren'),
		await publish('custom'),
		await publish('custom'),
		await publish('custom', { idField: 'id', keyFields: 'id' }),
	];
	const monitor = (event_type, severity) => ({ event_type, severity, resource: { id: 'r' } });
	const component = (previousStatus, newStatus) => ({
		event: 'component.status_changed',
		data: { componentName: 'RPC', monitorId: 'm', previousStatus, newStatus },
	});
	const down = { id: 7, name: 'Shop', status: 'down', severity: 'critical' };
	const up = { id: 7, name: 'Shop', status: 'up' };
	await seenty.send(monitor('monitor.down', 'high'));
	await fyren.send(component('operational', 'major_outage'));
	await fyren.send(component('major_outage', 'degraded'));
	await custom.send(down);
	for (const body of [down, up]) await byId.send(body);

	await n8n.restart('SIGKILL');
	await seenty.send(monitor('monitor.up', 'info'));
	await fyren.send(component('degraded', 'operational'));
	await custom.send(up);
	await missed.send(up);
	for (const body of [up, down]) await byId.send(body);

	expect(await seenty.heard()).toEqual({ pager: '🔴✅', team: '' });
	expect(await fyren.heard()).toEqual({ pager: '🔴✅', team: '🟡✅' });
	expect((await custom.heard()).pager).toBe('🔴✅');
	expect(await missed.heard()).toEqual({ pager: '✅', team: '✅' });
	expect(await byId.heard()).toEqual({ pager: '🔴✅🔴', team: '' });
});
