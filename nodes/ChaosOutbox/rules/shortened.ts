// Keeps one long alert from filling a chat.
import { counted } from '../../shared/alerts/wording';
import { plain, textOf, type Line } from '../../shared/message/content';
import { clipped } from '../../shared/text';
import type { Rules } from './rules';

/** Three messages on Telegram, and five on Discord. */
const LONGEST_ALERT = 8000;
const MOST_PARTS_OF_SET_LENGTH = 4;

/** The end has the alert's details, its time and its link. */
const SHARE_OF_END = 0.25;

export const longestAlertOf = ({ maxLength = Infinity }: Rules): number =>
	Math.min(LONGEST_ALERT, MOST_PARTS_OF_SET_LENGTH * maxLength);

export const lengthOf = (lines: Line[]): number =>
	lines.reduce((sum, line) => sum + textOf(line).length + 1, 0);

/** How many of the lines fit whole. */
function countWithin(lines: Line[], room: number): number {
	const firstPast = lines.findIndex((line) => (room -= lengthOf([line])) < 0);
	return firstPast === -1 ? lines.length : firstPast;
}

/** Leaves out the middle, and says so there. */
export function shortened(lines: Line[], limit: number, whereToFind: string): Line[] {
	const length = lengthOf(lines);
	if (length <= limit) return lines;
	const end = lines.slice(lines.length - countWithin(lines.toReversed(), limit * SHARE_OF_END));
	const start = lines.slice(0, countWithin(lines, limit - lengthOf(end)));
	const room = limit - lengthOf(end) - lengthOf(start);
	const cut = lines[start.length];
	if (room > 1) start.push([{ ...cut[0], link: undefined, text: clipped(textOf(cut), room - 1) }]);
	const leftOut = length - lengthOf(start) - lengthOf(end);
	const amount = counted(leftOut.toLocaleString('en'), 'character');
	const note = `This alert is too long: ${amount} left out here. ${whereToFind}`.trim();
	return [...start, [{ ...plain(note), italic: true }], ...end];
}
