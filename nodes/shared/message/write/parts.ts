// Splits a message into parts that fit. Text is cut before it gets markup, so each part is valid.
import { counted } from '../../alerts/wording';
import { cutNear } from '../../text';
import { pinnedFirst, textOf, type Block, type Line } from '../content';
import type { Channel } from './channel';
import { passagesOf, type Passage } from './passages';

interface Piece {
	markup: string;
	/** What joins it to the piece before. The rest of a line that was cut begins a new part. */
	joint: '\n' | '\n\n' | 'new part';
	/** How many lines end in it. */
	lineCount: number;
}

function slice(line: Line, start: number, end: number): Line {
	let offset = 0;
	return line.flatMap((span) => {
		const text = span.text.slice(Math.max(0, start - offset), Math.max(0, end - offset));
		offset += span.text.length;
		return text ? { ...span, text } : [];
	});
}

/** Cuts a line into stretches of about the size, in one pass. */
function* stretchesOf(line: Line, size: number): Generator<Line> {
	const text = textOf(line);
	let [first, offset] = [0, 0];
	for (let start = 0; start < text.length;) {
		const end = start + size >= text.length ? text.length : cutNear(text, start, start + size);
		while (offset + line[first].text.length <= start) offset += line[first++].text.length;
		let last = first;
		for (let reach = offset; reach < end; last++) reach += line[last].text.length;
		yield slice(line.slice(first, last), start - offset, end - offset);
		start = end;
	}
}

const marksIn = (channel: Channel, markup: string) => channel.marks?.countIn(markup) ?? 0;

const fits = (channel: Channel, length: number, marks: number) =>
	length <= channel.maxLength && marks <= (channel.marks?.most ?? 0);

function write(channel: Channel, { lines, isCode, isQuote }: Passage): string {
	if (isCode) return channel.writeCode(lines.map(textOf).join('\n'));
	return lines
		.map((line) => (isQuote ? channel.quotePrefix : '') + channel.writeLine(line))
		.join('\n');
}

function* piecesOf(channel: Channel, passage: Passage, joint: Piece['joint']): Generator<Piece> {
	const { lines } = passage;
	const length = lines.reduce((sum, line) => sum + textOf(line).length, lines.length);
	const markup = length - 1 <= channel.maxLength ? write(channel, passage) : undefined;
	if (
		markup !== undefined &&
		(length <= 3 || fits(channel, markup.length, marksIn(channel, markup)))
	) {
		return yield { markup, joint, lineCount: lines.length };
	}
	if (lines.length > 1) {
		// Code goes in runs of lines, since each run gets a frame of its own.
		const step = passage.isCode ? Math.min(40, Math.ceil(lines.length / 2)) : 1;
		for (let start = 0; start < lines.length; start += step) {
			yield* piecesOf(
				channel,
				{ ...passage, lines: lines.slice(start, start + step) },
				start ? '\n' : joint,
			);
		}
		return;
	}
	const size = Math.ceil(Math.min(channel.maxLength * 0.9, length / 2));
	let held: Piece | undefined;
	for (const stretch of stretchesOf(lines[0], size)) {
		for (const piece of piecesOf(
			channel,
			{ ...passage, lines: [stretch] },
			held ? 'new part' : joint,
		)) {
			if (held) yield { ...held, lineCount: 0 };
			held = piece;
		}
	}
	if (held) yield held;
}

function pack(
	channel: Channel,
	passages: Passage[],
	maxParts: number,
): { parts: string[]; linesLeftOut: number } {
	const parts: string[] = [];
	let marks = 0;
	let linesLeftOut = passages.reduce((sum, { lines }) => sum + lines.length, 0);
	for (const passage of passages) {
		for (const { markup, joint, lineCount } of piecesOf(
			channel,
			passage,
			passage.isTight ? '\n' : '\n\n',
		)) {
			const last = parts.at(-1);
			const own = marksIn(channel, markup);
			if (
				last !== undefined &&
				joint !== 'new part' &&
				fits(channel, last.length + joint.length + markup.length, marks + own)
			) {
				parts[parts.length - 1] += joint + markup;
				marks += own;
			} else if (parts.length >= maxParts && !passage.isPinned) return { parts, linesLeftOut };
			else if (markup.trim() !== '') {
				parts.push(markup);
				marks = own;
			}
			linesLeftOut -= lineCount;
		}
	}
	return { parts, linesLeftOut: 0 };
}

export function writeParts(channel: Channel, blocks: Block[], maxParts: number): string[] {
	const inOrder = pack(channel, blocks.flatMap(passagesOf), maxParts);
	const { parts, linesLeftOut } =
		inOrder.linesLeftOut === 0
			? inOrder
			: pack(channel, pinnedFirst(blocks).flatMap(passagesOf), maxParts);
	if (linesLeftOut > 0) {
		parts[parts.length - 1] +=
			`\n\n… ${counted(linesLeftOut, 'more line')} did not fit in ${counted(parts.length, 'message')}.`;
	}
	return parts.length === 1
		? parts
		: parts.map((part, index) => `(${index + 1}/${parts.length})\n${part}`);
}
