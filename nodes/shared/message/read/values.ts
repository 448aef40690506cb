// Numbers and times as a person reads them.
import { inWords } from '../../alerts/wording';
import { grouped, inDigits, withoutExponent } from '../../digits';
import type { Json } from '../../json';
import { readTime } from '../../time';

export type ShowValue = (value: Json | undefined, label?: string) => string;

/** Under these names, digits name something and do not count it. */
const NAMES_SOMETHING =
	/\b(id|year|block|nonce|port|code|hash|version|phone|number|address|symbol|token|asset|name|chain)$/i;

const NAMES_A_TIME = new RegExp(
	[
		String.raw`\b((?<!to )date|timestamp|since|until|maturity|expiry|expires|expiration|deadline)$`,
		String.raw`^((block|start|end|event|unlock) )?time$|^(last )?(created|updated)$`,
		// Not any "at", as in "Capped at".
		String.raw`\b(attempt|clos|complet|confirm|creat|delet|detect|end|execut|expir|finish|issu|matur|occurr|open|receiv|resolv|seen|sent|start|submitt|unlock|updat)\w* at$`,
	].join('|'),
);

const NAMES_AN_AMOUNT =
	/\b(amount|balance|cap|collateral|cost|count|debt|fees?|limit|liquidity|price|qty|quantity|size|supply|threshold|total|tvl|usd|value|volume)\b|[$€£]/i;

const AMOUNT = /^([-+]?[$€£]?)([1-9]\d{3,})(?=(\.\d+)?(%| \S+)?$)/;
const TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d[\d:.]*(Z|[-+]\d\d:?\d\d)$/;

/** Seconds or milliseconds, from 2001 to 2096. */
const UNIX_TIME = /^[1-3]\d{9}(\d{3})?$/;

/** Alone, or before anything but a coin's symbol, such as "2026 Q1". */
const MAY_BE_A_YEAR = /^(19|2[01])\d\d( (?![a-z]{0,3}[A-Z]{2})\S+)?$/;

const DAY_MS = 86_400_000;

function asAmount(text: string, label: string): string {
	const digits = withoutExponent(text);
	if (MAY_BE_A_YEAR.test(digits) && !NAMES_AN_AMOUNT.test(label)) return digits;
	return digits.replace(AMOUNT, (_, sign: string, whole: string) => sign + grouped(whole));
}

/** By time zone. Making one takes longer than writing a message. */
const clocks = new Map<string, Intl.DateTimeFormat>();

export function valuesIn(timeZone: string): ShowValue {
	const day = { day: 'numeric', month: 'short', year: 'numeric' } as const;
	const clock =
		clocks.get(timeZone) ??
		new Intl.DateTimeFormat('en-GB', {
			...day,
			timeZone,
			hour: '2-digit',
			minute: '2-digit',
			timeZoneName: 'short',
		});
	clocks.set(timeZone, clock);
	let calendar: Intl.DateTimeFormat | undefined;

	function underTimeLabel(text: string, label: string): string {
		const time = UNIX_TIME.test(text) && readTime(text);
		if (!time) return text;
		// A date is stored as midnight in UTC, which further west would read as the day before.
		if (time.getTime() % DAY_MS !== 0 || !/(date|maturity)$/.test(label)) return clock.format(time);
		return (calendar ??= new Intl.DateTimeFormat('en-GB', { ...day, timeZone: 'UTC' })).format(
			time,
		);
	}

	const show: ShowValue = (value, name = '') => {
		if (value === undefined || value === null) return '';
		if (typeof value === 'boolean') return value ? 'yes' : 'no';
		if (Array.isArray(value)) return value.map((entry) => show(entry, name)).join(', ');
		if (typeof value === 'object') {
			return Object.entries(value)
				.map(([key, entry]) => `${key}: ${show(entry, key)}`)
				.join(', ');
		}
		const text = typeof value === 'number' ? inDigits(value) : value;
		const time = TIME.test(text) && readTime(text);
		if (time) return clock.format(time);
		if (!/^[-+]?[$€£]?(\d{4}|[\d.]+e)/i.test(text)) return text;
		const label = inWords(name);
		if (NAMES_A_TIME.test(label)) return underTimeLabel(text, label);
		return NAMES_SOMETHING.test(label) ? text : asAmount(text, label);
	};
	return show;
}
