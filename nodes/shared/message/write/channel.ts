import { UNSPACED, type Line, type Span } from '../content';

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
const LIVE_WORD = new RegExp(
	[
		String.raw`@\S|://|\d\.\d+\.\d+\.\d|(^|[^\p{L}\d])/\w|[a-z\d]。[a-z]{2}`,
		String.raw`\S\.[^${UNSPACED}\P{L}][\p{L}\p{M}]`,
		// In these scripts only a top-level domain counts, as a sentence may follow a dot with no space.
		String.raw`\S\.(ไทย|คอม|ລາວ|[\p{sc=Han}\p{scx=Katakana}\p{sc=Hiragana}\p{sc=Hangul}]{2,5})(?![\p{L}\p{M}])`,
	].join('|'),
	'u',
);

/** Every live word has one of these, so most words need no closer look. */
const LIVE_MARK = /[@/.。]/;

/** What is set as code if it is live: a word, but not the unspaced sentence around it. */
const WORD = new RegExp(String.raw`([^\s${UNSPACED}]+(?:。[a-z]\w*)?)`, 'u');

/** As much of the text after a word as can make it live. */
const NEXT_LETTERS = /^[\p{L}\p{M}]{0,8}/u;

const isLiveBefore = (word: string, rest: string) =>
	LIVE_MARK.test(word) && LIVE_WORD.test(word + NEXT_LETTERS.exec(rest));

const struck = (text: string) => marked(text, '~~');

/** Sets each live word as code, where it stays text. */
export function defused(line: Line, alsoLive?: RegExp): Line {
	const spans: Span[] = [];
	for (const span of line) {
		const pieces = span.code || span.link ? [span.text] : span.text.split(WORD);
		let source: Span | undefined;
		for (const [index, piece] of pieces.entries()) {
			if (piece === '') continue;
			const isLive = () =>
				alsoLive?.test(piece) ||
				isLiveBefore(pieces[index - 1].slice(-1) + piece, pieces[index + 1]);
			const code = !span.link && (span.code === true || (index % 2 === 1 && isLive()));
			// No chat can strike out code or a link, so the marks are written out.
			const text = span.strike && (code || span.link) ? struck(piece) : piece;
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
