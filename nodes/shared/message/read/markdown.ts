import type MarkdownIt from 'markdown-it';

import { lazily } from '../../lazy';
import {
	linkTo,
	oneLine,
	plain,
	showable,
	textOf,
	webAddress,
	type Block,
	type Line,
	type Span,
} from '../content';
import type { ShowValue } from './values';

type Token = ReturnType<MarkdownIt['parse']>[number];

const library = lazily<typeof MarkdownIt>('markdown-it');
let parser: MarkdownIt | undefined;

const parse = (markdown: string): Token[] => (parser ??= new (library())()).parse(markdown, {});

const STYLES: Record<string, 'bold' | 'italic' | 'strike' | undefined> = {
	strong: 'bold',
	em: 'italic',
	s: 'strike',
};

const BARE_ADDRESS = /(https?:\/\/[^\s<>()]*[\w/])/;

function withBareLinks(span: Span): Span[] {
	return span.text.split(BARE_ADDRESS).map((text, index) => {
		const address = index % 2 === 1 ? webAddress(text) : undefined;
		return address ? linkTo(address, { text: address.href }) : { ...span, text };
	});
}

/** An answer may repeat a token's name, so a link always shows where it leads. */
function linkOf(label: string, target: string): Span[] {
	const address = webAddress(target);
	if (!address) return [plain(label === target ? label : `${label} (${target})`)];
	if (label === target || label === '') return [linkTo(address, plain(address.href))];
	if (label.toLowerCase() === address.hostname) return [linkTo(address, plain(label))];
	return [plain(`${label} (`), linkTo(address, plain(address.hostname)), plain(')')];
}

function readInline({ children }: Token, isHeading: boolean): Line[] {
	const lines: Line[] = [[]];
	const depths = { bold: Number(isHeading), italic: 0, strike: 0 };
	let link: { label: string; target: string } | undefined;
	const add = (spans: Span[]) => spans.forEach((span) => lines[lines.length - 1].push(span));
	for (const token of children ?? []) {
		const style = STYLES[token.tag];
		const text = oneLine(token.content);
		if (style) depths[style] += token.nesting;
		else if (token.type === 'link_open') link = { label: '', target: token.attrGet('href') ?? '' };
		else if (link && token.type === 'link_close') {
			add(linkOf(link.label, link.target));
			link = undefined;
		} else if (link) link.label += token.tag === 'br' ? ' ' : text;
		else if (token.type === 'image') add(linkOf(text, token.attrGet('src') ?? ''));
		else if (token.tag === 'br') lines.push([]);
		else if (token.type === 'code_inline') add([{ text, code: true }]);
		else
			add(
				withBareLinks({
					text,
					bold: depths.bold > 0,
					italic: depths.italic > 0,
					strike: depths.strike > 0,
				}),
			);
	}
	return lines;
}

const INDENT = '\u00A0'.repeat(3);

export function blocksOfMarkdown(markdown: string, show: ShowValue): Block[] {
	const blocks: Block[] = [];
	const lists: Array<{ next: number | undefined; hasEntries: boolean }> = [];
	let marker = '';
	let quotes = 0;
	let isHeading = false;
	let rows: string[][] | undefined;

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

	for (const token of parse(markdown)) {
		const { type, tag, nesting } = token;
		if (type === 'inline' && rows) {
			const row = rows[rows.length - 1];
			row.push(show(textOf(readInline(token, false).flat()), rows[0][row.length]));
		} else if (type === 'inline') addText(readInline(token, isHeading));
		else if (type === 'fence' || type === 'code_block')
			blocks.push({ kind: 'code', text: showable(token.content).trimEnd() });
		else if (type === 'hr') addText([[plain('―――')]]);
		else if (type === 'table_open') rows = [];
		else if (type === 'tr_open') rows?.push([]);
		else if (type === 'table_close' && rows) {
			blocks.push({ kind: 'table', title: null, headers: rows[0], rows: rows.slice(1) });
			rows = undefined;
		} else if (/^h\d$/.test(tag)) isHeading = nesting === 1;
		else if (tag === 'blockquote') quotes += nesting;
		else if ((tag === 'ul' || tag === 'ol') && nesting === -1) lists.pop();
		else if (tag === 'ul') lists.push({ next: undefined, hasEntries: false });
		else if (tag === 'ol')
			lists.push({ next: Number(token.attrGet('start') ?? 1), hasEntries: false });
		else if (type === 'list_item_open') {
			const list = lists[lists.length - 1];
			marker = list.next === undefined ? '• ' : `${list.next++}. `;
		}
	}
	return blocks;
}
