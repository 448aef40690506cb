// "1,250" means one thing in London and another in Berlin, so the rest of the list has to say which.
import type { Cell } from './grid';
import { refuse, tidy } from './values';

export type DecimalMark = '.' | ',';

export interface Labelled {
	label: string;
	value: Cell;
}

const GROUPED = { ',': /^[1-9]\d{0,2}(,\d{3})+$/, '.': /^[1-9]\d{0,2}(\.\d{3})+$/ };
const OTHER = { ',': '.', '.': ',' } as const;

const digitsIn = (value: Cell): string =>
	typeof value === 'string' && value.length < 400
		? (/^[^\d.,]{0,6}([\d.,'’\s]*\d(e[-+]?\d+)?)[^\d.,]{0,12}$/i.exec(tidy(value))?.[1] ?? '')
		: '';

/** The mark that the number can only be read with, if any. */
export function markOf(value: Cell): DecimalMark | undefined {
	const digits = digitsIn(value).trim();
	const marks = digits.match(/[.,]/g) as DecimalMark[] | null;
	if (!marks) return undefined;
	const last = marks[marks.length - 1];
	if (GROUPED[last].test(digits)) return marks.length > 1 ? OTHER[last] : undefined;
	return marks.indexOf(last) === marks.length - 1 ? last : undefined;
}

export const isAmbiguous = (value: Cell): boolean =>
	/^[1-9]\d{0,2},\d{3}$/.test(digitsIn(value).trim());

/**
 * @param wanted the numbers that will be read, which must agree
 * @param others the list's other cells, which count only if those say nothing
 */
export function decimalMarkOf(wanted: Labelled[], others: () => Cell[]): DecimalMark | undefined {
	const marks = wanted.map(({ value }) => markOf(value));
	const first = marks.find(Boolean);
	if (!first) {
		const found = new Set(others().flatMap((cell) => markOf(cell) ?? []));
		return found.size === 1 ? [...found][0] : undefined;
	}
	const count = (mark: DecimalMark) => marks.filter((each) => each === mark).length;
	const mark = count(OTHER[first]) > count(first) ? OTHER[first] : first;
	const odd = wanted[marks.indexOf(OTHER[mark])] as Labelled | undefined;
	if (odd) {
		const [own, usual] = mark === '.' ? ['comma', 'point'] : ['point', 'comma'];
		refuse(
			odd.label,
			`has a decimal ${own}, but other rows have a decimal ${usual}`,
			odd.value,
			'Write all numbers of a list the same way.',
		);
	}
	return mark;
}

/** The number as it is written with a decimal point. */
export const withPoint = (value: Cell, mark: DecimalMark): Cell =>
	mark === ',' && typeof value === 'string'
		? value.replace(/[.,]/g, (each) => OTHER[each as DecimalMark])
		: value;
