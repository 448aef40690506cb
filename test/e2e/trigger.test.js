const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { gzipSync } = require('node:zlib');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { SECRET, useSharedN8n } = require('../support/realN8n');
const { SENDER_SAMPLES, hmac, tampered } = require('../support/senderSamples');

const n8n = useSharedN8n();
const signed = (body, headers) => ({
	body,
	headers: { 'X-Chaos-Signature': hmac(SECRET, body), ...headers },
});
const idsOf = async (workflow) => (await workflow.delivered()).map(({ id }) => id);

describe('a signed alert', () => {
	test("arrives as sent: Chaos's sample, signed by OpenSSL", async () => {
		const body = fs.readFileSync(require.resolve('../../examples/sample-alert.json'));
		const digest = execFileSync('openssl', ['dgst', '-sha256', '-hmac', SECRET], { input: body });
		const headers = { 'X-Chaos-Signature': /[\da-f]{64}/.exec(digest)[0] };
		const workflow = await n8n.publishTrigger();

		const reply = await post(workflow.url, { body, headers });

		expect(reply).toEqual({ status: 200, body: '{"received":true}' });
		expect(await workflow.delivered()).toEqual([JSON.parse(body)]);
	});

	test('keeps large integers and odd keys, however it is written', async () => {
		const workflow = await n8n.publishTrigger();
		const body = '{ "id" : "a",\n"wei": 123456789012345678901, "n": 1.0, "s": "caf\\u00e9 €" }';
		const upperCase = { 'X-Chaos-Signature': hmac(SECRET, body).toUpperCase() };

		expect(await workflow.send(signed(body, upperCase))).toBe(200);
		expect(await workflow.send(signed('{"id":"b","__proto__":{"polluted":1}}'))).toBe(200);

		const [first, second] = await workflow.delivered();
		expect(first).toEqual({ id: 'a', wei: '123456789012345678901', n: 1, s: 'café €' });
		expect([second.id, second.polluted]).toEqual(['b', undefined]);
	});

	test('passes with any content type, and compressed', async () => {
		const workflow = await n8n.publishTrigger();
		const types = [
			'application/json; charset=utf-8',
			'text/plain',
			'application/x-www-form-urlencoded',
			'application/octet-stream',
			'application/vnd.api+json',
			'',
		];
		for (const id of types) {
			const delivery = signed(JSON.stringify({ id }), { 'Content-Type': id });
			expect([id, await workflow.send(delivery)]).toEqual([id, 200]);
		}
		const { body, headers } = signed('{"id":"gzip"}', { 'Content-Encoding': 'gzip' });
		expect(await workflow.send({ body: gzipSync(body), headers })).toBe(200);

		expect(await idsOf(workflow)).toEqual([...types, 'gzip']);
	});

	test('passes with the previous secret, until that is revoked', async () => {
		const account = n8n.account({ previousWebhookSecret: 'old-secret' });
		const credentials = await n8n.api.addCredential('chaosApi', account);
		const workflow = await n8n.publishTrigger({}, { credentials });

		expect(await workflow.send(signedAlert('old-secret', { id: 'before' }))).toBe(200);
		await n8n.api.changeCredential(credentials, { ...account, previousWebhookSecret: '' });

		expect(await workflow.send(signedAlert('old-secret', { id: 'after' }))).toBe(401);
		expect(await idsOf(workflow)).toEqual(['before']);
	});
});

test('a forged alert gets 401, no execution and no place in the history', async () => {
	const workflow = await n8n.publishTrigger();
	const real = signedAlert(SECRET);
	const good = real.headers['X-Chaos-Signature'];
	const forgeries = [
		[undefined, 'is missing'],
		['', 'does not hold a hex SHA-256 digest'],
		[good.slice(2), 'does not hold a hex SHA-256 digest'],
		['z'.repeat(64), 'does not hold a hex SHA-256 digest'],
		[[good, good], 'is repeated'],
		[hmac('another secret', real.body), 'does not match'],
		[hmac('', real.body), 'does not match'],
	];
	for (const [signature, reason] of forgeries) {
		const logged = n8n.process.log.length;
		const headers = signature === undefined ? {} : { 'X-Chaos-Signature': signature };
		const reply = await post(workflow.url, { body: real.body, headers });
		expect(reply).toEqual({ status: 401, body: '{"message":"Unauthorized"}' });
		await waitFor(reason, () => n8n.process.log.slice(logged).includes(reason), 10);
	}
	const multipart = { 'Content-Type': 'multipart/form-data; boundary=x' };
	const form = '--x\r\nContent-Disposition: form-data; name="id"\r\n\r\n1\r\n--x--\r\n';
	expect(await workflow.send({ body: form, headers: multipart })).toBe(401);
	expect(await workflow.executions()).toEqual([]);
	expect((await n8n.api.get(workflow)).staticData).toBeNull();

	expect(await workflow.send(real)).toBe(200);
	expect(await workflow.delivered()).toHaveLength(1);
});

