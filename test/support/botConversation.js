const { post } = require('../../scripts/host/deliver');
const { assumedEvents } = require('../../simulator/chat');
const { refusal } = require('./shorthands');

const CHAT = 'POST /v1/chat/stream';
const STRANGER = 666;

/** Holds for any published workflow that answers questions from my Telegram chat alone. */
async function expectConversation(n8n, channels, workflow, myChat) {
	const { bot, messages } = channels;
	const asked = () => n8n.chaos.sent(CHAT).map(({ body }) => body);
	async function repliesTo(content, from = myChat) {
		expect(await bot.receive(from, content)).toBe(200);
		await n8n.api.settled(workflow);
		expect(messages.filter(({ to }) => to !== String(myChat))).toEqual([]);
		return messages.splice(0).map(({ text }) => text);
	}
	n8n.chaos.reset();
	messages.length = 0;

	expect(await repliesTo({ text: 'What do I hold?' }, STRANGER)).toEqual([]);
	const notFromTelegram = { message: { chat: { id: myChat }, text: 'What do I hold?' } };
	expect((await post(bot.webhook.url, { body: JSON.stringify(notFromTelegram) })).status).toBe(403);
	for (const content of [{ text: '/start' }, { sticker: { emoji: '👍' } }, { photo: [{}] }]) {
		expect(await repliesTo(content)).toEqual([expect.stringMatching(/^Write me a question/)]);
	}
	expect(asked()).toEqual([]);

	expect(await repliesTo({ text: 'What do I hold?' })).toEqual([
		expect.stringMatching(/You asked: What do I hold\?[^]*USDC/),
	]);
	expect(await repliesTo({ text: 'Why?' })).toEqual([expect.stringContaining('You asked: Why?')]);
	expect(asked()[1].session_id).toBe(asked()[0].session_id);

	const points = Array.from(
		{ length: 200 },
		(_, index) => `Point ${index} of a rather long answer.`,
	);
	const { text, status } = assumedEvents;
	n8n.chaos.script(CHAT, { events: [text(points.join('\n\n')), status('done')] });
	const parts = await repliesTo({ text: 'Tell me everything' });
	expect(parts.length).toBeGreaterThan(1);
	expect(parts.join('\n').match(/^Point.*/gm)).toEqual(points);

	n8n.chaos.script(CHAT, refusal(500));
	expect(await repliesTo({ text: 'Still there?' })).toEqual([
		expect.stringMatching(/^⚠️.*\n.*server error \(500\)/),
	]);
}

module.exports = { expectConversation };
