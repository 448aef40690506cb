const { setTimeout: sleep } = require('node:timers/promises');
const { waitFor } = require('../../scripts/host/server');
const { chain, node } = require('../../scripts/host/workflow');
const { testInBackground } = require('../support/inBackground');
const { hintsOf } = require('../support/outbox');
const { useRealN8n } = require('../support/realN8n');
const {
	BLOCKED,
	SILENCE,
	everyTwoSeconds,
	healthFactor,
	rows,
	useSilence,
} = require('../support/silence');
const { expectEveryRow } = require('../support/silenceRows');

const n8n = useRealN8n(() => ({ env: { N8N_LOG_LEVEL: 'debug' } }));
const silence = useSilence(n8n);
const { account, anyItems, errorWorkflow, monitor, publish, save } = silence;

const down = { headline: 'RPC is down', severity: 'critical', status: 'triggered', key: 'rpc' };

test('a test says when the check-in comes, and what will not work', async () => {
	const options = { checkInAt: '9', silenceMinutes: 5, fallbackMinutes: 5 };
	const outbox = node('chaosOutbox', { options });

	const execution = await n8n.api.run(await n8n.addManual([outbox], [down]));

	expect(hintsOf(execution)).toMatch(
		/check-in comes at 9:00 in America\/New_York[^]*no silence to warn of[^]*Connect a second Outbox/,
	);
});

describe('side by side', () => {
	test.concurrent('a resolution follows its problem to the second channel', async () => {
		const source = anyItems();
		const flow = await publish(source.nodes, { fallbackMinutes: 0.05 }, { hasSecond: true });
		flow.chat.fault = ({ channel }) => (channel === 'Telegram' ? BLOCKED : undefined);
		await source.give(down);
		await flow.told('RPC is down', 'Email');

		flow.chat.fault = () => undefined;
		await flow.told('RPC is down');
		await source.give({ ...down, headline: 'RPC is up', status: 'resolved' });

		expect(await flow.told('RPC is up', 'Email')).not.toContain('could not be sent');
		expect([flow.texts().length, flow.emails().length]).toEqual([2, 2]);
	});

	test.concurrent(
		'a Watch that is deleted is not missed, and one that is added and renamed is',
		async () => {
			const flow = await publish([everyTwoSeconds(), rows({ health: 2 }), healthFactor()], SILENCE);
			await waitFor('a check', async () => (await flow.executions()).length > 0);

			await flow.edit((nodes) => {
				nodes[2] = node('noOp', {}, { name: 'Health' });
				nodes[0].disabled = true;
			});
			await sleep(25_000);
			expect(flow.texts()).toEqual([]);
			await flow.edit((nodes) => {
				nodes[2] = healthFactor();
				nodes[0].disabled = false;
			});
			await sleep(10_000);
			await flow.edit((nodes, connections) => {
				[nodes[2].name, connections.Loan] = ['Loan', connections.Health];
				delete connections.Health;
				delete connections.set;
			});

			expect(await flow.told('has stopped checking')).toMatch(/"Loan"[^]*no node leads to it/);
			await flow.stop();
		},
	);

	test.concurrent(
		"with To as an expression, publishing asks for 'Notices To', who then gets the notice",
		async () => {
			const { chaos, inbox } = await account();
			const options = { ...SILENCE, to: '={{ $json.team }}' };
			const source = anyItems();
			const refused = await save(source.nodes, options);
			await expect(n8n.api.publish(refused.workflow)).rejects.toThrow("'Notices To' is missing");
			// n8n has published the webhook all the same.
			await source.give({ ...down, team: '5' });
			await refused.told('RPC is down');
			const flow = await publish([inbox], { ...options, noticesTo: '77' });

			chaos.apiKey = 'ck-another';
			await flow.told('cannot read');
			await flow.stop();

			expect(flow.chat.messages).toMatchObject([{ to: '77' }]);
		},
	);
});

testInBackground('each way of going quiet reaches a person, once, with the cause', () =>
	expectEveryRow(n8n, silence),
);

test('the heartbeat stops with unpublishing and with n8n, a restart raises no alarm, and a crash asks for Retry', async () => {
	const [errors, source, { inbox }] = [await errorWorkflow(), anyItems(), await account()];
	const [ofKept, ofUnpublished] = [await monitor(), await monitor()];
	const kept = await publish([inbox], { ...SILENCE, heartbeatUrl: ofKept.url });
	const unpublished = await publish([inbox], { heartbeatUrl: ofUnpublished.url });
	const hanging = chain(
		'Slow',
		...source.nodes,
		node('wait', { amount: 50, unit: 'seconds' }, { typeVersion: 1.1 }),
	);
	await n8n.api.publish(await n8n.api.add({ ...hanging, settings: errors.settings }));
	const ofTry = anyItems();
	const trying = await publish(ofTry.nodes, {}, { settings: errors.settings });
	trying.chat.fault = () => new Promise(() => {});
	await ofTry.give(down);
	await waitFor('both heartbeats', () => ofKept.calls[0] && ofUnpublished.calls[0]);
	await unpublished.stop();
	await source.give(down);
	// n8n runs the error workflow only if its event log shows a node under way.
	await sleep(3000);

	await n8n.process.stop('SIGKILL');
	trying.chat.fault = () => undefined;
	await sleep(13_000);
	expect(ofKept.calls).toHaveLength(1);
	await n8n.process.start();

	const { subject, text } = await errors.first();
	expect([subject, text]).toEqual([
		'🟠 Error: An execution of "Slow" crashed',
		expect.stringMatching(/press\sRetry/),
	]);
	await waitFor('the heartbeat', () => ofKept.calls[1]);
	await sleep(15_000);
	expect([kept.texts(), ofUnpublished.calls.length]).toEqual([[], 1]);
	// The try crashed too, and the Outbox made another.
	expect([(await errors.runs()).length, errors.mail.length, trying.texts().length]).toEqual([
		2, 1, 1,
	]);
});
