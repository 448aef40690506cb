// Made once: toLocaleString builds a new format for every number, which is many times slower.
const [SHORT, LONG] = [15, 21].map(
	(maximumSignificantDigits) =>
		new Intl.NumberFormat('en', { useGrouping: false, maximumSignificantDigits }),
);

/** With no exponent. The 16th and 17th digits of a fraction are the noise of arithmetic. */
export const inDigits = (value: number): string =>
	(Math.abs(value) < 1e12 ? SHORT : LONG).format(value);

/** The exponent must have a sign, as "12e45" may be part of a hash. */
const WITH_EXPONENT = /^([-+]?[$€£]?)(\d)(?:\.(\d+))?e([-+]\d\d?)(?=(%| \S+)?$)/i;

/** Writes "1.2e-7 ETH" as "0.00000012 ETH". Any other text stays as it is. */
export const withoutExponent = (text: string): string =>
	text.replace(WITH_EXPONENT, (_, sign: string, first: string, rest = '', exponent: string) => {
		const [digits, point] = [`${first}${rest}`, 1 + Number(exponent)];
		if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${digits}`;
		const fraction = digits.slice(point);
		return sign + digits.slice(0, point).padEnd(point, '0') + (fraction && `.${fraction}`);
	});

export function grouped(digits: string): string {
	const head = digits.length % 3 || 3;
	return digits.slice(0, head) + digits.slice(head).replace(/\d{3}/g, ',$&');
}

/** A unit that is written with an amount. A coin's symbol is not. */
export const signOf = (unit?: string): string | undefined =>
	/^[$€£¥%]$/.test(unit ?? '') ? unit : undefined;

/** A phone has room for no more, unless the whole part is longer. */
const USUAL_DIGITS = 8;

/** No amount is this large, even in raw units. A contract gives its largest number for "no limit". */
const ASTRONOMICAL = 1e36;

const astronomical = (size: number) =>
	size === Infinity ? '∞' : size.toExponential(1).replace('e+', ' × 10^');

function amountInWords(value: number, digits: number, unit: string): string {
	const size = Math.abs(value);
	const rounded =
		size >= 1e15 ? size : Number(size.toPrecision(Math.max(digits, size.toFixed().length)));
	const number =
		size >= ASTRONOMICAL
			? astronomical(size)
			: withoutExponent(String(rounded)).replace(/^\d+/, grouped);
	return `${value < 0 ? '−' : ''}${/^[$€£¥]$/.test(unit) ? unit : ''}${number}${unit === '%' ? unit : ''}`;
}

/** Amounts that stand side by side, with as many digits as it takes to tell them apart. */
export function amountsInWords(values: number[], unit?: string | null): string[] {
	const short = values.map((value) => amountInWords(value, USUAL_DIGITS, unit ?? ''));
	const areApart = new Set(short).size === new Set(values).size;
	return areApart ? short : values.map((value) => amountInWords(value, 15, unit ?? ''));
}

/** Whole thousands, cents under that, and three digits under 1. */
function digitsFor(value: number): number {
	const whole = Math.trunc(Math.abs(value)).toFixed().length;
	return Math.abs(value) < 1 ? 3 : whole + (whole < 4 ? 2 : 0);
}

/**
 * Amounts as short as they can be without changing their order.
 * @param limits stand beside them, and are not rounded
 */
export function roundedAmounts(
	values: number[],
	unit?: string | null,
	limits: number[] = [],
): string[] {
	const order = (a: number, b: number) => Math.sign(a - b) || 0;
	let rounded = values;
	for (let more = 0; more <= 15; more++) {
		rounded = values.map((value) =>
			Number.isFinite(value)
				? Number(value.toPrecision(Math.min(digitsFor(value) + more, 21)))
				: value,
		);
		const [exact, shown] = [
			[...values, ...limits],
			[...rounded, ...limits],
		];
		const keepsOrder = (index: number) =>
			exact.every(
				(other, place) => order(values[index], other) === order(shown[index], shown[place]),
			);
		if (values.every((_, index) => keepsOrder(index))) break;
	}
	return rounded.map((value) =>
		amountInWords(value, 15, unit ?? '').replace(/(?<=[$€£]\d+\.\d)$/, '0'),
	);
}

const WITH_CENTS = new Intl.NumberFormat('en', {
	minimumFractionDigits: 2,
	maximumFractionDigits: 2,
});

/** What something is worth. Not for a price, which may be far below a cent. */
export function inDollars(value: number): string {
	const size = Math.abs(value);
	const amount = size > 0 && size < 0.005 ? '<$0.01' : `$${WITH_CENTS.format(size)}`;
	return value < 0 ? `−${amount}` : amount;
}
