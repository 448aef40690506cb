import type { Json } from './json';

/** As seconds this is the year 5138, and as milliseconds 1973, so the two cannot be confused. */
const SMALLEST_MILLISECONDS = 1e11;

export const toMilliseconds = (unixTime: number): number =>
	unixTime < SMALLEST_MILLISECONDS ? unixTime * 1000 : unixTime;

/** Date.parse would turn 30 February into a day in March. */
function startsWithRealDay(text: string): boolean {
	const day = /^\d{4}-\d\d-\d\d(?=$|[T ])/.exec(text)?.[0];
	return day !== undefined && new Date(day).getUTCDate() === Number(day.slice(8));
}

/** Reads ISO 8601 or a Unix time. A time without a zone is UTC, never this machine's. */
export function readTime(value: Json | undefined): Date | undefined {
	const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
	let time = NaN;
	if (/^\d{9,16}(\.\d+)?$/.test(text)) time = toMilliseconds(Number(text));
	else if (startsWithRealDay(text)) {
		time = Date.parse(/^.{10}[T ][\d:.]+$/.test(text) ? `${text}Z` : text);
	}
	const date = new Date(time);
	return Number.isNaN(date.getTime()) ? undefined : date;
}
