// What cannot run in the shared n8n: restarts, and a damaged store file.
const fs = require('node:fs');
const previews = require('../../nodes/ChaosWatch/previews.json');
const { outputOf } = require('../../scripts/host/workflow');
const { deliveredIds, idsUpTo, sendAll, thrice } = require('../support/bursts');
const { EVERY_TWO_SECONDS, INBOX, many, useInbox } = require('../support/inbox');
const { storeFileIn } = require('../support/outbox');
const { useRealN8n } = require('../support/realN8n');
const { useRegisteringTriggers } = require('../support/registeredTrigger');
const { refusal } = require('../support/shorthands');
const { coins, inShort, publishWatch } = require('../support/watchFlow');

const n8n = useRealN8n();
const addRegisteringTrigger = useRegisteringTriggers(n8n);

async function publishRegistered() {
	const trigger = await addRegisteringTrigger();
	await trigger.publish();
	return trigger;
}

async function expectStillRegistered({ chaos, expectWorking }) {
	await expectWorking();
	expect(chaos.sent('DELETE /v1/alerts/contacts/webhook')).toEqual([]);
}

async function republish({ workflow }, change) {
	const { nodes } = await n8n.api.get(workflow);
	change(nodes.find(({ name }) => name === 'chaosWatch').parameters);
	await n8n.api.unpublish(workflow);
	await n8n.api.call(`PATCH /workflows/${workflow.id}`, { name: 'Renamed', nodes });
	await n8n.api.publish(workflow);
}

test('a restart after SIGTERM leaves one working registration', async () => {
	const registered = await publishRegistered();

	await n8n.restart('SIGTERM');

	await expectStillRegistered(registered);
});

describe('after kill -9', () => {
	const ids = idsUpTo(100);
	let registered, alerts, firstTime, changes, limit, alert;

	beforeAll(async () => {
		registered = await publishRegistered();

		alerts = await n8n.publishTrigger({ options: { groupBursts: false } });
		const statuses = await sendAll([alerts.url], thrice(ids));
		firstTime = { statuses, executions: await alerts.executions() };

		changes = await publishWatch(n8n);
		limit = await publishWatch(n8n, { operation: 'limit', valueColumn: 'quantity', limit: '1.3' });
		await changes.run(coins({ ETH: 2.5 }));
		[alert] = (await limit.run(coins({ ETH: 1.2, DAI: 1.4 }))).items;

		await n8n.restart('SIGKILL');
	});

	test('one working registration is left', async () => {
		await expectStillRegistered(registered);
	});

	test('100 alerts that were sent three times have run once each, and do not run again', async () => {
		const { statuses, executions } = firstTime;
		expect(statuses).toEqual([200]);
		expect(executions.flatMap((each) => outputOf(each, 'noOp').map(({ id }) => id)).sort()).toEqual(
			ids,
		);
		expect(executions).toHaveLength(100);

		expect(await sendAll([alerts.url], thrice(ids))).toEqual([200]);
		expect(await deliveredIds(alerts)).toEqual(ids);
	});

	test('and a republish, a Watch remembers, and a changed limit takes effect', async () => {
		await republish(changes, (parameters) => (parameters.minimumChange = '10%'));
		await republish(limit, (parameters) => (parameters.limit = '1,5'));

		expect((await changes.run(coins({ ETH: 2.4 }))).items).toEqual([]);
		const [change] = (await changes.run(coins({ ETH: 2 }))).items;
		expect(change).toMatchObject({ change: 'down', before: 2.5, after: 2 });
		expect((await limit.run(coins({ ETH: 1.2, DAI: 1.4 }))).items).toMatchObject([
			{ headline: 'DAI: quantity 1.4, below 1.5', severity: 'warning' },
		]);
		expect(Object.keys(change)).toEqual(expect.arrayContaining(Object.keys(previews.changes)));
		expect(Object.keys(alert)).toEqual(expect.arrayContaining(Object.keys(previews.limit)));
	});
});

test('a store that fails stops the run with its cause, and the change is told afterwards', async () => {
	const flow = await publishWatch(n8n);
	const continuing = await publishWatch(n8n, {}, { onError: 'continueRegularOutput' });
	await flow.run(coins({ ETH: 2.5 }));
	const file = storeFileIn(n8n.userFolder);
	const whole = fs.readFileSync(file);

	fs.writeFileSync(file, 'x'.repeat(whole.length));
	const [stopped, continued] = [
		await flow.run(coins({ ETH: 1 })),
		await continuing.run(coins({ ETH: 1 })),
	];
	fs.writeFileSync(file, whole);

	expect(stopped.error.message).toMatch(/store\.sqlite cannot be used: file is not a database/);
	expect(continued.items).toMatchObject([{ error: stopped.error.message }]);
	expect(inShort((await flow.run(coins({ ETH: 1 }))).items)).toEqual(['ETH 2.5 1']);
});

describe('for the Inbox Trigger,', () => {
	const { anotherChaos, arrive, errorsOf, expectRun, pollNow, publish } = useInbox(n8n);

	test('downtime, erased state and a failed first poll lose nothing and repeat nothing', async () => {
		arrive(many('old', 70));
		// Two ways to one inbox, so that each workflow is refused exactly once.
		const { chaos, credentials } = await anotherChaos();
		chaos.state = n8n.chaos.state;
		const often = { pollTimes: EVERY_TWO_SECONDS };
		const workflows = { kept: await publish(often), erased: await publish(often, { credentials }) };
		arrive(['first']);
		for (const workflow of Object.values(workflows)) await pollNow(workflow);
		await expectRun(workflows.erased, ['first']);
		await expectRun(workflows.kept, ['first']);

		await n8n.process.stop('SIGKILL');
		n8n.process.sql(
			`UPDATE workflow_entity SET staticData = NULL WHERE id = '${workflows.erased.id}'`,
		);
		arrive(many('new', 120));
		for (const each of [n8n.chaos, chaos]) each.script(INBOX, refusal(404));
		await n8n.process.start();

		for (const workflow of Object.values(workflows))
			await expectRun(workflow, ['first', ...many('new', 120)]);
		const wrongRoute = expect.stringContaining('The route inbox.list is assumed');
		expect(await errorsOf(workflows.kept)).toEqual([wrongRoute]);
		expect(await errorsOf(workflows.erased)).toEqual([
			wrongRoute,
			expect.stringContaining("lost this trigger's place"),
		]);
	});
});
