import type { Span } from '../content';
import { defused, marked, markedAround, type Channel } from './channel';

/** Discord looks for mentions before it reads any markup, so an escape does not stop one. */
const unmentioned = (text: string) => text.replace(/@(?=everyone|here|[!&]?\d|$)/g, '@\u200B');

const escaped = (text: string) =>
	unmentioned(text)
		.replace(/[\\*_~`|<>[\]]|:(?=\w)/g, '\\$&')
		// What makes a heading or a list, also just inside a style.
		.replace(/^(\s*)([#-])|^(\s*\d+)(\. )/, '$1$3\\$2$4');

function writeSpan({ text, link, code, bold, italic, strike }: Span): string {
	// The angle brackets keep Discord from adding a preview.
	if (link) return text.includes('://') ? `<${link}>` : `[${escaped(text)}](<${link}>)`;
	if (code) return markedAround(unmentioned(text), '`');
	return marked(escaped(text), (strike ? '~~' : '') + (bold ? '**' : '') + (italic ? '*' : ''));
}

export const discord: Channel = {
	maxLength: 1900,
	quotePrefix: '> ',
	writeLine: (line) => defused(line).map(writeSpan).join(''),
	writeCode: (code) => `\`\`\`\n${unmentioned(code)}\n\`\`\``,
};
