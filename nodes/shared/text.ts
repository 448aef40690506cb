// Cuts text where a reader would.

/** "major_outage", "amountUsd" and "gateway.recovered" as lower-case words. */
export const splitIntoWords = (name: string): string =>
	name
		.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
		.replace(/[\s._-]+/g, ' ')
		.trim()
		.toLowerCase();

/** Enough of what follows a cut to know that the character or the word goes on. */
const LOOK_AHEAD = 64;

const segmenters: Partial<Record<'word' | 'grapheme', Intl.Segmenter>> = {};

function startOf(granularity: 'word' | 'grapheme', text: string, index: number): number {
	const segmenter = (segmenters[granularity] ??= new Intl.Segmenter('en', { granularity }));
	return segmenter.segment(text).containing(index)?.index ?? index;
}

/**
 * Where to end a stretch that may reach up to `end`: after a space or between words if that is
 * near, and never inside what a reader sees as one character, unless that is longer than the stretch.
 */
export function cutNear(text: string, start: number, end: number): number {
	const [stretch, size] = [text.slice(start, end + LOOK_AHEAD), end - start];
	const afterSpace = stretch.lastIndexOf(' ', size - 1) + 1;
	const wanted = [afterSpace, startOf('word', stretch, size)].find((at) => at > size / 2) ?? size;
	const cut = startOf('grapheme', stretch, wanted);
	if (cut > 0) return start + cut;
	return /[\uDC00-\uDFFF]/.test(text[end] ?? '') ? end + 1 : end;
}

export const clipped = (text: string, length: number): string =>
	text.length <= length ? text : `${text.slice(0, cutNear(text, 0, length)).trimEnd()}…`;
