import { mendTables } from '../../chat/mendTables';
import {
	linkTo,
	oneLine,
	plain,
	showable,
	textOf,
	UNSPACED,
	webAddress,
	type Block,
	type Cell,
	type Line,
	type Span,
} from '../content';
import { parseMarkdown, type Token } from './markdownParser';
import type { ShowValue } from './values';

const STYLES: Record<string, 'bold' | 'italic' | 'strike' | undefined> = {
	strong: 'bold',
	em: 'italic',
	s: 'strike',
};

const BARE_ADDRESS = new RegExp(String.raw`(https?://[^\s<>()${UNSPACED}]*[\w/])`, 'u');

function withBareLinks(span: Span): Span[] {
	return span.text.split(BARE_ADDRESS).map((text, index) => {
		const address = index % 2 === 1 ? webAddress(text) : undefined;
		return address ? linkTo(address) : { ...span, text };
	});
}

/** An answer may repeat a token's name, so a link always shows where it leads. */
function linkOf(label: string, target: string): Span[] {
	const address = webAddress(target);
	if (!address) return [plain(label === target ? label : `${label} (${target})`)];
	if (label === target || label === '') return [linkTo(address)];
	if (label.toLowerCase() === address.hostname) return [linkTo(address, label)];
	return [plain(`${label} (`), linkTo(address, address.hostname), plain(')')];
}

/** Only markup stood between two numbers, and it is gone now. */
const wouldRunTogether = (before: string, after: string) =>
	/\d%?$/.test(before.slice(-2)) && /^[$€£]?\d/.test(after);

export function readInline({ children }: Token, isHeading: boolean): Line[] {
	const lines: Line[] = [[]];
	const depths = { bold: Number(isHeading), italic: 0, strike: 0 };
	let link: { label: string; target: string } | undefined;
	function add(spans: Span[]) {
		const line = lines[lines.length - 1];
		for (const span of spans.filter(({ text }) => text !== '')) {
			if (wouldRunTogether(line.at(-1)?.text ?? '', span.text)) line.push(plain(' '));
			line.push({ ...span, strike: depths.strike > 0 });
		}
	}
	for (const token of children ?? []) {
		const style = STYLES[token.tag];
		const text = oneLine(token.content);
		if (link && style === 'strike') link.label += '~~';
		else if (style) depths[style] += token.nesting;
		else if (token.type === 'link_open') link = { label: '', target: token.attrGet('href') ?? '' };
		else if (link && token.type === 'link_close') {
			add(linkOf(link.label, link.target));
			link = undefined;
		} else if (link) {
			link.label += token.tag === 'br' || wouldRunTogether(link.label, text) ? ` ${text}` : text;
		} else if (token.type === 'image') add(linkOf(text, token.attrGet('src') ?? ''));
		else if (token.tag === 'br') lines.push([]);
		else if (token.type === 'code_inline') add([{ text, code: true }]);
		else
			add(
				withBareLinks({
					text,
					bold: depths.bold > 0,
					italic: depths.italic > 0,
				}),
			);
	}
	return lines;
}

export function readCell(token: Token, header: string, show: ShowValue): Cell {
	const spans = readInline(token, false).flat();
	if (!spans.some(({ strike }) => strike)) return show(textOf(spans), header);
	return spans.map(({ text, strike }) => ({ text, strike }));
}

export const headerOf = (cell: Cell): string =>
	typeof cell === 'string'
		? cell
		: cell.map(({ text, strike }) => (strike ? `~~${text}~~` : text)).join('');

const INDENT = '\u00A0'.repeat(3);

export function blocksOfMarkdown(markdown: string, show: ShowValue): Block[] {
	const blocks: Block[] = [];
	const lists: Array<{ written?: string; next?: number; hasEntries: boolean }> = [];
	let marker = '';
	let quotes = 0;
	let isHeading = false;
	let rows: Cell[][] | undefined;

	function addText(lines: Line[]) {
		const indent = INDENT.repeat(Math.max(0, lists.length - 1));
		const lead = (index: number) => indent + (index === 0 && marker ? marker : INDENT);
		blocks.push({
			kind: 'paragraph',
			lines: lists.length > 0 ? lines.map((line, index) => [plain(lead(index)), ...line]) : lines,
			isQuote: quotes > 0,
			isTight: lists[0]?.hasEntries,
		});
		if (lists.length > 0) lists[0].hasEntries = true;
		marker = '';
	}

	for (const token of parseMarkdown(mendTables(markdown))) {
		const { type, tag, nesting } = token;
		if (type === 'inline' && rows) {
			const row = rows[rows.length - 1];
			row.push(readCell(token, headerOf(rows[0][row.length] ?? ''), show));
		} else if (type === 'inline') addText(readInline(token, isHeading));
		else if (type === 'fence' || type === 'code_block')
			blocks.push({ kind: 'code', text: showable(token.content).trimEnd() });
		else if (type === 'hr') addText([[plain('―――')]]);
		else if (type === 'table_open') rows = [];
		else if (type === 'tr_open') rows?.push([]);
		else if (type === 'table_close' && rows) {
			blocks.push({
				kind: 'table',
				title: null,
				headers: rows[0].map(headerOf),
				rows: rows.slice(1),
			});
			rows = undefined;
		} else if (/^h\d$/.test(tag)) isHeading = nesting === 1;
		else if (tag === 'blockquote') quotes += nesting;
		else if ((tag === 'ul' || tag === 'ol') && nesting === -1) lists.pop();
		else if (tag === 'ul' || tag === 'ol') lists.push({ hasEntries: false });
		else if (type === 'list_item_open') {
			const list = lists[lists.length - 1];
			// A number may be a year, so it stays as written. Only "1. 1. 1." is counted up.
			const number = token.info === list.written && token.info === '1' ? list.next : token.info;
			Object.assign(list, { written: token.info, next: Number(number) + 1 });
			marker = token.info === '' ? '• ' : `${number}. `;
		}
	}
	return blocks;
}
