// A message as its app would show it. Only the tags named here are ever written.
const { parse: parseAsDiscord } = require('discord-markdown-parser');

/** @import { Message } from '../index' */
/** @typedef {{ type: string, content?: string | DiscordNode[], target?: string }} DiscordNode */

/** @param {string} text */
const escaped = (text) => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

/** @type {(tag: string, html: string) => string} */
const within = (tag, html) => `<${tag}>${html}</${tag}>`;

/** @type {(url: string, html: string) => string} */
const linkTo = (url, html) =>
	/^https?:\/\//.test(url) ? `<a href="${escaped(url)}" rel="noreferrer">${html}</a>` : html;

const TELEGRAM_TAGS = new Map(
	Object.entries({
		Bold: 'b',
		Italic: 'i',
		Underline: 'u',
		Strikethrough: 's',
		Code: 'code',
		Pre: 'pre',
		PreCode: 'pre',
		BlockQuote: 'blockquote',
	}),
);

/** @param {Message} message */
function asTelegram({ text, entities = [] }) {
	let [written, end] = ['', 0];
	for (const { offset, length, type } of entities) {
		if (offset < end) continue;
		const tag = TELEGRAM_TAGS.get(type._.replace('textEntityType', '')) ?? 'span';
		written += escaped(text.slice(end, offset));
		end = offset + length;
		const html = escaped(text.slice(offset, end));
		written += 'url' in type ? linkTo(type.url, html) : within(tag, html);
	}
	return written + escaped(text.slice(end));
}

const DISCORD_TAGS = new Map(
	Object.entries({
		strong: 'b',
		heading: 'h3',
		subtext: 'small',
		em: 'i',
		underline: 'u',
		strikethrough: 's',
		inlineCode: 'code',
		codeBlock: 'pre',
		blockQuote: 'blockquote',
	}),
);

/**
 * @param {DiscordNode & { id?: string, name?: string, timestamp?: string }} node
 * @returns {string}
 */
function asDiscord({ type, content, target, id, name, timestamp }) {
	if (type === 'br' || type === 'newline') return '\n';
	if (type === 'twemoji') return escaped(name ?? '');
	if (type === 'timestamp') return escaped(new Date(Number(timestamp) * 1000).toLocaleString());
	if (content === undefined) return within('mark', escaped(`@${name ?? id ?? type}`));
	const html = Array.isArray(content) ? content.map(asDiscord).join('') : escaped(content);
	const tag = DISCORD_TAGS.get(type);
	if (target !== undefined) return linkTo(target, html);
	return tag ? within(tag, html) : html;
}

/** No script runs in an email. The page may measure its height, and its links open in a new tab. */
const SANDBOX = 'allow-same-origin allow-popups allow-popups-to-escape-sandbox';

/** @param {Message} message */
function bodyOf(message) {
	const { channel, text, subject = '', html } = message;
	if (channel === 'Discord') return parseAsDiscord(text, 'extended').map(asDiscord).join('');
	if (channel !== 'Email') return asTelegram(message);
	const source = html && escaped(`<base target="_blank">${html}`);
	const frame = source && `<iframe title="Email" sandbox="${SANDBOX}" srcdoc="${source}"></iframe>`;
	return within('h3', escaped(subject)) + (frame ?? escaped(text));
}

module.exports = { bodyOf, escaped };
