// Styles stand on the elements, since many mail programs drop a style sheet.
import { escapeHtml } from '../../html';
import { oneLine, type Block, type Content, type Span, type Table } from '../content';

const MAX_SUBJECT_LENGTH = 150;

const CELL = 'padding:6px 10px;border-bottom:1px solid #d0d7de;vertical-align:top';
const IS_AMOUNT = /^$|^[-+]?[$€£]?[\d,.]+(%| \S+)?$/;
const LONG_WORD = /\S{21}/;

function writeSpan({ text, link, code, bold, italic, strike }: Span): string {
	const tags = Object.entries({ code, em: italic, s: strike, strong: bold });
	const html = tags.reduce(
		(inner, [tag, isOn]) => (isOn ? `<${tag}>${inner}</${tag}>` : inner),
		escapeHtml(text),
	);
	return link ? `<a href="${escapeHtml(link)}">${html}</a>` : html;
}

function writeTable({ title, headers, rows }: Table): string {
	const sides = headers.map((_, column) =>
		rows.every((row) => IS_AMOUNT.test(row[column])) ? 'right' : 'left',
	);
	const writeRow = (tag: string, cells: string[]) => {
		const written = cells.map((cell, column) => {
			// An address may break anywhere, so that the table fits a phone. Words and amounts may not.
			const breaks = LONG_WORD.test(cell) ? 'anywhere' : 'normal';
			return `<${tag} style="${CELL};text-align:${sides[column]};overflow-wrap:${breaks}">${escapeHtml(oneLine(cell))}</${tag}>`;
		});
		return `<tr>${written.join('')}</tr>`;
	};
	const caption = title
		? `<caption style="text-align:left;font-weight:bold">${escapeHtml(oneLine(title))}</caption>`
		: '';
	return [
		`<div style="overflow-x:auto;margin:0 0 16px"><table style="border-collapse:collapse">${caption}`,
		`<thead>${writeRow('th', headers)}</thead><tbody>`,
		...rows.map((row) => writeRow('td', row)),
		'</tbody></table></div>',
	].join('\n');
}

function writeBlock(block: Block, index: number, blocks: Block[]): string {
	if (block.kind === 'table') return writeTable(block);
	if (block.kind === 'code') {
		return `<pre style="white-space:pre-wrap;background:#f6f8fa;color:#1f2328;padding:10px">${escapeHtml(block.text)}</pre>`;
	}
	const next = blocks.at(index + 1);
	const gap = next?.kind === 'paragraph' && next.isTight ? 2 : 16;
	const color = block.color ?? (block.isQuote ? '#d0d7de' : undefined);
	const edge = color ? `;padding-left:12px;border-left:4px solid ${color}` : '';
	const lines = block.lines.map((line) => line.map(writeSpan).join(''));
	return `<p style="margin:0 0 ${gap}px${edge}">${lines.join('<br>\n')}</p>`;
}

export function writeEmail({ subject, blocks }: Content): { subject: string; html: string } {
	const letters = [...oneLine(subject)];
	const font = 'font:15px/1.5 system-ui,Arial,sans-serif;overflow-wrap:anywhere';
	return {
		subject:
			letters.slice(0, MAX_SUBJECT_LENGTH).join('') +
			(letters.length > MAX_SUBJECT_LENGTH ? '…' : ''),
		html: `<div style="${font}">\n${blocks.map(writeBlock).join('\n')}\n</div>`,
	};
}
