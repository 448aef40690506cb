import { asText, refuse, type Reader } from '../../shared/input/values';

/** Minutes after midnight. `until` is the first minute that is not quiet. */
export interface QuietHours {
	from: number;
	until: number;
}

const MINUTE = 60_000;
const QUARTER_HOUR = 15 * MINUTE;
const MINUTES_A_DAY = 24 * 60;

export interface ClockTime {
	minute: number;
	/** "10" or "10:30", which someone may mean as the evening. */
	mayMeanEvening: boolean;
}

const CLOCK_TIME = /^(\d{1,2})(?:[:.h](\d\d)(?::00)?|h)?\s*(?:([ap])\.?m?\.?)?$/;
const NAMED_TIMES = new Map([
	['noon', '12:00'],
	['midnight', '0:00'],
]);

export const asClockTime: Reader<ClockTime> = (value, label) => {
	const text = asText(value, label).toLowerCase();
	const unclear = (advice = 'Write it as 22:00, 10pm or 7.') =>
		refuse(label, 'is not a clear time of day', value, advice);
	const [, hourText, minuteText = '0', half] =
		CLOCK_TIME.exec(NAMED_TIMES.get(text) ?? text) ?? unclear();
	const [hour, minutes] = [Number(hourText), Number(minuteText)];
	const isOnTheClock = half ? hour >= 1 && hour <= 12 : hour * 60 + minutes <= MINUTES_A_DAY;
	if (!isOnTheClock || minutes > 59) unclear();
	const hourOfDay = half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour % 24;
	return {
		minute: hourOfDay * 60 + minutes,
		mayMeanEvening: !half && /^([1-9]|1[0-2])(?!\d)/.test(text),
	};
};

export function quietHoursOf(
	from: ClockTime | undefined,
	until: ClockTime | undefined,
	[fromLabel, untilLabel]: [string, string],
): QuietHours | undefined {
	if (!from && !until) return undefined;
	if (!from || !until) {
		const advice = `Quiet hours need both '${fromLabel}' and '${untilLabel}'.`;
		return refuse(from ? untilLabel : fromLabel, 'is missing', undefined, advice);
	}
	if (from.minute === until.minute) {
		refuse(untilLabel, `is the same time as '${fromLabel}'`, undefined, 'Choose another time.');
	}
	// From "10" until "7" would be quiet for 21 hours, where 9 were probably meant.
	if (from.mayMeanEvening && from.minute > until.minute) {
		refuse(fromLabel, 'could be morning or evening', undefined, 'Write it as 22:00, 10pm or 10am.');
	}
	return { from: from.minute, until: until.minute };
}

const clocks = new Map<string, Intl.DateTimeFormat>();

export function minuteOfDay(time: number, timeZone: string): number {
	const clock =
		clocks.get(timeZone) ??
		new Intl.DateTimeFormat('en-GB', { timeZone, timeStyle: 'short', hourCycle: 'h23' });
	clocks.set(timeZone, clock);
	const [hour, minute] = clock.format(time).split(':').map(Number);
	return hour * 60 + minute;
}

/** When clocks go back, this one stands still, so that quiet hours do not begin or end twice. */
function steadyMinuteOfDay(now: number, timeZone: string): number {
	let latest = minuteOfDay(now, timeZone);
	// Clocks change on a quarter of an hour, and by two hours at most.
	for (let quarters = 0; quarters < 8; quarters++) {
		const before = minuteOfDay(now - (now % QUARTER_HOUR) - quarters * QUARTER_HOUR - 1, timeZone);
		if ((before - latest + MINUTES_A_DAY) % MINUTES_A_DAY <= 120) latest = before;
	}
	return latest;
}

export function isQuiet({ from, until }: QuietHours, now: number, timeZone: string): boolean {
	const minute = steadyMinuteOfDay(now, timeZone);
	return from < until ? minute >= from && minute < until : minute >= from || minute < until;
}

export const nextMinute = (now: number): number => now - (now % MINUTE) + MINUTE;
