// A secret that was pasted into a credential together with what stood around it.
const { newTrigger } = require('../support/triggerWithoutN8n');
const { fixedHeader } = require('../../nodes/ChaosWebhookTrigger/customFields');
const { testSenderSecret } = require('../../nodes/ChaosWebhookTrigger/secrets');
const { verifyToken } = require('../../nodes/shared/alerts/verifyToken');
const { SENDER_SAMPLES } = require('../support/senderSamples');

const SECRET = 'k3Jd9xQ2';
const sample = (name) => SENDER_SAMPLES.find((each) => each.name === name);
const basic = (login) => `Basic ${Buffer.from(login).toString('base64')}`;

function statusOf({ sender, parameters, payload, sign }, pasted, used) {
	const body = JSON.stringify(payload);
	const trigger = newTrigger({ sender, signaturePrefix: '', ...parameters }, { secret: pasted });
	return trigger.post({ body, headers: sign(used, body) });
}

const PASTED = [
	'Bearer KEY',
	' bearer  KEY\r\n',
	'"KEY"',
	"'KEY',",
	'“KEY”',
	'`KEY`',
	'Authorization: Bearer KEY',
	'"Authorization: Bearer KEY"',
	'Bearer "KEY"',
	'X-Webhook-Secret: KEY',
].map((form) => form.replace('KEY', SECRET));

test.each(SENDER_SAMPLES)('$name takes the secret inside, and no other', async (it) => {
	for (const pasted of [...PASTED, 'k3Jd\n9xQ2']) {
		expect([pasted, await statusOf(it, pasted, SECRET)]).toEqual([pasted, 200]);
		for (const wrong of ['', 'Bearer', 'k3Jd']) {
			expect([pasted, await statusOf(it, pasted, wrong)]).toEqual([pasted, 401]);
		}
	}
});

test.each(SENDER_SAMPLES.filter(({ signsNothing }) => !signsNothing))(
	'$name may still sign with all of it',
	async (it) => {
		for (const pasted of PASTED) expect(await statusOf(it, pasted, pasted)).toBe(200);
	},
);

test.each([
	['custom (bearer)', basic(`user:${SECRET}`)],
	['custom (bearer)', `Authorization: ${basic(`user:${SECRET}`)}`],
])('%s takes the secret in %s', async (name, pasted) => {
	expect(await statusOf(sample(name), pasted, SECRET)).toBe(200);
});

test("the sender's own header may stand before the secret", async () => {
	const it = {
		...sample('custom (header)'),
		parameters: { verification: 'header', [fixedHeader.name]: 'Team-Token' },
		sign: (secret) => ({ 'Team-Token': secret }),
	};

	expect(await statusOf(it, `team-token:${SECRET}`, SECRET)).toBe(200);
});

test.each([
	['k3Jd9xQ2:1', '1'],
	['k3Jd9xQ2: 1', '1'],
	['x-k3jd9xq2:1', '1'],
	['Bearer1', '1'],
	['Basic k3Jd9zox', '1'],
	['"Bearer "', 'Bearer'],
	['Authorization: Bearer', 'Bearer'],
	['""', ''],
	['" "', ' '],
	[basic('user:'), ''],
])('the secret %j does not let in %j', async (pasted, guess) => {
	for (const it of SENDER_SAMPLES) expect(await statusOf(it, pasted, guess)).toBe(401);
});

test.each(['Bearer ', '""', 'Authorization: Bearer'])(
	"the credential's test finds no secret in %j",
	async (secret) => {
		expect((await testSenderSecret({ data: { secret } })).message).toContain("'Secret' is empty");
	},
);

test("the same slip on the sender's side is named, whether or not the secret in it is right", () => {
	const reasonFor = (token) =>
		verifyToken(
			{ schemes: [], takesLogin: true },
			{ headers: { authorization: [`Bearer ${token}`] } },
			[SECRET],
		).reason;

	expect(reasonFor(`Bearer ${SECRET}`)).toContain('remove it at the sender');
	expect(reasonFor('"wrong"')).toBe(reasonFor(`Bearer ${SECRET}`));
	expect(reasonFor('wrong')).toBe('the shared secret does not match');
});
