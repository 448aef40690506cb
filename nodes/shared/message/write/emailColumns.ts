// Which of a table's columns a phone has room for.
import { textIn, type Table } from '../content';

/** Of a screen of 390 px, less a mail program's margins. */
const ROOM = 358;
const PADDING = 12;

/** A word this long may break anywhere. */
export const LONG_WORD = /\S{21}/;

/** In pixels, for a wide font of 14 px. */
function widthOfWord(word: string): number {
	if (LONG_WORD.test(word)) return 110;
	const count = (letters: RegExp) => word.match(letters)?.length ?? 0;
	return 9 * word.length - 4 * count(/[.,:()fijlrtI]/g) + 5 * count(/[mwMW%@]|[^ -~]/g);
}

const widthOf = (text: string): number =>
	text.split(' ').reduce((most, word) => Math.max(most, widthOfWord(word)), 0);

/** The places of those that fit: the first, then dollars from the right, other amounts, and words. */
export function columnsThatFit({ headers, rows }: Table): number[] {
	const ranks = headers.map((_, place) => {
		const has = (pattern: RegExp) => rows.some((row) => pattern.test(textIn(row[place])));
		if (place === 0) return -Infinity;
		return has(/^[-−<]*\$\d/) ? -place : has(/^[-−+]?\d[\d,.]*%?$/) ? 1 : 2;
	});
	let room = ROOM;
	return [...headers.keys()]
		.sort((a, b) => ranks[a] - ranks[b])
		.filter((place) => {
			const boldHeader = widthOf(headers[place]) * 1.15;
			const width = rows.reduce(
				(most, row) => Math.max(most, widthOf(textIn(row[place]))),
				boldHeader,
			);
			const fits = place === 0 || width + PADDING <= room;
			if (fits) room -= width + PADDING;
			return fits;
		})
		.sort((a, b) => a - b);
}
