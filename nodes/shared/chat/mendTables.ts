// Markdown drops the cells of a row that has too many, and takes any line below a table for a row.
// A model writes both, so its tables are mended before anything reads them.

const RULE = /^\|?(\s*:?-+:?\s*\|)+(\s*:?-+:?)?$/;
const LEAD = /^[\s>]*/;
const PIPE = /(?<!\\)\|/g;

/** A longer line is no rule, and searching it could take long. */
const LONGEST_RULE = 20_000;

const isRule = (line = '') =>
	line.length < LONGEST_RULE && line.includes('-') && RULE.test(line.replace(LEAD, '').trimEnd());

export const isFence = (line: string): boolean => /^\s*(```[^`]*$|~~~)/.test(line);

function cellsIn(line: string): string[] {
	const cells = line.replace(LEAD, '').replace(/^\|/, '').split(PIPE);
	while (cells.at(-1)?.trim() === '') cells.pop();
	return cells;
}

/** Where it is not clear which pipe is part of a cell, the row becomes one cell: no figure may slip. */
function fitted(line: string, width: number): string {
	if (cellsIn(line).length <= width) return line;
	const escaped = line.replace(/`[^`]*`/g, (code) => code.replace(PIPE, '\\|'));
	if (cellsIn(escaped).length === width) return escaped;
	return `${LEAD.exec(line)}| ${cellsIn(line).join('\\|')} |`;
}

/** Whether a row is one that `mendTables` made one cell of. */
export const isGarbledRow = ([first, ...others]: string[]): boolean =>
	others.length > 0 && !others.some(Boolean) && first.split('|').length > others.length + 1;

export const mayHaveTable = (markdown: string): boolean =>
	markdown.includes('|') && markdown.split('\n').some(isRule);

/** @returns a function for the pieces of one text, in order, as a table may span several */
export function tableMender(): (piece: string) => string {
	let [width, isInCode] = [0, false];
	return (piece) => {
		const lines = piece.split('\n');
		const mended = lines.map((line, index) => {
			// A piece begins with the break that ends the line before it.
			if (index === 0 && line === '') return line;
			if (isFence(line)) [isInCode, width] = [!isInCode, 0];
			if (isInCode || line.replace(LEAD, '') === '') width = 0;
			else if (isRule(line)) width = cellsIn(line).length;
			else if (width > 0) {
				const next = lines.at(index + 1) ?? '';
				const isAmongRows = line.includes('|') || (next.includes('|') && !isRule(lines[index + 2]));
				if (isAmongRows && !isRule(next)) return fitted(line, width);
				width = 0;
				return `\n${line}`;
			}
			return line;
		});
		return mended.join('\n');
	};
}

export const mendTables = (markdown: string): string =>
	markdown.includes('|') ? tableMender()(markdown.replace(/\r\n?/g, '\n')) : markdown;
