import type { Line, Span } from '../content';

/** How one kind of chat writes text. */
export interface Channel {
	/** Characters in a part, with room left for its number and the stock node's own line. */
	maxLength: number;
	/** For a channel that drops formatting past so many marks. */
	marks?: { most: number; countIn(markup: string): number };
	quotePrefix: string;
	writeLine(line: Line): string;
	/** The code never holds a backtick. */
	writeCode(code: string): string;
}

/** Chats make a link, a mention or a command of such a word, without any markup. */
const LIVE_WORD = /@\S|:\/\/|\S[.。][\p{L}\p{M}]{2}|\d\.\d+\.\d+\.\d|(^|[^A-Za-z\d])\/\w/u;

/** Sets each live word as code, where it stays text. */
export function defused(line: Line, alsoLive?: RegExp): Line {
	const spans: Span[] = [];
	for (const span of line) {
		const words = span.code || span.link ? [span.text] : span.text.split(/(\s+)/);
		let source: Span | undefined;
		for (const text of words.filter(Boolean)) {
			const code =
				!span.link && (span.code === true || LIVE_WORD.test(text) || alsoLive?.test(text) === true);
			const last = spans.at(-1);
			// Two code spans in a row would put two backticks together, which means something else.
			if (last && last.code === code && (code || source === span)) last.text += text;
			else spans.push(code ? { text, code } : { ...span, text, code });
			source = span;
		}
	}
	return spans;
}

/** Puts the mark around the text, but for its outer spaces. */
export function marked(text: string, mark: string): string {
	const core = text.trim();
	if (core === '' || mark === '') return text;
	const start = text.length - text.trimStart().length;
	return (
		text.slice(0, start) +
		mark +
		core +
		[...mark].reverse().join('') +
		text.slice(start + core.length)
	);
}

/** For markup in which the mark cannot be escaped: it closes before each one, and opens again. */
export const markedAround = (text: string, mark: string): string =>
	text
		.split(mark)
		.map((piece) => marked(piece, mark))
		.join(`\\${mark}`);
