// Lays blocks out for a narrow screen, as passages between which a message may be split.
import { bold, oneLine, plain, type Block, type Line, type Table } from '../content';

export interface Passage {
	lines: Line[];
	isCode?: boolean;
	isQuote?: boolean;
	isTight?: boolean;
}

/** Columns would not line up on a phone, so each cell names its own. */
function rowLines(headers: string[], [first, ...rest]: string[]): Line[] {
	const name = bold(first || '–');
	if (headers.length === 2) return [[name, plain(`: ${rest[0] || '–'}`)]];
	const cells = rest.flatMap((cell, index) => (cell ? `${headers[index + 1]}: ${cell}` : []));
	return cells.length > 0 ? [[name], [plain(cells.join(' · '))]] : [[name]];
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
