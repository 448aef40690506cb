// What a message says, in no channel's markup. All text in it is literal.

export interface Span {
	text: string;
	bold?: boolean;
	italic?: boolean;
	strike?: boolean;
	code?: boolean;
	/** Only ever set by `linkTo`. */
	link?: string;
}

export type Line = Span[];

/** Lines that stay in one part where they can. */
export interface Paragraph {
	kind: 'paragraph';
	lines: Line[];
	isQuote?: boolean;
	/** Follows the block before it with no empty line, as a list's entries do. */
	isTight?: boolean;
	/** The edge beside an alert, where a channel can draw one. */
	color?: string;
	/** A warning, or the title above it. No limit on length leaves it out. */
	isPinned?: boolean;
}

/** Spans only where a part of it is struck out. */
export type Cell = string | Line;

export interface Table {
	kind: 'table';
	title: string | null;
	headers: string[];
	rows: Cell[][];
	/** An email sets the columns that a phone has no room for below their row. */
	fitsPhone?: boolean;
}

export type Block = Paragraph | Table | { kind: 'code'; text: string };

export interface Content {
	subject: string;
	blocks: Block[];
}

/** Control characters, those that reverse the text after them, and halves of a character. */
const UNSHOWABLE = /(?![\n\t])[\p{Cc}\p{Cs}\u202D\u202E]/gu;

/** Programs put these around a name. One that is never closed would reorder the rest of its line. */
const DIRECTION_BRACKETS = /[\u202A-\u202C\u2066-\u2069]/g;

/** Scripts with no spaces between words, and their punctuation. */
export const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\u3001-\u303F\uFF01-\uFF65`;

export const HAS_UNSPACED = new RegExp(`[${UNSPACED}]`, 'u');

export const showable = (text: string): string =>
	text
		.replace(/\r\n?|[\u2028\u2029]/g, '\n')
		.replace(DIRECTION_BRACKETS, '')
		.replace(UNSHOWABLE, '\uFFFD');

/** So that a name cannot add lines of its own to a message. */
export const oneLine = (text: string): string => showable(text).replace(/[\n\t]/g, ' ');

export const plain = (text: string): Span => ({ text: oneLine(text) });

export const bold = (text: string): Span => ({ text: oneLine(text), bold: true });

export const textOf = (line: Line): string => line.map(({ text }) => text).join('');

export const textIn = (cell: Cell): string => (typeof cell === 'string' ? cell : textOf(cell));

export const linesOf = (text: string): Line[] =>
	showable(text)
		.trim()
		.split('\n')
		.map((line) => [plain(line)]);

export const paragraph = (...lines: Line[]): Paragraph => ({ kind: 'paragraph', lines });

export const pinned = (block: Paragraph): Paragraph => ({ ...block, isPinned: true });

export const isPinned = (block: Block): boolean => block.kind === 'paragraph' && !!block.isPinned;

/** For a message that is too long. A warning that several answers share is said once. */
export function pinnedFirst(blocks: Block[]): Block[] {
	const distinct = new Map(blocks.filter(isPinned).map((block) => [JSON.stringify(block), block]));
	return [...distinct.values(), ...blocks.filter((block) => !isPinned(block))];
}

export const warning = (text: string): Paragraph => ({
	...pinned(paragraph(...linesOf(`⚠️ ${text}`))),
	color: '#d4a72c',
});

export const spansOf = (cell: Cell): Line => (typeof cell === 'string' ? [plain(cell)] : cell);

export const labelled = (label: string, value: string): Line => [plain(`${label}: ${value}`)];

/** Short enough to fit any channel's part once escaped. */
const MAX_LINK_LENGTH = 600;

/** Undefined for anything but a web address. */
export function webAddress(text: string): URL | undefined {
	if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) return undefined;
	// A login may be a secret, or be there to pass for the host.
	return Object.assign(new URL(text), { username: '', password: '' });
}

/** What would end a link's markup, and an at sign that a chat would take for a mention. */
const UNSAFE_IN_LINK = /[()|\\`*]|@(?=everyone|here|channel|[!&]?\d)/gi;

/** With no label, it shows the whole address. */
export function linkTo({ href }: URL, label?: string): Span {
	const link = href.replace(UNSAFE_IN_LINK, (char) => `%${char.charCodeAt(0).toString(16)}`);
	if (link.length <= MAX_LINK_LENGTH) return { ...plain(label ?? link), link };
	return plain(label === undefined ? link : `${label} (${link})`);
}
