// Slack's mrkdwn. It has no escape for its marks, so a word that holds one is set as code.
import { HAS_UNSPACED, type Span } from '../content';
import { defused, marked, type Channel } from './channel';

const LOOKS_LIKE_MARKUP = /[*_~]|^>|:[\w+-]+:/;

const entities = (text: string) =>
	text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** A backtick has no escape even in code, so a letter that looks like it stands in. */
const escaped = (text: string) =>
	entities(text)
		.replaceAll('`', '\u02CB')
		.replace(/@(?=channel|here|everyone)|:(?=\/\/)/g, '$&\u2060');

/** Slack is reported to link a domain even in code, so an invisible character follows its dots. */
const asCode = (text: string) =>
	escaped(text).replace(/\.(?=\p{L}{2,}(?![\p{L}\d_(]))/gu, '.\u2060');

const IN_A_WORD = /[\p{L}\p{N}]/u;

function writeSpan(span: Span, index: number, line: Span[]): string {
	const { text, link, code, bold, italic, strike } = span;
	if (link) return `<${entities(link)}|${entities(text)}>`;
	if (code) return marked(asCode(text), '`');
	// Slack shows a mark inside a word as it is.
	const touches = (own = ' ', other = ' ') =>
		own.trim() !== '' && IN_A_WORD.test(other) ? other : '';
	const before = touches(text[0], line[index - 1]?.text.at(-1));
	const after = touches(text.at(-1), line[index + 1]?.text[0]);
	const mark = (bold ? '*' : '') + (italic ? '_' : '') + (strike ? '~' : '');
	if (mark === '' || before + after === '') return marked(escaped(text), mark);
	if (!strike && !HAS_UNSPACED.test(before + after)) return escaped(text);
	// Here the mark is needed, so a space of no width ends the word.
	return (before && '\u200B') + marked(escaped(text), mark) + (after && '\u200B');
}

export const slack: Channel = {
	maxLength: 3500,
	quotePrefix: '> ',
	writeLine: (line) => defused(line, LOOKS_LIKE_MARKUP).map(writeSpan).join(''),
	writeCode: (code) => `\`\`\`\n${asCode(code)}\n\`\`\``,
};
