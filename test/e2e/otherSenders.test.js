// Where a sender publishes a package that signs, that package signs.
const { execFileSync } = require('node:child_process');
const { createHmac } = require('node:crypto');
const { Webhook } = require('standardwebhooks');
const Stripe = require('stripe');
const { useSharedN8n } = require('../support/realN8n');
const { SENDER_SAMPLES } = require('../support/senderSamples');

const n8n = useSharedN8n();
const secret = `whsec_${Buffer.from('a key of twenty-four byt').toString('base64')}`;
const WRONG = `whsec_${Buffer.from('not the key').toString('base64')}`;
const body = '{"id":"evt_1","type":"payout.failed","title":"Zürich"}';

async function publish(parameters) {
	const credentials = await n8n.api.addCredential('chaosSenderSecretApi', { secret });
	return await n8n.publishTrigger({ sender: 'custom', ...parameters }, { credentials });
}

/** In a process of its own, because jest cannot load an ES module. */
function signAsGitHub(key) {
	const script = `import { sign } from '@octokit/webhooks-methods';
		console.log(await sign(...process.argv.slice(1)));`;
	const args = ['--input-type=module', '-e', script, key, body];
	return execFileSync(process.execPath, args, { encoding: 'utf8' }).trim();
}

const digest = (algorithm, key, encoding = 'hex') =>
	createHmac(algorithm, key).update(body).digest(encoding);

test.each([
	[
		'Stripe',
		{ signatureFormat: 'timeAndDigest' },
		(key) => Stripe.webhooks.generateTestHeaderString({ payload: body, secret: key }),
	],
	['GitHub', { signaturePrefix: 'sha256=' }, signAsGitHub],
	[
		'a list during rotation',
		{ signaturePrefix: 'v1=' },
		(key) => `v1=${digest('sha256', 'old')},v1=${digest('sha256', key)}`,
	],
	[
		'SHA-1',
		{ signaturePrefix: 'sha1=', options: { algorithm: 'sha1' } },
		(key) => `sha1=${digest('sha1', key)}`,
	],
	[
		'SHA-512',
		{ signatureEncoding: 'base64', options: { algorithm: 'sha512' } },
		(key) => digest('sha512', key, 'base64'),
	],
])('Custom checks %s', async (_, form, sign) => {
	const workflow = await publish({ signatureHeader: 'X-Signature', ...form });
	const headers = { 'X-Signature': sign(secret) };

	expect(await workflow.send({ body, headers: { 'X-Signature': sign(WRONG) } })).toBe(401);
	expect(await workflow.send({ body: `${body} `, headers })).toBe(401);
	expect(await workflow.send({ body, headers })).toBe(200);

	expect(await workflow.delivered()).toEqual([JSON.parse(body)]);
});

test("Custom refuses Stripe's delivery once it is old", async () => {
	const workflow = await publish({
		signatureHeader: 'Stripe-Signature',
		signatureFormat: 'timeAndDigest',
	});
	const timestamp = Math.floor(Date.now() / 1000) - 400;
	const header = Stripe.webhooks.generateTestHeaderString({ payload: body, secret, timestamp });

	expect(await workflow.send({ body, headers: { 'Stripe-Signature': header } })).toBe(401);
});

test('Standard Webhooks runs once per signed ID', async () => {
	const workflow = await publish({ sender: 'standardWebhooks' });
	function send(id, { keys = [secret], age = 0, sentId = id } = {}) {
		const time = new Date(Date.now() - age * 1000);
		const headers = {
			'webhook-id': sentId,
			'webhook-timestamp': String(Math.floor(time / 1000)),
			'webhook-signature': keys.map((key) => new Webhook(key).sign(id, time, body)).join(' '),
		};
		return workflow.send({ body, headers });
	}

	expect(await send('msg_1', { age: 30 })).toBe(200);
	expect(await send('msg_1')).toBe(200);
	expect(await send('msg_2', { keys: [WRONG, secret] })).toBe(200);
	expect(await send('msg_3', { keys: [WRONG] })).toBe(401);
	expect(await send('msg_3', { age: 400 })).toBe(401);
	expect(await send('msg_1', { sentId: 'msg_3' })).toBe(401);

	expect(await workflow.delivered()).toHaveLength(2);
});

/** The normalized alerts that come of these payloads, sent one after another. */
async function deliveredOf({ sender = 'custom', ...parameters }, payloads) {
	const { sign, parameters: form } = SENDER_SAMPLES.find((each) => each.sender === sender);
	const workflow = await publish({
		sender,
		output: 'normalized',
		...form,
		options: {},
		...parameters,
	});
	for (const text of payloads.map((payload) => JSON.stringify(payload))) {
		expect(await workflow.send({ body: text, headers: sign(secret, text) })).toBe(200);
	}
	return await workflow.delivered();
}

const eventsEvery = (seconds, event, states) =>
	states.map((data, index) => ({
		event,
		timestamp: new Date(Date.now() + index * seconds * 1000).toISOString(),
		data,
	}));

const fyrenChanges = (...states) =>
	eventsEvery(
		5,
		'component.status_changed',
		states.map((newStatus) => ({ componentName: 'RPC', newStatus })),
	);

test("Fyren's second outage within a minute is delivered, and its retry is not", async () => {
	const changes = fyrenChanges('major_outage', 'major_outage', 'operational', 'major_outage');

	const alerts = await deliveredOf({ sender: 'fyren' }, changes);

	expect(alerts.map(({ status }) => status)).toEqual(['triggered', 'resolved', 'triggered']);
});

test("the approval of ShoreGuard's re-created sandbox is delivered, and its retry is not", async () => {
	const draft = { gateway: 'eu', sandbox: 'bot', draft_version: 1 };
	const [first, again] = eventsEvery(30, 'approval.pending', [draft, draft]);

	expect(await deliveredOf({ sender: 'shoreguard' }, [first, again, again])).toHaveLength(2);
});

test('Custom reads the fields that the user names, and runs an identical body again', async () => {
	const options = { titleField: 'check.name', severityField: 'rank', statusField: 'check.now' };
	const [down, up] = ['down', 'up'].map((now) => ({ rank: 'P1', check: { name: 'Disk', now } }));

	expect(await deliveredOf({ options }, [down, up, down])).toMatchObject(
		['triggered', 'resolved', 'triggered'].map((status) => ({
			title: 'Disk',
			severity: 'critical',
			status,
		})),
	);
});

test('a severity filter passes the end of what it passed, and what it cannot read', async () => {
	const payloads = [
		{ name: 'Node', state: 'down', level: 'fatal' },
		{ name: 'Disk', state: 'down', level: 'warn' },
		{ name: 'Node', state: 'up', level: 'info' },
		{ name: 'Disk', state: 'up', level: 'info' },
		{ name: 'Odd', state: 'down', level: 'purple' },
	];

	const alerts = await deliveredOf({ filters: { severities: ['critical'] } }, payloads);

	expect(alerts.map(({ headline }) => headline)).toEqual(['Node', 'Resolved: Node', 'Odd']);
});

test('the Statuses filter passes only the chosen ones', async () => {
	const parameters = { sender: 'fyren', filters: { statuses: ['resolved'] } };

	expect(await deliveredOf(parameters, fyrenChanges('major_outage', 'operational'))).toMatchObject([
		{ headline: 'RPC: operational again' },
	]);
});
