// The tables that are written in Markdown, each with the words that say what it lists.
import { joined } from '../../alerts/wording';
import type { RawTable } from '../../chat/blocks';
import { mayHaveTable, mendTables } from '../../chat/mendTables';
import { namesOnlyDebts } from '../../tables/debts';
import { textOf, type Cell, type Line } from '../content';
import { headerOf, readCell, readInline } from './markdown';
import { parseMarkdown } from './markdownParser';

export interface FoundTable extends RawTable {
	/** The headings and sentences since the table before it. The nearest is last. */
	titles?: string[];
	isInText?: boolean;
}

/** A line in bold serves as a heading below all others. */
const BOLD_LINE = 7;

const LONGEST_LEAD = 200;
const MOST_HEADINGS = 3;

/** A figure that is struck out was replaced by the one beside it. */
const wordsOf = (cell: Cell): string | null =>
	(typeof cell === 'string' ? cell : textOf(cell.filter(({ strike }) => !strike))).trim() || null;

const isBold = (line: Line) => line.every(({ bold, text }) => bold || /^[\s:]*$/.test(text));

/** The end of a line, if it announces what follows. */
function leadIn(line = ''): string | undefined {
	const sentence =
		line
			.slice(-LONGEST_LEAD)
			.trim()
			.split(/(?<=[.!?])\s+/)
			.at(-1) ?? '';
	const isLabel = !/[.!?]$/.test(sentence) && sentence.split(' ').length <= 4;
	return sentence.endsWith(':') || isLabel || namesOnlyDebts(sentence) ? sentence : undefined;
}

const withoutColon = (text?: string) => text?.replace(/:$/, '');

export interface TextAndTables {
	tables: FoundTable[];
	/** The Markdown without its tables, and without the lines that are now their titles. */
	prose: string;
}

export function tablesInText(written: string, mayBeFenced = true): TextAndTables {
	if (!mayHaveTable(written)) return { tables: [], prose: written };
	const markdown = mendTables(written);
	const source: Array<string | null> = markdown.split('\n');
	const tables: FoundTable[] = [];
	/** Those that stand over this point. */
	let headings: Array<{ text: string; place: number; level: number }> = [];
	let titles: string[] = [];
	let lastLine: { text: string; place: number } | undefined;
	let level = 0;
	let rows: Cell[][] | undefined;

	function add(table: FoundTable): void {
		const lead = leadIn(lastLine?.text);
		const above = headings.map(({ text }) => text);
		for (const { place } of headings) source[place] = null;
		if (lastLine && lead === source[lastLine.place]?.trim()) source[lastLine.place] = null;
		const title = joined(' · ', ...[...above, lead].map(withoutColon), table.title) || null;
		tables.push({ ...table, title, titles: [...titles, ...(table.titles ?? [])], isInText: true });
		[titles, lastLine] = [[], undefined];
		// A line in bold says nothing of how far it reaches.
		headings = headings.filter((heading) => heading.level < BOLD_LINE);
	}

	function note(line: Line, place: number): void {
		const text = textOf(line);
		const own = level || (text !== '' && isBold(line) ? BOLD_LINE : 0);
		titles.push(text);
		lastLine = own ? undefined : { text, place };
		if (own === 0 || text.length > LONGEST_LEAD) return;
		const over = headings.filter((heading) => heading.level < own || own === BOLD_LINE);
		headings = [...over, { text, place, level: own }].slice(-MOST_HEADINGS);
	}

	for (const token of parseMarkdown(markdown)) {
		const { type, tag, nesting } = token;
		const [start, end] = token.map ?? [0, 0];
		if (type === 'inline' && rows)
			rows[rows.length - 1].push(readCell(token, '', (text) => String(text)));
		else if (type === 'inline')
			readInline(token, false).forEach((line, index) => note(line, start + index));
		else if (/^h\d$/.test(tag)) level = nesting === 1 ? Number(tag[1]) : 0;
		else if (type === 'tr_open') rows?.push([]);
		else if (type === 'table_open') {
			rows = [];
			source.fill(null, start, end);
		} else if (type === 'table_close' && rows) {
			const [headers, ...body] = rows;
			add({
				title: null,
				headers: headers.map(headerOf),
				rows: body.map((row) => row.map(wordsOf)),
			});
			rows = undefined;
		} else if (mayBeFenced && (type === 'fence' || type === 'code_block')) {
			const inner = tablesInText(token.content, false);
			inner.tables.forEach(add);
			if (inner.tables.length > 0) source.fill(null, start, end)[start] = inner.prose;
		}
	}
	return { tables, prose: source.filter((line) => line !== null).join('\n') };
}
