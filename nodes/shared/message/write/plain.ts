import type { Span } from '../content';
import type { Channel } from './channel';

function writeSpan({ text, link, strike }: Span): string {
	if (link) return text.includes('://') || link.includes(`//${text}`) ? link : `${text}: ${link}`;
	return strike ? `~~${text}~~` : text;
}

export const plainText: Channel = {
	maxLength: Infinity,
	quotePrefix: '> ',
	writeLine: (line) => line.map(writeSpan).join(''),
	writeCode: (code) => code,
};
