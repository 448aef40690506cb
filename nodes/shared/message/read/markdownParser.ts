// markdown-it, with changes to which marks count as emphasis.
import type MarkdownIt from 'markdown-it';

import { isArithmetic } from '../../chat/arithmetic';
import { lazily } from '../../lazy';
import { UNSPACED } from '../content';

export type Token = ReturnType<MarkdownIt['parse']>[number];

const library = lazily<typeof MarkdownIt>('markdown-it');

/** Markdown wants a space between a mark and the punctuation beside it. These scripts have none. */
const NEEDS_NO_SPACE = new RegExp(`[${UNSPACED}]`, 'u');

function newParser(): MarkdownIt {
	const parser = new (library())();
	parser.inline.State = class extends parser.inline.State {
		override scanDelims(start: number, canSplitWord: boolean) {
			const found = super.scanDelims(start, canSplitWord);
			const { src } = this;
			const end = start + found.length;
			if (src[start] === '*' && isArithmetic(src, start, end)) {
				return { ...found, can_open: false, can_close: false };
			}
			const [before, after] = [src[start - 1] ?? ' ', src[end] ?? ' '];
			// In "~~9%~~3%", too, the mark has punctuation on one side and no space on the other.
			const isLoose = src[start] === '~' || (canSplitWord && NEEDS_NO_SPACE.test(before + after));
			// As in "**Risk:**high".
			const endsLabel = found.length === 2 && before === ':' && /\p{L}/u.test(after);
			if (endsLabel) return { ...found, can_close: true };
			return isLoose
				? { ...found, can_open: /\S/.test(after), can_close: /\S/.test(before) }
				: found;
		}
	};
	return parser;
}

let parser: MarkdownIt | undefined;

export const parseMarkdown = (markdown: string): Token[] =>
	(parser ??= newParser()).parse(markdown, {});
