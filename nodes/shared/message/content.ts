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
}

export interface Table {
	kind: 'table';
	title: string | null;
	headers: string[];
	rows: string[][];
}

export type Block = Paragraph | Table | { kind: 'code'; text: string };

export interface Content {
	subject: string;
	blocks: Block[];
}

/** Control characters, those that reverse the text after them, and halves of a character. */
const UNSHOWABLE = /(?![\n\t])[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069]/gu;

export const showable = (text: string): string =>
	text.replace(/\r\n?|[\u2028\u2029]/g, '\n').replace(UNSHOWABLE, '\uFFFD');

/** So that a name cannot add lines of its own to a message. */
export const oneLine = (text: string): string => showable(text).replace(/[\n\t]/g, ' ');

export const plain = (text: string): Span => ({ text: oneLine(text) });

export const bold = (text: string): Span => ({ text: oneLine(text), bold: true });

export const textOf = (line: Line): string => line.map(({ text }) => text).join('');

export const linesOf = (text: string): Line[] =>
	showable(text)
		.trim()
		.split('\n')
		.map((line) => [plain(line)]);

export const paragraph = (...lines: Line[]): Paragraph => ({ kind: 'paragraph', lines });

export const labelled = (label: string, value: string): Line => [plain(`${label}: ${value}`)];

/** Short enough to fit any channel's part once escaped. */
const MAX_LINK_LENGTH = 600;

/** Undefined for anything but a web address. */
export function webAddress(text: string): URL | undefined {
	if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) return undefined;
	// A login may be a secret, or be there to pass for the host.
	return Object.assign(new URL(text), { username: '', password: '' });
}

export function linkTo({ href }: URL, label: Span): Span {
	const link = href.replace(/[()|\\`*]/g, (char) => `%${char.charCodeAt(0).toString(16)}`);
	if (link.length <= MAX_LINK_LENGTH) return { ...label, link };
	return { ...label, text: `${label.text} (${link})` };
}
