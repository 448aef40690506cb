// Dates as spreadsheets write them. Whether 03/04 is in March is for the rest of the list to say.
import { readTime } from '../time';
import type { Cell } from './grid';
import { tidy } from './tidy';
import { refuse, type Reader } from './values';

/** A spreadsheet counts days from 30 December 1899. These bounds are 1954 and 2119. */
const SERIAL = { least: 20_000, most: 80_000, ofUnixEpoch: 25_569 };

const MONTHS =
	'january february march april may june july august september october november december'.split(
		' ',
	);

const YEAR_FIRST = /^(\d{4})(?:[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?|(\d\d)(\d\d))(?!\d)(.*)$/;
const YEAR_LAST = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4})(?!\d)(.*)$/;
const MONTH_IN_WORDS = /^(?:(\d\d?)\.?[ -])?([a-z]{3,9})\.?[ -](?:(\d\d?),? )?(\d{4})(?!\d)(.*)$/i;

/** An expression may give a date object, whose JSON form is ISO 8601. */
const textOf = (value: unknown) =>
	tidy(String(JSON.parse(JSON.stringify(value ?? '')))).slice(0, 100);

function dateOf(year: string, month: string | number, day: string, rest: string): Date | undefined {
	const two = (part: string | number) => String(part).padStart(2, '0');
	const clock = /^(?:,? |T)(\d\d?)(:[\d:.]+)\s?([ap]m)?\s?(Z|UTC|[-+]\d\d:?\d\d)?$/i.exec(rest);
	if (rest !== '' && !clock) return undefined;
	const [, hour = '0', minutes = ':00', half, zone = 'Z'] = clock ?? [];
	const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
	return readTime(
		`${year}-${two(month)}-${two(day)}T${two(hours)}${minutes}${zone.replace(/utc/i, 'Z')}`,
	);
}

function readDate(text: string, isDayFirst: boolean | undefined): Date | undefined {
	const serial = Number(text.replace(',', '.'));
	if (serial >= SERIAL.least && serial <= SERIAL.most)
		return new Date(Math.round((serial - SERIAL.ofUnixEpoch) * 86_400) * 1000);
	const first = YEAR_FIRST.exec(text);
	if (first)
		return dateOf(first[1], first[2] ?? first[4], first[3] ?? first[5], first[6]) ?? readTime(text);
	const worded = MONTH_IN_WORDS.exec(text);
	if (worded) {
		const month = MONTHS.findIndex((name) => name.startsWith(worded[2].toLowerCase())) + 1;
		return dateOf(worded[4], month, worded[1] ?? worded[3] ?? '', worded[5]);
	}
	const [, a, b, year, rest] = YEAR_LAST.exec(text) ?? [];
	if (!year) return readTime(text);
	if (isDayFirst === undefined && Number(a) !== Number(b)) return undefined;
	return isDayFirst ? dateOf(year, b, a, rest) : dateOf(year, a, b, rest);
}

/** Gives the reader for each of a column's dates, as Unix seconds. */
export function datesLike(column: Cell[]): Reader<number> {
	const pairs = column.flatMap((cell) => {
		const match = YEAR_LAST.exec(textOf(cell));
		return match ? [[Number(match[1]), Number(match[2])]] : [];
	});
	const [dayFirst, monthFirst] = [0, 1].map((place) => pairs.some((pair) => pair[place] > 12));
	const isDayFirst = dayFirst === monthFirst ? undefined : dayFirst;
	return (value, label) => {
		const text = textOf(value);
		const date = readDate(text, isDayFirst);
		if (date) return Math.floor(date.getTime() / 1000);
		const isOpen = isDayFirst === undefined && YEAR_LAST.test(text);
		const cause = isOpen
			? 'The list does not settle whether the day or the month comes first. '
			: '';
		return refuse(
			label,
			'is not a clear date',
			value,
			`${cause}Write the year first, as in 2024-01-31.`,
		);
	};
}
