const { INBOX, REVOKED, keepChecking, outboxWith } = require('../support/sources');
const { MINUTE, alert } = require('../support/timeline');

const BLOCKED = { cause: 'access', detail: 'the bot was blocked' };

const down = alert('RPC is down', { sender: 'mine', payload: null, key: 'rpc' });
const up = { ...down, headline: 'RPC is up', status: 'resolved' };

function blockedOutbox(options, sources = []) {
	const outbox = outboxWith(
		sources,
		{ channel: 'telegram', fallbackMinutes: 5, ...options },
		{ hasFallback: true },
	);
	outbox.chat = () => BLOCKED;
	return outbox;
}

const passedOn = (outbox) =>
	outbox.passedOn.map(({ items }) => items.map(({ headline }) => headline));

async function give(outbox, minutes, items, more) {
	await outbox.takeIn(items, more);
	await outbox.pass(minutes * MINUTE);
}

test('alerts leave once, as they came, and the first channel keeps trying', async () => {
	const outbox = blockedOutbox();
	const origin = { sender: 'custom', named: {} };

	await give(outbox, 4.9, [down, alert('Other')], { origin });
	expect(outbox.passedOn).toEqual([]);
	await outbox.pass(MINUTE);
	await outbox
		.kill()
		.publish()
		.pass(30 * MINUTE);
	outbox.chat = () => undefined;
	await outbox.pass(6 * MINUTE);

	expect(outbox.passedOn).toMatchObject([
		{
			items: [down, alert('Other')],
			origin,
			note: 'This could not be sent by Telegram: the service refuses the credential or the recipient: the bot was blocked.',
		},
	]);
	expect([outbox.timesTold('RPC is down'), outbox.timesTold('Other')]).toEqual([1, 1]);
});

test('an alert that comes later in the outage does not wait as long again', async () => {
	const outbox = blockedOutbox();
	await give(outbox, 20, [alert('One')]);

	await give(outbox, 0.2, [alert('Two')]);

	expect(passedOn(outbox)).toEqual([['One'], ['Two']]);
});

test.each([
	['is still down', () => BLOCKED],
	['is back', () => undefined],
])(
	'a resolution follows its problem, after a restart, if the first channel %s',
	async (_, chat) => {
		const outbox = blockedOutbox();
		await give(outbox, 6, [down]);

		outbox.kill().publish().chat = chat;
		await outbox.pass(2 * MINUTE);
		await give(outbox, 2, [up]);

		expect(passedOn(outbox)).toEqual([['RPC is down'], ['RPC is up']]);
	},
);

test('the next round of that problem, and other resolutions, stay on the first channel', async () => {
	const outbox = blockedOutbox();
	await give(outbox, 6, [down]);
	outbox.chat = () => undefined;

	for (const item of [up, down, up, { ...up, key: 'other' }]) await give(outbox, 2, [item]);

	expect(passedOn(outbox)).toEqual([['RPC is down'], ['RPC is up']]);
	expect(outbox.store.text).not.toContain('RPC');
});

test('a resolution waits for a second channel that is failing, also across a restart', async () => {
	const outbox = blockedOutbox();
	await give(outbox, 6, [down]);
	[outbox.chat, outbox.isSecondChannelUp] = [() => undefined, false];
	await give(outbox, 5, [up]);

	outbox.kill().publish().isSecondChannelUp = true;
	await outbox.pass(MINUTE);

	expect(passedOn(outbox)).toEqual([['RPC is down'], ['RPC is up']]);
});

test('what quiet hours or a cooldown hold is not failing', async () => {
	const outbox = blockedOutbox({ quietFrom: '11am', quietUntil: '18:00', cooldownMinutes: 120 });
	outbox.chat = () => undefined;
	await give(outbox, 1, [down]);
	outbox.chat = () => BLOCKED;

	await give(outbox, 30, [down, alert('Mild', { severity: 'info' })]);
	expect(outbox.passedOn).toEqual([]);
	await give(outbox, 30, [alert('Urgent')]);

	expect(passedOn(outbox)).toEqual([['Urgent']]);
});

test('an old outage does not pass on an alert that the chat now takes', async () => {
	const outbox = blockedOutbox({ giveUpHours: 0.2 });
	await give(outbox, 30, [alert('One')]);
	outbox.chat = () => outbox.clock.sleep(MINUTE / 2);

	await give(outbox, 2, [alert('Two')]);

	expect([passedOn(outbox), outbox.timesTold('Two')]).toEqual([[['One']], 1]);
});

test('a try that hangs is failing', async () => {
	const outbox = blockedOutbox();
	outbox.chat = () => outbox.clock.sleep(15 * MINUTE);

	await give(outbox, 6, [down]);

	expect(passedOn(outbox)).toEqual([['RPC is down']]);
});

test('one refused item leaves alone, while the others go the usual way', async () => {
	const outbox = blockedOutbox({ channel: 'items' });
	outbox.chat = ({ headline }) => (headline === 'Bad' ? { cause: 'text' } : undefined);

	await give(outbox, 10, [alert('Bad'), alert('Good')]);

	expect([passedOn(outbox), outbox.sent.length]).toEqual([[['Bad']], 1]);
});

test('an alert for two blocked recipients leaves once, and one that arrived not at all', async () => {
	const outbox = blockedOutbox({ to: '={{ $json.to }}' });
	outbox.chat = ({ to }) => (to === 'fine' ? undefined : BLOCKED);

	await outbox.takeIn([alert('Arrives')], { to: 'fine' });
	await give(outbox, 7, [down], { to: ['a', 'b'] });

	expect(passedOn(outbox)).toEqual([['RPC is down']]);
});

test('the notices leave too, so a blocked bot is told on a day with no alert', async () => {
	const outbox = blockedOutbox({ checkInAt: '12:05', silenceMinutes: 20 }, [INBOX]);

	await keepChecking(outbox, INBOX, 15);
	await keepChecking(outbox, INBOX, 25, REVOKED);
	await keepChecking(outbox, INBOX, 2);

	expect(passedOn(outbox).flat()).toEqual([
		'Daily check-in: something needs a look',
		'"Chaos Alert" cannot read the Chaos inbox',
		'"Chaos Alert" is checking again',
	]);
});

test('a second channel that is connected during the outage gets what waits, after ten minutes by default', async () => {
	const outbox = outboxWith([], {});
	outbox.chat = () => BLOCKED;
	await give(outbox, 5, [down]);

	outbox.layout = { ...outbox.layout, hasFallback: true };
	await outbox.pass(4.9 * MINUTE);
	expect(outbox.passedOn).toEqual([]);
	await outbox.pass(MINUTE);

	expect(passedOn(outbox)).toEqual([['RPC is down']]);
});
