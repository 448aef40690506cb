// A resolution must reach everyone who heard of its problem.
const { randomUUID } = require('node:crypto');
const { textOf } = require('../support/messages');
const { deliveredOf } = require('../support/triggerWithoutN8n');
const { storeOf } = require('../../nodes/shared/host/storeOf');
const { TriggerMemory, memoryOf } = require('../../nodes/ChaosWebhookTrigger/triggerMemory');

const DAY = 86_400_000;
const EVERY = 'critical error warning unknown info';

const ifOn = (expression, more) => ({
	type: 'n8n-nodes-base.if',
	parameters: { conditions: [{ leftValue: `={{ ${expression} }}` }] },
	...more,
});
const ROUTED = [ifOn('$json.severity')];

const down = (severity, dedup_key = 'k') => ({ dedup_key, status: 'down', severity });
const up = (severity, dedup_key = 'k') => ({ dedup_key, status: 'up', severity });

/** One trigger, with its process's memory emptied before each alert. Gives the last one's severities. */
function restarting(later, sender = 'custom') {
	const id = randomUUID();
	return async (...bodies) => {
		let items;
		for (const body of bodies) {
			const memory = memoryOf({ getWorkflow: () => ({ id }), getNode: () => ({ id }) });
			Object.assign(memory, new TriggerMemory());
			await new Promise((resolve) => setTimeout(resolve, 2));
			items = await deliveredOf({ sender }, [body], { id, later });
		}
		return items.map(({ severity }) => severity).join(' ');
	};
}

afterEach(() => jest.restoreAllMocks());

test.each([
	['a milder end', [down('high'), up('info')], 'critical', 'critical'],
	['an end with no severity', [down('warning'), up()], 'warning', 'warning'],
	[
		'a problem that eased',
		[down('critical'), down('warning'), up('warning')],
		'critical warning',
		'critical',
	],
	['a second outage', [down('critical'), up(), down('warning'), up()], 'warning', 'warning'],
	['another problem', [down('critical', 'other'), down('warning'), up()], 'warning', 'warning'],
	['a start that was missed', [up()], EVERY, 'unknown'],
	['the same, where the end says how bad it was', [up('error')], 'error', 'error'],
	['a monitor that says again that it is up', [down('critical'), up(), up()], 'unknown', 'unknown'],
])('%s', async (_, bodies, whenRouted, otherwise) => {
	expect(await restarting(ROUTED)(...bodies)).toBe(whenRouted);
	expect(await restarting([])(...bodies)).toBe(otherwise);
});

test("under a guessed key, one host's end takes no way from another's", async () => {
	const disk = (status, severity) => ({ title: 'Disk', status, severity });
	const bodies = [
		disk('down', 'critical'),
		disk('down', 'warning'),
		disk('up'),
		disk('up', 'info'),
	];

	expect(await restarting(ROUTED)(...bodies)).toBe('critical warning info');
});

test('the end of planned work pages nobody', async () => {
	const body = { event: 'maintenance.completed', data: { title: 'Resync' } };

	expect(await restarting(ROUTED, 'fyren')(body)).toBe('info');
});

test.each([
	[ifOn('$json["severity"]'), true],
	[ifOn("$('Alert').item.json.severity", { type: 'n8n-nodes-base.switch' }), true],
	[
		{
			type: 'n8n-nodes-chaos.chaosOutbox',
			parameters: { options: { to: '={{ $json.severity }}' } },
		},
		true,
	],
	[
		{
			type: 'n8n-nodes-chaos.chaosOutbox',
			parameters: { options: { title: '={{ $json.severity }}' } },
		},
		false,
	],
	[ifOn('$json.payload.severity'), false],
	[ifOn('$json.severity', { disabled: true }), false],
	[ifOn('$json.severity', { type: 'n8n-nodes-base.set' }), false],
])('%j routes by severity: %s', async (node, isRouted) => {
	expect(await restarting([node])(up())).toBe(isRouted ? EVERY : 'unknown');
});

test('a problem is remembered for 30 days', async () => {
	const send = restarting(ROUTED);
	await send(down('critical'));
	jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 30 * DAY);

	expect(await send(up())).toBe('critical');
});

test('a store that fails stops no alert', async () => {
	jest.spyOn(storeOf(), 'write').mockRejectedValue(new Error('Disk full'));
	const send = restarting(ROUTED);

	expect([await send(down('error')), await send(up())]).toEqual(['error', EVERY]);
});

test('a message shows the copies once, and each real resolution', async () => {
	const bodies = [up(), down('critical'), down('warning'), up()];
	const items = await deliveredOf({ sender: 'custom' }, bodies, { later: ROUTED });

	expect(items).toHaveLength(9);
	expect(textOf('plain', ...items).match(/^(✅|🔴|🟡)/gmu)).toEqual(['✅', '🔴', '🟡', '✅']);
});
