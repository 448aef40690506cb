const { parse: parseAsDiscord } = require('discord-markdown-parser');
const { parseAsTelegram } = require('../../simulator/channels/telegram');

const textInDiscord = ({ type, content = '' }) =>
	type === 'br' ? '\n' : Array.isArray(content) ? content.map(textInDiscord).join('') : content;

/** A part as its reader sees it, with the markup gone. */
const SEEN = {
	telegram: ({ text }) => parseAsTelegram(text).text,
	discord: ({ text }) => parseAsDiscord(text, 'extended').map(textInDiscord).join(''),
	slack: ({ text }) => text.replace(/`([^`]*)`|[*_~]/g, '$1').replace(/[\u200B\u2060]/g, ''),
	email: ({ html }) =>
		html
			.replace(/<\/t[dh]>/g, ' ')
			.replace(/<[^>]*>|&#\d+;/g, (found) => (found[0] === '&' ? '?' : '')),
	plain: ({ text }) => text,
};

module.exports = { SEEN };
