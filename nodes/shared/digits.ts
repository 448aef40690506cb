/** With no exponent. The 16th and 17th digits of a fraction are the noise of arithmetic. */
export const inDigits = (value: number): string =>
	value.toLocaleString('en', {
		useGrouping: false,
		maximumSignificantDigits: Math.abs(value) < 1e12 ? 15 : 21,
	});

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
