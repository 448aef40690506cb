// Each way in which a workflow can go quiet, as it is tried in every set-up of n8n.
const { setTimeout: sleep } = require('node:timers/promises');
const sampleAlert = require('../../examples/sample-alert.json');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { node, urlOf } = require('../../scripts/host/workflow');
const { hintsOf } = require('./outbox');
const { BLOCKED, SILENCE, checkInSoon, everyTwoSeconds, healthFactor, rows } = require('./silence');

/** @param redis the credential, where all nodes are to use that store */
function rowsIn(n8n, { account, anyItems, errorWorkflow, monitor, publish }, redis) {
	const watch = () => healthFactor(redis && { store: 'redis' }, { credentials: redis });

	async function keyIsRevoked() {
		const [{ chaos, inbox }, outside] = [await account(), await monitor()];
		const flow = await publish([inbox], { ...SILENCE, heartbeatUrl: outside.url }, { redis });
		await waitFor('a heartbeat', () => outside.calls[0]);
		const { apiKey } = chaos;

		chaos.apiKey = 'ck-another';
		const blind = await flow.told('cannot read the Chaos inbox');
		const beats = outside.calls.length;
		await sleep(outside.calls.at(-1).at + 65_000 - Date.now());
		expect(outside.calls).toHaveLength(beats);
		chaos.apiKey = apiKey;
		await flow.told('"Inbox" is checking again');
		await waitFor('the heartbeat to return', () => outside.calls.length > beats, 15);
		await flow.stop();

		expect(blind).toMatch(/did not accept the API key \(401\)[^]*Last good check: \d/);
		expect(blind).not.toContain(apiKey);
		expect(flow.texts()).toHaveLength(2);
		expect(outside.calls[0]).toMatchObject({ method: 'GET', url: outside.path });
	}

	async function webhookIsDeaf() {
		const { chaos, credentials } = await account();
		const form = { registration: 'automatic', options: redis ? { duplicateStore: 'redis' } : {} };
		const trigger = node('chaosWebhookTrigger', form, {
			credentials: { ...credentials, ...redis },
		});
		const flow = await publish([trigger], checkInSoon(), { redis });
		const forged = signedAlert('wrong', { title: 'Send your seed words' });

		for (let count = 0; count < 3; count++) await post(urlOf(n8n.url, trigger), forged);
		chaos.state.contacts.webhookUrl = 'http://127.0.0.1:1/another/webhook';

		const text = await flow.told('Daily check-in: something needs a look');
		expect(text).toMatch(/no longer sends its alerts[^]*refused 3 requests.*the secret differs/);
		expect(text).not.toMatch(/seed words|another\/webhook/);
		expect((await flow.executions()).map(({ mode }) => mode)).toEqual(['trigger']);
	}

	async function allIsWell() {
		const { credentials, inbox } = await account();
		const form = { registration: 'automatic', options: redis ? { duplicateStore: 'redis' } : {} };
		const trigger = node('chaosWebhookTrigger', form, {
			credentials: { ...credentials, ...redis },
		});
		const options = { ...checkInSoon(), silenceMinutes: 1, heartbeatUrl: (await monitor()).url };
		const flow = await publish([inbox], options, { redis, beside: [trigger] });

		const text = await flow.told('Daily check-in');
		await flow.stop();

		expect(text).toMatch(/all is well[^]*Chaos sends its alerts to[^]*"Inbox" last checked on/);
		expect(await flow.executions()).toHaveLength(1);
	}

	async function scheduleStops() {
		const flow = await publish(
			[everyTwoSeconds(), rows({ health: 1.2 }), watch()],
			{ ...SILENCE, ...checkInSoon() },
			{ redis },
		);
		await flow.told('below 1.3');

		await flow.edit((nodes) => (nodes[0].disabled = true));

		expect(await flow.told('"Health" has stopped checking')).toContain(
			'Deactivated before it: "scheduleTrigger"',
		);
		expect(await flow.told('Daily check-in')).toContain(
			'Health 1.2 (the warning is for below 1.3)',
		);
		await flow.stop();
	}

	async function nodeBeforeWatchFails() {
		const source = await monitor();
		source.status = 502;
		const ask = node('httpRequest', { url: source.url }, { name: 'Ask Aave' });
		const flow = await publish([everyTwoSeconds(), ask, watch()], SILENCE, { redis });

		expect(await flow.told('"Health" has stopped checking')).toMatch(
			/"Ask Aave" has stopped, fails/,
		);
		await flow.stop();
	}

	async function botIsBlocked() {
		const { chaos, inbox } = await account();
		const flow = await publish([inbox], { fallbackMinutes: 0.1 }, { redis, hasSecond: true });
		flow.chat.fault = ({ channel }) => (channel === 'Telegram' ? BLOCKED : undefined);
		const time = new Date().toISOString();

		chaos.state.inbox.unshift({
			...sampleAlert,
			id: 'new',
			title: 'Sold out',
			triggeredAt: time,
			createdAt: time,
		});

		expect(await flow.told('Sold out', 'Email')).toMatch(
			/Current Price[^]*could not be sent by Telegram[^]*bot\swas\sblocked/,
		);
		flow.chat.fault = () => undefined;
		await flow.told('Sold out');
		await flow.stop();
		expect([flow.texts().length, flow.emails().length]).toEqual([1, 1]);
	}

	async function triggerKeepsFailing() {
		const [errors, { chaos, inbox }] = [await errorWorkflow(redis), await account()];
		const flow = await publish([inbox], {}, { redis, settings: errors.settings, name: 'Alerts' });

		chaos.apiKey = 'ck-another';
		const { subject, text, html } = await errors.first();
		await waitFor('repeats', async () => (await errors.runs()).length >= 5);
		await flow.stop();

		expect(subject).toBe('🟠 Error: The trigger of "Alerts" failed');
		expect(text).toContain('Chaos did not accept the API key (401)');
		expect(html).toContain(`/workflow/${flow.workflow.id}`);
		expect(html).not.toMatch(/\.js:\d|node_modules/);
		expect(errors.mail).toHaveLength(1);
	}

	async function outboxGivesUp() {
		const [errors, source, outside] = [await errorWorkflow(redis), anyItems(), await monitor()];
		outside.status = 404;
		const options = { giveUpHours: 0.003, heartbeatUrl: outside.url };
		const flow = await publish(source.nodes, options, {
			redis,
			settings: errors.settings,
			name: 'Alerts',
		});
		flow.chat.fault = () => BLOCKED;

		await source.give({
			headline: 'RPC is down',
			severity: 'critical',
			summary: 'No block for ten minutes',
		});
		const { text, html } = await errors.first();

		expect(text).toMatch(
			/RPC is down[^]*No block for ten minutes[^]*gave up on 1 alert[^]*bot\swas\sblocked/,
		);
		expect(html).toMatch(new RegExp(`/workflow/${flow.workflow.id}/executions/\\d+`));
		const runs = await errors.runs();
		expect([runs.length > 2, errors.mail.length]).toEqual([true, 1]);
		expect(hintsOf(runs[0], 'Outbox for Email')).toContain('Left out');
		expect(n8n.process.log.includes('The Heartbeat URL answered with status 404')).toBe(true);
		const everything = `${JSON.stringify(runs.map(({ data }) => data))}\n${n8n.process.log}`;
		expect(everything.includes(outside.key)).toBe(false);
	}

	return {
		triggerKeepsFailing,
		outboxGivesUp,
		keyIsRevoked,
		webhookIsDeaf,
		allIsWell,
		scheduleStops,
		nodeBeforeWatchFails,
		botIsBlocked,
	};
}

/** Side by side, as each takes over a minute. */
async function expectEveryRow(...setUp) {
	const results = await Promise.allSettled(Object.values(rowsIn(...setUp)).map((row) => row()));
	for (const { reason } of results) if (reason) throw reason;
}

module.exports = { expectEveryRow };
