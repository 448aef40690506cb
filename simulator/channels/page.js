/** @import { Bot } from './bot' */
/** @import { Message } from './index' */

/** @param {string} text */
const escaped = (text) => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

/** @type {Record<string, string>} */
const TAGS = { Bold: 'b', Italic: 'i', Code: 'code', Pre: 'code', PreCode: 'code', TextUrl: 'u' };

/** @param {Message} message */
function bodyOf({ text, entities = [], subject, html }) {
	if (html)
		return `<b>${escaped(subject ?? '')}</b><iframe sandbox srcdoc="${escaped(html)}"></iframe>`;
	let [written, end] = ['', 0];
	for (const { offset, length, type } of entities) {
		if (offset < end) continue;
		const tag = TAGS[type._.replace('textEntityType', '')] ?? 'span';
		written += `${escaped(text.slice(end, offset))}<${tag}>${escaped(text.slice(offset, offset + length))}</${tag}>`;
		end = offset + length;
	}
	return written + escaped(text.slice(end));
}

/**
 * @param {string} name
 * @param {string} label
 */
const button = (name, label) => `<button formaction="/switch/${name}">${label}</button>`;

/** @param {{ messages: Message[], tries: unknown[], isDown: boolean, isKeyRevoked: boolean, bot: Bot, listenerCount(event: string): number }} standIn */
function controlsOf(standIn) {
	const refused = standIn.tries.length - standIn.messages.length;
	return `<form method="post" class="${standIn.isDown ? 'down' : ''}">
<p><b>The chat is ${standIn.isDown ? 'down' : 'up'}.</b> Tries refused so far: ${refused}</p>
${standIn.isDown ? button('up', 'Bring the chat back') : button('down', 'Take the chat down')}
${standIn.listenerCount('alertWanted') > 0 ? button('alert', 'Make up an alert') : ''}
${standIn.bot.webhook.url ? button('ask', 'Ask the bot a question') : ''}
</form>`;
}

/** @param {boolean} isRevoked */
const keySwitchOf = (isRevoked) => `<form method="post" class="${isRevoked ? 'down' : ''}">
<p><b>The Chaos key is ${isRevoked ? 'revoked' : 'valid'}.</b> A change is told within a minute.</p>
${isRevoked ? button('restore', 'Restore the key') : button('revoke', 'Revoke the key')}
</form>`;

/** @param {Parameters<typeof controlsOf>[0]} standIn */
function pageOf(standIn) {
	const shown = standIn.messages
		.slice(-50)
		.toReversed()
		.map((message) => `<h2>${message.channel}</h2><article>${bodyOf(message)}</article>`);
	return `<!doctype html><meta charset="utf-8"><meta http-equiv="refresh" content="5">
<meta name="viewport" content="width=device-width"><title>Messages</title>
<style>
body { font: 15px/1.4 system-ui, sans-serif; max-width: 26em; margin: 1em auto; padding: 0 1em; background: #dfe8ef }
h2 { font-size: 12px; margin: 1.5em 0 .3em; color: #456 }
article { background: white; border-radius: 12px; padding: .7em 1em; white-space: pre-wrap; overflow-wrap: anywhere }
iframe { display: block; width: 100%; height: 24em; border: 0 }
u { color: #0969da }
form { border: 2px solid #1a7f37; border-radius: 12px; padding: 0 1em 1em; margin-bottom: .7em }
form.down { border-color: #d1242f }
button { font: inherit; padding: .3em .7em }
</style>
<p>A stand-in for Telegram, Discord and a mail server, newest first. Nothing here was really sent.</p>
${controlsOf(standIn)}
${standIn.listenerCount('keySwitched') > 0 ? keySwitchOf(standIn.isKeyRevoked) : ''}
${shown.join('\n') || '<p>No messages yet.</p>'}`;
}

module.exports = { pageOf };
