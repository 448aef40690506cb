import type { Span } from '../content';
import type { Channel } from './channel';

/** With a link's address written out. */
export function spelledOut({ text, link }: Span): string {
	if (!link) return text;
	return text.includes('://') || link.includes(`//${text}`) ? link : `${text}: ${link}`;
}

const writeSpan = (span: Span): string =>
	span.strike ? `~~${spelledOut(span)}~~` : spelledOut(span);

export const plainText: Channel = {
	maxLength: Infinity,
	quotePrefix: '> ',
	writeLine: (line) => line.map(writeSpan).join(''),
	writeCode: (code) => code,
};
