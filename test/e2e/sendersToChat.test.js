// From other senders to a person: a real Alertmanager, and bodies of any layout behind Custom.
const { startAlertmanager } = require('../../scripts/host/alertmanager');
const { post } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { useChannels } = require('../support/channels');
const { OTHER_BODIES, expectSaid } = require('../support/otherBodies');
const { SECRET, newFolder, useSharedN8n } = require('../support/realN8n');

const n8n = useSharedN8n();
const channels = useChannels(n8n);

const BEARER = { authorization: { credentials: SECRET } };

async function publish(parameters, ...later) {
	const credentials = await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET });
	const trigger = node('chaosWebhookTrigger', parameters, { credentials });
	const workflow = await n8n.api.add(chain('Alerts', trigger, ...later));
	await n8n.api.publish(workflow);
	return { ...workflow, url: urlOf(n8n.url, trigger) };
}

let alertmanager;
const started = [];
afterEach(() => Promise.all(started.splice(0).map((each) => each.stop())));

async function sendFromAlertmanager(repeat_interval, ...webhook_configs) {
	const timing = { group_wait: '1s', group_interval: '2s', repeat_interval };
	alertmanager = await startAlertmanager(newFolder(), {
		route: { receiver: 'n8n', group_by: ['team'], ...timing },
		receivers: [{ name: 'n8n', webhook_configs }],
	});
	started.push(alertmanager);
	return alertmanager;
}

const STARTED = new Date(Date.now() - 3_600_000).toISOString();
const alertOn = (instance, more) => ({
	labels: { alertname: 'NodeBehind', instance, severity: 'critical', team: 'infra' },
	startsAt: STARTED,
	generatorURL: `https://prometheus.example/${instance}`,
	...more,
});

const texts = () => channels.messages.map(({ text }) => text);
const told = (count) => waitFor(`${count} messages`, () => channels.messages.length >= count);

test('each change in a group is told once, and then comes a reminder', async () => {
	const outbox = [node('chaosOutbox'), channels.sender('telegram')];
	const { url } = await publish({ sender: 'alertmanager' }, ...outbox);
	await sendFromAlertmanager('15s', { url, http_config: BEARER });

	await alertmanager.fire(alertOn('eth-1'));
	await told(1);
	await alertmanager.fire(alertOn('eth-2'));
	await told(2);
	await alertmanager.fire(alertOn('eth-1', { endsAt: new Date().toISOString() }));
	await told(4);

	expect(texts().map((text) => text.match(/^(🔴|✅|NodeBehind).*/gm))).toEqual([
		['🔴 Critical', 'NodeBehind on eth-1'],
		['🔴 Critical', 'NodeBehind on eth-2'],
		['✅ Resolved', 'NodeBehind on eth-1'],
		['🔴 Critical', 'NodeBehind on eth-2'],
	]);
});

test('it gets in with a Basic password and not with a wrong token, and what it cuts is told', async () => {
	const parameters = { sender: 'alertmanager', output: 'normalized' };
	const right = await publish(parameters, node('chaosMessage'), channels.sender('telegram'));
	const wrong = await publish(parameters, node('noOp'));
	await sendFromAlertmanager(
		'1h',
		{
			url: right.url,
			max_alerts: 2,
			http_config: { basic_auth: { username: 'am', password: SECRET } },
		},
		{ url: wrong.url, http_config: { authorization: { credentials: 'wrong' } } },
	);

	// Alertmanager does not wait for the rest of a group whose first alert began long ago.
	const startsAt = new Date().toISOString();
	await alertmanager.fire(
		...[1, 2, 3, 4, 5].map((number) => alertOn(`eth-${number}`, { startsAt })),
	);
	await told(1);
	await waitFor('the refusal', () => n8n.process.log.includes(`${wrong.id} answered 401`));

	expect(texts()[0]).toMatch(/^2 alerts: 2 critical[^]*3 more alerts of this group/);
	expect(await n8n.api.executions(wrong)).toEqual([]);
});

const toChat = () => [node('chaosOutbox'), channels.sender('telegram')];
const banners = () => texts().flatMap((text) => text.match(/^(🔴|🟡|✅).*/gmu));

test('a replica that lags repeats nothing, and a comeback is still told', async () => {
	const direct = await publish({ sender: 'alertmanager' }, ...toChat());
	// Sees each request, also one that starts nothing in the other workflow.
	const witness = await publish({ sender: 'alertmanager', options: { allowDuplicates: true } });
	const hooks = [direct, witness].map(({ url }) => ({ url, http_config: BEARER }));
	const one = await sendFromAlertmanager('1h', ...hooks);
	const two = await sendFromAlertmanager('1h', ...hooks);
	let requests = 0;
	async function say(replica, more) {
		await replica.fire(alertOn('eth-1', more));
		requests++;
		await waitFor(
			'its request',
			async () => (await n8n.api.executions(witness)).length >= requests,
		);
	}

	for (const replica of [one, two]) {
		await say(replica);
		await told(1);
		await say(replica, { endsAt: new Date().toISOString() });
		await told(2);
	}
	await say(two);
	await told(3);

	expect(banners()).toEqual(['🔴 Critical', '✅ Resolved', '🔴 Critical']);
	const executions = await n8n.api.executions(direct);
	expect(executions.filter(({ mode }) => mode === 'webhook')).toHaveLength(3);
});

