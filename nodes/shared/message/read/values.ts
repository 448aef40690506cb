// Numbers and times as a person reads them.
import { inWords } from '../../alerts/wording';
import type { Json } from '../../json';
import { readTime } from '../../time';

export type ShowValue = (value: Json | undefined, label?: string) => string;

/** Under these names, digits name something and do not count it. */
const NAMES_SOMETHING =
	/\b(id|year|block|nonce|port|code|hash|version|phone|number|timestamp|address|symbol|token|asset|name|chain)$/i;

const AMOUNT = /^([-+]?[$€£]?)([1-9]\d{3,})(?=(\.\d+)?(%| \S+)?$)/;
const TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d[\d:.]*(Z|[-+]\d\d:?\d\d)$/;

/** With no exponent. The 16th and 17th digits of a fraction are the noise of arithmetic. */
const inDigits = (value: number): string =>
	value.toLocaleString('en', {
		useGrouping: false,
		maximumSignificantDigits: Math.abs(value) < 1e12 ? 15 : 21,
	});

function grouped(digits: string): string {
	const head = digits.length % 3 || 3;
	return digits.slice(0, head) + digits.slice(head).replace(/\d{3}/g, ',$&');
}

export function valuesIn(timeZone: string): ShowValue {
	const clock = new Intl.DateTimeFormat('en-GB', {
		timeZone,
		day: 'numeric',
		month: 'short',
		year: 'numeric',
		hour: '2-digit',
		minute: '2-digit',
		timeZoneName: 'short',
	});
	const show: ShowValue = (value, label = '') => {
		if (value === undefined || value === null) return '';
		if (typeof value === 'boolean') return value ? 'yes' : 'no';
		if (Array.isArray(value)) return value.map((entry) => show(entry, label)).join(', ');
		if (typeof value === 'object') {
			return Object.entries(value)
				.map(([name, entry]) => `${name}: ${show(entry, name)}`)
				.join(', ');
		}
		const text = typeof value === 'number' ? inDigits(value) : value;
		const time = TIME.test(text) && readTime(text);
		if (time) return clock.format(time);
		if (!AMOUNT.test(text) || NAMES_SOMETHING.test(inWords(label))) return text;
		return text.replace(AMOUNT, (_, sign: string, digits: string) => sign + grouped(digits));
	};
	return show;
}
