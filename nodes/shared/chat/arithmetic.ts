// Markdown takes the asterisks of 2*3000*0.8 for emphasis, which runs the numbers together.

const BETWEEN_NUMBERS = /[\d)]\*+[$€£(]?-?\.?\d/;

/** One asterisk inside a word is far more often a product than emphasis. */
const PRODUCT = /[\d)%A-Za-z]\*([\d$€£(A-Za-z]|[-.]\d)|\p{L}\*[$€£]?\d/u;

/** Whether the asterisks from `start` up to `end` are a sign of arithmetic. */
export function isArithmetic(text: string, start: number, end: number): boolean {
	const pattern = end - start === 1 ? PRODUCT : BETWEEN_NUMBERS;
	const around = text.slice(Math.max(0, start - 1), end) + text.slice(end, end + 4).split('*')[0];
	return pattern.test(around);
}
