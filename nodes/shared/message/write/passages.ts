// Lays blocks out for a narrow screen, as passages between which a message may be split.
import {
	bold,
	oneLine,
	plain,
	spansOf,
	type Block,
	type Cell,
	type Line,
	type Table,
} from '../content';

export interface Passage {
	lines: Line[];
	isCode?: boolean;
	isQuote?: boolean;
	isTight?: boolean;
	isPinned?: boolean;
}

const orDash = (cell: Cell | undefined): Line => spansOf(cell || '–');

/** Neighbours that are plain become one span, as a word must be whole to be seen as live. */
function merged(spans: Line): Line {
	const line: Line = [];
	for (const span of spans) {
		const last = line.at(-1);
		if (last && !last.strike && !span.strike) last.text += span.text;
		else line.push({ ...span });
	}
	return line;
}

/** Columns would not line up on a phone, so each cell names its own. */
function rowLines(headers: string[], [first, ...rest]: Cell[]): Line[] {
	const name = orDash(first).map((span) => ({ ...span, bold: true }));
	if (headers.length === 2) return [[...name, ...merged([plain(': '), ...orDash(rest[0])])]];
	const cells = rest.flatMap((cell, index) =>
		cell ? [plain(' · '), plain(`${headers[index + 1]}: `), ...spansOf(cell)] : [],
	);
	return cells.length > 0 ? [name, merged(cells.slice(1))] : [name];
}

function passagesOfTable({ title, headers, rows }: Table): Passage[] {
	if (headers.length === 0) return [];
	const legend = headers.length === 2 || rows.length === 0 ? headers.join(': ') : headers[0];
	const heading = [...(title ? [[bold(title)]] : []), [{ text: oneLine(legend), italic: true }]];
	return [
		{ lines: heading },
		...rows.map((row) => ({ lines: rowLines(headers, row), isTight: true })),
	];
}

export function passagesOf(block: Block): Passage[] {
	if (block.kind === 'table') return passagesOfTable(block);
	if (block.kind === 'paragraph') return [block];
	// No chat can escape a backtick inside a block of code, so that is set line by line.
	const lines = block.text.split('\n').map((text) => [{ text, code: true }]);
	return [{ lines, isCode: !block.text.includes('`') }];
}