test('a critical alert that ends says that its warning still fires', async () => {
	const { url } = await publish({ sender: 'alertmanager' }, ...toChat());
	await sendFromAlertmanager('1h', { url, http_config: BEARER });
	const critical = alertOn('eth-1');
	const warning = { ...critical, labels: { ...critical.labels, severity: 'warning' } };
	const ended = (alert) => ({ ...alert, endsAt: new Date().toISOString() });

	for (const [index, next] of [
		() => warning,
		() => critical,
		() => ended(critical),
		() => ended(warning),
	].entries()) {
		await alertmanager.fire(next());
		await told(index + 1);
	}

	expect(banners()).toEqual([
		'🟡 Warning',
		'🔴 Critical',
		'🟡 Warning · Still firing',
		'✅ Resolved',
	]);
});

describe('behind Custom', () => {
	const send = (url, body) =>
		post(url, { body: JSON.stringify(body), headers: { Authorization: `Bearer ${SECRET}` } });
	const CUSTOM = { sender: 'custom', verification: 'token' };

	async function messagesOf(parameters, bodies, ...between) {
		const writer = node('chaosMessage', { channel: 'plain' });
		const workflow = await publish({ ...CUSTOM, ...parameters }, ...between, writer);
		for (const body of bodies) expect((await send(workflow.url, body)).status).toBe(200);
		return (await n8n.api.executions(workflow)).map((each) => outputOf(each, writer.name)[0].text);
	}

	test('every body makes the same true message from either output', async () => {
		const bodies = OTHER_BODIES.map(({ body }) => body);

		const ofPayload = await messagesOf({}, bodies);

		for (const [index, it] of OTHER_BODIES.entries()) expectSaid(ofPayload[index], it);
		expect(await messagesOf({ output: 'normalized' }, bodies)).toEqual(ofPayload);
	});

	test("the trigger's options reach the message through a Code node, and other items stay rows", async () => {
		const options = {
			titleField: '={{ "monitor" + ".name" }}',
			statusField: 'beat.status',
			resolvedValues: '1',
		};
		const jsCode = "return [...$input.all(), { json: { name: 'ETH', status: 'ok' } }]";
		const body = { monitor: { name: 'Keeper' }, beat: { status: 1 } };

		expect(await messagesOf({ options }, [body], node('code', { jsCode }))).toEqual([
			'✅ Resolved\nKeeper\nBeat status: 1\n\nName: ETH\nStatus: ok',
		]);
	});

	test.each(['payload', 'normalized'])(
		'Key Fields reach a message from the output %s',
		async (output) => {
			const disk = (status, minute) => ({
				title: 'Disk',
				host: 'a',
				status,
				severity: 'critical',
				timestamp: `2026-05-01T10:0${minute}:00Z`,
			});
			const bannersWith = async (options) => {
				const [text] = await messagesOf({ output, options }, [
					[disk('resolved', 2), disk('firing', 1)],
				]);
				return text.match(/^(🔴|✅)/gmu);
			};

			expect(await bannersWith({ keyFields: 'title, host' })).toEqual(['🔴', '✅']);
			expect(await bannersWith({})).toEqual(['✅', '🔴']);
		},
	);

	test("with a monitor's ID as ID Field, every change runs and no retry", async () => {
		const bodies = ['down', 'down', 'up', 'down'].map((status) => ({
			id: 7,
			status,
			severity: 'high',
		}));

		const messages = await messagesOf({ options: { idField: 'id' } }, bodies);

		expect(messages.map((text) => text.split('\n')[0])).toEqual([
			'🔴 Critical',
			'✅ Resolved',
			'🔴 Critical',
		]);
	});

	test('a form is read as fields', async () => {
		const workflow = await publish(CUSTOM, node('noOp'));
		const headers = {
			Authorization: `Bearer ${SECRET}`,
			'Content-Type': 'application/x-www-form-urlencoded',
		};

		await post(workflow.url, { body: 'title=Disk+full&level=high', headers });

		expect(outputOf((await n8n.api.executions(workflow))[0], 'noOp')).toEqual([
			{ title: 'Disk full', level: 'high' },
		]);
	});

	test('the Outbox knows the sender too', async () => {
		const { url } = await publish(CUSTOM, node('chaosOutbox'), channels.sender('telegram'));
		const it = OTHER_BODIES.find(({ name }) => name.includes('status page'));

		await send(url, it.body);
		await told(1);

		expectSaid(texts()[0], it);
	});

	test("a Webhook node can answer a sender's GET at the trigger's address", async () => {
		const { url, nodes } = await publish(CUSTOM, node('noOp'));
		const path = `${nodes[0].webhookId}/webhook`;
		await n8n.api.publish(await n8n.api.add(chain('Check', node('webhook', { path }))));

		expect([(await fetch(url)).status, (await post(url, { body: '{}' })).status]).toEqual([
			200, 401,
		]);
	});
});