describe('without a secret', () => {
	test('publishing fails with advice', async () => {
		const account = n8n.account({ webhookSecret: ' ' });
		const credentials = await n8n.api.addCredential('chaosApi', account);

		await expect(n8n.publishTrigger({}, { credentials })).rejects.toThrow(
			/no secret to check alerts with.*'Webhook Secret'/,
		);
	});

	test('a published trigger asks the sender to retry, and runs nothing', async () => {
		const credentials = await n8n.api.addCredential('chaosApi', n8n.account());
		const workflow = await n8n.publishTrigger({}, { credentials });
		await n8n.api.changeCredential(credentials, n8n.account({ webhookSecret: '' }));

		expect(await workflow.send(signedAlert(''))).toBe(503);
		expect(await workflow.executions()).toEqual([]);
	});
});

describe('filters', () => {
	test('acknowledge what they leave out, without an execution', async () => {
		const filters = {
			severities: ['critical'],
			eventTypes: 'PRICE_CHANGE, volume',
			chains: 'Ethereum',
			subscriptionIds: ' UA-D7309261 ',
		};
		const workflow = await n8n.publishTrigger({ filters });
		const alerts = [
			{ id: 'severity', severity: 'warning' },
			{ id: 'type', alert: { alert_type: 'whale_watch' } },
			{ id: 'chain', chain: 'base' },
			{ id: 'subscription', subscriptionId: 'ua-other' },
			{ id: 'wanted' },
		];
		for (const alert of alerts) {
			expect(await workflow.send(signedAlert(SECRET, { severity: 'CRITICAL', ...alert }))).toBe(
				200,
			);
		}

		expect(await workflow.executions()).toHaveLength(1);
		expect(await idsOf(workflow)).toEqual(['wanted']);
	});

	test('let through a signed body that cannot be read', async () => {
		const workflow = await n8n.publishTrigger({ filters: { severities: ['critical'] } });
		const body = Buffer.from('{"severity":"critical","title":"Zürich"}', 'latin1');

		expect(await workflow.send(signed(body))).toBe(200);

		expect(await workflow.delivered()).toEqual([
			{ bodyBase64: body.toString('base64'), warning: 'The body is not UTF-8 text' },
		]);
	});

	test('can ignore test events, and one that the editor hides drops nothing', async () => {
		const credentials = await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET });
		const workflow = await n8n.publishTrigger(
			{ sender: 'shoreguard', filters: { chains: 'base' }, options: { ignoreTestEvents: true } },
			{ credentials },
		);
		const { sign } = SENDER_SAMPLES.find(({ sender }) => sender === 'shoreguard');
		for (const event of ['webhook.test', 'sandbox.created']) {
			const body = JSON.stringify({ event });
			expect(await workflow.send({ body, headers: sign(SECRET, body) })).toBe(200);
		}

		expect(await workflow.executions()).toHaveLength(1);
		expect(await workflow.delivered()).toEqual([{ event: 'sandbox.created' }]);
	});
});

test.each(SENDER_SAMPLES)('$name: a valid delivery runs once, a tampered one never', async (it) => {
	const credentials =
		it.sender === 'chaos'
			? n8n.credentials
			: await n8n.api.addCredential('chaosSenderSecretApi', { secret: SECRET });
	const parameters = { sender: it.sender, output: 'normalized', ...it.parameters };
	const workflow = await n8n.publishTrigger(parameters, { credentials });
	const body = JSON.stringify(it.payload);
	const valid = { body, headers: it.sign(SECRET, body) };

	expect(await workflow.send(tampered(it, valid))).toBe(401);
	expect([await workflow.send(valid), await workflow.send(valid)]).toEqual([200, 200]);

	// A group that comes again unchanged is a reminder.
	const expected = it.isGroup ? [it.normalized, it.normalized] : [it.normalized];
	expect(await workflow.executions()).toHaveLength(expected.length);
	expect(await workflow.delivered()).toMatchObject(expected);
});
