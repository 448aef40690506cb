// Telegram's legacy Markdown, which n8n's Telegram node sends unless Parse Mode is set.
// Styles do not nest in it, and nothing can be escaped inside one.
import type { Span } from '../content';
import { defused, markedAround, type Channel } from './channel';
import { spelledOut } from './plain';

function escaped(text: string): string {
	let end = text.length;
	while (text[end - 1] === '\\') end--;
	// A last backslash would escape the mark that follows it, and cannot itself be escaped.
	const backslashes = text.slice(end);
	return text.slice(0, end).replace(/[_*`[]/g, '\\$&') + (backslashes && `_${backslashes}_`);
}

function writeSpan({ text, link, code, bold, italic, strike }: Span): string {
	if (link) return `[${text.replaceAll(']', '%5D')}](${link})`;
	if (code) return markedAround(text, '`');
	if (strike) return `~~${escaped(text)}~~`;
	if (bold || italic) return markedAround(text, bold ? '*' : '_');
	return escaped(text);
}

/** Telegram drops a link whose host has no dot, such as http://grafana:3000. */
const keptReadable = (span: Span): Span =>
	span.link && !new URL(span.link).hostname.includes('.')
		? { ...span, text: spelledOut(span), link: undefined }
		: span;

export const telegram: Channel = {
	maxLength: 3700,
	// Telegram keeps 100 styled stretches, and one that it dropped could be a defused mention.
	marks: { most: 90, countIn: (markup) => (markup.match(/[*_`[\]]/g)?.length ?? 0) / 2 },
	quotePrefix: '│ ',
	writeLine: (line) => defused(line.map(keptReadable)).map(writeSpan).join(''),
	writeCode: (code) => `\`\`\`\n${code}\n\`\`\``,
};
