// "1,250" means one thing in London and another in Berlin, so the rest of the list has to say which.
import type { Checks } from './checks';
import type { Cell, Grid } from './grid';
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

export interface MarkSettings {
	/** What a list means by "1,250" when nothing in it tells. Without it, that is warned of. */
	usualMark?: DecimalMark;
	checks: Checks;
}

/** As `decimalMarkOf`. Where nothing tells, it warns or refuses. */
export function markOfList(
	numbers: Labelled[],
	others: () => Cell[],
	grid: Grid,
	settings: MarkSettings,
): DecimalMark {
	const mark = decimalMarkOf(numbers, others) ?? settings.usualMark;
	const open = numbers.find(
		({ value }) =>
			isAmbiguous(value) || (grid.separator === ';' && isAmbiguous(withPoint(value, ','))),
	);
	if (mark || !open) return mark ?? '.';
	const advice = "Set the option 'Decimal Mark' to say which.";
	// Semicolons are what a spreadsheet uses where the comma is the decimal mark.
	if (grid.separator === ';')
		refuse(open.label, 'could have decimals or thousands', open.value, advice);
	settings.checks.warn(
		`'${open.label}': the comma in ${open.value} was read as thousands. If it marks decimals, set the option 'Decimal Mark'.`,
	);
	return '.';
}
