// Styles stand on the elements, since many mail programs drop a style sheet.
import { escapeHtml } from '../../html';
import { clipped } from '../../text';
import {
	oneLine,
	plain,
	spansOf,
	textIn,
	type Block,
	type Cell,
	type Line,
	type Span,
	type Table,
} from '../content';
import { columnsThatFit, LONG_WORD } from './emailColumns';

const MAX_SUBJECT_LENGTH = 150;

const EDGE = 'border-bottom:1px solid #d0d7de;';
const IS_AMOUNT = /^$|^[-+−]?<?[$€£]?[\d,.]+(%|[KMB]| \S+)?$/;
const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}]/u;

/** Mail programs make a link of what reads as an address, unless a tag stands inside it. */
const unlinked = (text: string) =>
	escapeHtml(text).replace(/(?<=\S)\.(?=\p{L}{2})|:(?=\/\/)/gu, '<span>$&</span>');

function writeSpan({ text, link, code, bold, italic, strike }: Span): string {
	const tags = Object.entries({ code, em: italic, s: strike, strong: bold });
	const html = tags.reduce(
		(inner, [tag, isOn]) => (isOn ? `<${tag}>${inner}</${tag}>` : inner),
		link ? escapeHtml(text) : unlinked(text),
	);
	return link ? `<a href="${escapeHtml(link)}">${html}</a>` : html;
}

function writeLine(line: Line): string {
	const html = line.map(writeSpan).join('');
	return RIGHT_TO_LEFT.test(html) ? `<span dir="auto">${html}</span>` : html;
}

/** @param isLean styles the table once, and not each cell, which takes a fraction of the bytes */
function writeTable(whole: Table, isLean: boolean): string {
	const { title, headers, rows, fitsPhone } = whole;
	const sides = headers.map((_, column) =>
		rows.every((row) => IS_AMOUNT.test(textIn(row[column]))) ? 'right' : 'left',
	);
	const usualSide = sides.toSorted()[Math.floor(sides.length / 2)];
	const columns = fitsPhone ? columnsThatFit(whole) : [...headers.keys()];
	const folded = [...headers.keys()].filter((column) => !columns.includes(column));
	const padding = fitsPhone ? 'padding:6px' : 'padding:6px 10px';
	function attributesOf(cell: Cell, column: number, edge: string): string {
		if (isLean) return sides[column] === usualSide ? '' : ` align="${sides[column]}"`;
		// An address may break anywhere, so that the table fits a phone. Words and amounts may not.
		const breaks = LONG_WORD.test(textIn(cell)) ? 'anywhere' : 'normal';
		return ` style="${padding};${edge}vertical-align:top;text-align:${sides[column]};overflow-wrap:${breaks}"`;
	}
	function writeRow(tag: string, cells: Cell[]): string {
		const below = folded
			.filter((column) => tag === 'td' && cells[column] !== '')
			.map((column) => writeLine([plain(`${headers[column]}: `), ...spansOf(cells[column])]));
		const written = columns.map((column) => {
			const attributes = attributesOf(cells[column], column, below.length > 0 ? '' : EDGE);
			return `<${tag}${attributes}>${writeLine(spansOf(cells[column]))}</${tag}>`;
		});
		const row = `<tr>${written.join('')}</tr>`;
		if (below.length === 0) return row;
		const style = `${isLean ? '' : `padding:0 6px 6px;${EDGE}font-size:12px;`}text-align:left;overflow-wrap:anywhere`;
		return `${row}<tr><td colspan="${columns.length}" style="${style}">${below.join(' · ')}</td></tr>`;
	}
	const caption = title
		? `<caption style="text-align:left;font-weight:bold">${writeLine(spansOf(title))}</caption>`
		: '';
	const size = fitsPhone ? ';font-size:14px;width:100%;max-width:520px' : '';
	const table = isLean
		? `<table border="1" cellpadding="6" style="border-collapse:collapse;border-color:#d0d7de;text-align:${usualSide};overflow-wrap:normal${size}">`
		: `<table style="border-collapse:collapse${size}">`;
	return [
		`<div style="overflow-x:auto;margin:0 0 16px">${table}${caption}`,
		`<thead>${writeRow('th', headers)}</thead><tbody>`,
		...rows.map((row) => writeRow('td', row)),
		'</tbody></table></div>',
	].join('\n');
}

function writeBlock(block: Block, next: Block | undefined, isLean: boolean): string {
	if (block.kind === 'table') return writeTable(block, isLean);
	if (block.kind === 'code') {
		return `<pre style="white-space:pre-wrap;background:#f6f8fa;color:#1f2328;padding:10px">${unlinked(block.text)}</pre>`;
	}
	const gap = next?.kind === 'paragraph' && next.isTight ? 2 : 16;
	const color = block.color ?? (block.isQuote ? '#d0d7de' : undefined);
	const edge = color ? `;padding-left:12px;border-left:4px solid ${color}` : '';
	return `<p style="margin:0 0 ${gap}px${edge}">${block.lines.map(writeLine).join('<br>\n')}</p>`;
}

export function writeHtml(blocks: Block[], isLean: boolean): string {
	const font = 'font:15px/1.5 system-ui,Arial,sans-serif;overflow-wrap:anywhere';
	const written = blocks.map((block, index) => writeBlock(block, blocks.at(index + 1), isLean));
	return `<div style="${font}">\n${written.join('\n')}\n</div>`;
}

export const writeSubject = (subject: string): string =>
	clipped(oneLine(subject), MAX_SUBJECT_LENGTH);
