// Telegram's own parser, TDLib, which runs offline.
const vm = require('node:vm');

function load() {
	const library = require('tdl');
	library.configure({ tdjson: require('prebuilt-tdlib').getTdjson(), verbosityLevel: 0 });
	// The first call loads its addon, which jest refuses once the test file that came here has ended.
	library.execute({ _: 'getTextEntities', text: '' });
	return library;
}

// TDLib loads once per process, and jest gives each test file modules and globals of its own.
/** @type {ReturnType<typeof load>} */
const tdl = (vm.runInThisContext('globalThis').tdl ??= load());

const MAX_LENGTH = 4096;

/** @typedef {import('tdlib-types').formattedText} FormattedText */

/**
 * The text and its formatting, as Telegram would show it. Throws where Telegram would refuse it.
 * @param {string} text
 * @param {string} [mode] the Bot API's parse_mode
 * @returns {FormattedText}
 */
function parseAsTelegram(text, mode = 'Markdown') {
	const parsed = tdl.execute({
		_: 'parseTextEntities',
		text,
		parse_mode:
			mode === 'HTML'
				? { _: 'textParseModeHTML' }
				: { _: 'textParseModeMarkdown', version: mode === 'Markdown' ? 1 : 2 },
	});
	if (parsed._ === 'error') throw new Error(parsed.message);
	if (parsed.text.trim() === '') throw new Error('message text is empty');
	if (parsed.text.length > MAX_LENGTH) throw new Error('message is too long');
	return parsed;
}

/**
 * The links, mentions and commands that Telegram finds by itself. It leaves code alone.
 * @param {FormattedText} message
 */
function foundByTelegram({ text, entities }) {
	const found = tdl.execute({ _: 'getTextEntities', text });
	if (found._ === 'error') throw new Error(found.message);
	const claimed = entities.filter(({ type }) => /Code|Pre|TextUrl/.test(type._));
	return found.entities
		.filter(
			(one) =>
				!claimed.some(
					({ offset, length }) => offset < one.offset + one.length && one.offset < offset + length,
				),
		)
		.filter(({ type }) => /Url|Mention|BotCommand|EmailAddress/.test(type._))
		.map(({ offset, length }) => text.slice(offset, offset + length));
}

module.exports = { parseAsTelegram, foundByTelegram };
