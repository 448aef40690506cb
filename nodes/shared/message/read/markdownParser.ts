// markdown-it, with changes to which marks count as emphasis.
import type MarkdownIt from 'markdown-it';

import { isArithmetic } from '../../chat/arithmetic';
import { lazily } from '../../lazy';
import { HAS_UNSPACED } from '../content';

export type Token = ReturnType<MarkdownIt['parse']>[number];

const library = lazily<typeof MarkdownIt>('markdown-it');

function newParser(): MarkdownIt {
	// A line such as "[1]: Annual report" would be taken for a link's definition, and dropped.
	const parser = new (library())().disable('reference');
	parser.inline.State = class extends parser.inline.State {
		override scanDelims(start: number, canSplitWord: boolean) {
			const found = super.scanDelims(start, canSplitWord);
			const { src } = this;
			const end = start + found.length;
			if (src[start] === '*' && isArithmetic(src, start, end)) {
				return { ...found, can_open: false, can_close: false };
			}
			const [before, after] = [src[start - 1] ?? ' ', src[end] ?? ' '];
			// Markdown wants a space beside a mark that touches punctuation. Some scripts have none,
			// and nor has "~~9%~~3%".
			const isLoose = src[start] === '~' || (canSplitWord && HAS_UNSPACED.test(before + after));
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
