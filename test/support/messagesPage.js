const { waitFor } = require('../../scripts/host/server');

const textOf = (html) =>
	html
		.replace(/<[^>]*>/g, '')
		.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
		.trim();

/** The demo's page, read and pressed as a browser without scripts would. */
function messagesPageAt(url) {
	const html = async () => (await fetch(url)).text();

	/** Gives the page's text afterwards. */
	async function press(label, fields) {
		const [, action] = new RegExp(`formaction="([^"]+)">${label}<`).exec(await html());
		const reply = await fetch(url + action, { method: 'POST', body: new URLSearchParams(fields) });
		return textOf(await reply.text());
	}

	/** Oldest first. */
	async function entries() {
		const found = (await html()).matchAll(/<header>([^]*?)<time[^]*?<article>([^]*?)<\/article>/g);
		return [...found].map(([, to, body]) => ({ to: textOf(to), text: textOf(body) })).reverse();
	}

	const textsTo = async (recipient) =>
		(await entries()).filter(({ to }) => to.endsWith(recipient)).map(({ text }) => text);

	/** Waits for a message with these words, and gives all that its recipient has had. */
	const told = (recipient, words, seconds = 60) =>
		waitFor(
			`"${words}" for ${recipient}`,
			async () => {
				const texts = await textsTo(recipient);
				return texts.some((text) => text.includes(words)) && texts;
			},
			seconds,
		);

	const alert = (sender, severity, more) =>
		press('Make up an alert', { sender, severity, ...more });
	const ask = (text, chat = '1') => press('Ask the bot a question', { text, chat });
	const text = async () => textOf(await html());

	return { alert, ask, entries, html, press, text, textsTo, told };
}

module.exports = { messagesPageAt };
