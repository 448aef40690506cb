// Keeps an email under the 102 KB at which Gmail hides the rest.
import { counted, joined } from '../../alerts/wording';
import { clipped } from '../../text';
import {
	isPinned,
	paragraph,
	pinnedFirst,
	plain,
	spansOf,
	textOf,
	type Block,
	type Line,
} from '../content';
import { writeHtml } from './email';

/** Leaves room for the mail's headers and the sending node's own line. */
const MAX_BYTES = 98_000;

/** As it is sent, in quoted-printable: some bytes take three, and each line of 76 ends in three more. */
function fits(html: string): boolean {
	if (html.length > MAX_BYTES) return false;
	const escaped = Buffer.byteLength(html.replace(/[ -<>-~\n]+/g, ''));
	return (Buffer.byteLength(html) + 2 * escaped) * (79 / 76) <= MAX_BYTES;
}

const LONG_LINE = 2000;

const lengthOf = (line: Line) => textOf(line).length + 1;

/** The pinned blocks, and so many characters of the others. A last line counts what is missing. */
function beginningOf(blocks: Block[], characters: number): Block[] {
	let room = characters;
	const leftOut = { rows: 0, lines: 0 };
	function take<Unit>(
		units: Unit[],
		sizeOf: (unit: Unit) => number,
		kind: 'rows' | 'lines',
	): Unit[] {
		const end = units.findIndex((unit) => room <= 0 || (room -= sizeOf(unit)) < 0);
		if (end >= 0) leftOut[kind] += units.length - end;
		return end >= 0 ? units.slice(0, end) : units;
	}
	const kept = pinnedFirst(blocks).flatMap((block): Block[] => {
		if (isPinned(block)) return [block];
		if (block.kind === 'table') {
			const hasRoom = room > 0;
			const rows = take(block.rows, (row) => lengthOf(row.flatMap(spansOf)), 'rows');
			return hasRoom ? [{ ...block, rows }] : [];
		}
		const all =
			block.kind === 'code' ? block.text.split('\n').map((text) => [{ text }]) : block.lines;
		const roomBefore = room;
		const lines = take(all, lengthOf, 'lines');
		// One line may be longer than a whole email.
		if (lines.length === 0 && roomBefore > LONG_LINE && all.length > 0) {
			lines.push([{ text: clipped(textOf(all[0]), roomBefore) }]);
		}
		if (lines.length === 0) return [];
		return [
			block.kind === 'code'
				? { ...block, text: lines.map(textOf).join('\n') }
				: { ...block, lines },
		];
	});
	const { rows, lines } = leftOut;
	const what = joined(
		' and ',
		rows > 0 && counted(rows, 'more row'),
		lines > 0 && counted(lines, 'more line'),
	);
	return what ? [...kept, paragraph([plain(`… ${what} did not fit in this email.`)])] : kept;
}

export const fitsOneEmail = (blocks: Block[]): boolean => fits(writeHtml(blocks, true));

/** @param mayCut otherwise the email keeps everything, however long it gets */
export function fittedEmail(blocks: Block[], mayCut: boolean): { html: string; blocks: Block[] } {
	const rich = writeHtml(blocks, false);
	if (fits(rich)) return { html: rich, blocks };
	const lean = writeHtml(blocks, true);
	if (!mayCut || fits(lean)) return { html: lean, blocks };
	let [low, high] = [0, MAX_BYTES];
	while (high - low > 50) {
		const middle = Math.floor((low + high) / 2);
		if (fits(writeHtml(beginningOf(blocks, middle), true))) low = middle;
		else high = middle;
	}
	const beginning = beginningOf(blocks, low);
	return { html: writeHtml(beginning, true), blocks: beginning };
}
