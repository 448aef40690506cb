// "1,250" means one thing in London and another in Berlin. A list has to be sent as one of them.
import type { Checks } from './checks';
import { markShownBy, readNumber, type DecimalMark } from './figure';
import type { Cell, Grid } from './grid';
import { refuse } from './values';

export interface Labelled {
	label: string;
	value: Cell;
	/** Of its row's coin. */
	symbols?: string[];
}

const OTHER = { ',': '.', '.': ',' } as const;

/** Without a unit of any kind, as in "CHF 1.50". */
const digitsIn = (cell: Cell) =>
	typeof cell === 'string' && /^[^\d.,]{0,6}([\d.,'’\s]{1,40})[^\d.,]{0,12}$/.exec(cell)?.[1];

/**
 * The mark that a list's numbers show.
 * @param wanted the numbers that will be read, which must agree
 * @param others the list's other cells, which count only if those say nothing
 */
export function decimalMarkOf(wanted: Labelled[], others: () => Cell[]): DecimalMark | undefined {
	const marks = wanted.map(({ value, symbols = [] }) => markShownBy(readNumber(value, ...symbols)));
	const first = marks.find(Boolean);
	if (!first) {
		const found = new Set(
			others().flatMap((cell) => markShownBy(readNumber(digitsIn(cell))) ?? []),
		);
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

/** The sign in a number that may mark decimals or thousands. */
function unclearSignIn({ value, symbols = [] }: Labelled): DecimalMark | undefined {
	const { '.': point, ',': comma } = readNumber(value, ...symbols).readings;
	if (!point || !comma || point.value === comma.value) return undefined;
	return Math.abs(point.value) < Math.abs(comma.value) ? '.' : ',';
}

const endsInZero = ({ value }: Labelled) => /0\D*$/.test(String(value));

/** Speaks of the first number like "90.000", which is read as 90. */
export function warnOfRoundPoint(numbers: Labelled[], warn: (message: string) => void): void {
	const round = numbers.find((each) => unclearSignIn(each) === '.' && endsInZero(each));
	if (!round) return;
	warn(
		`'${round.label}': the point in ${round.value} was read as decimals. If it marks thousands, leave it out.`,
	);
}

export interface ListStyle {
	/** What the list's other numbers show. */
	shownMark?: DecimalMark;
	/** Semicolons are what a spreadsheet uses where the comma is the decimal mark. */
	hasSemicolons: boolean;
	/** Levels are round thousands, and nobody types a last decimal of 0. */
	areLevels?: boolean;
	/** What to do about an unclear number, where there is no option for it. */
	remedy?: string;
	checks: Checks;
}

/** The mark to read a number with. Where it has two readings and little tells, it warns or refuses. */
export function markFor(number: Labelled, style: ListStyle): DecimalMark {
	const { label, value } = number;
	const { shownMark, hasSemicolons, areLevels, remedy, checks } = style;
	const sign = shownMark === '.' ? undefined : unclearSignIn(number);
	if (!sign) return shownMark ?? '.';
	const isRoundLevel = areLevels && endsInZero(number);
	// A level that is added later must not change what an earlier one means.
	if (shownMark && (!areLevels || (isRoundLevel && sign === '.'))) return shownMark;
	if (shownMark || hasSemicolons || (isRoundLevel && sign === '.')) {
		const advice = remedy ?? "Set the option 'Decimal Mark' to say which.";
		refuse(label, 'could have decimals or thousands', value, advice);
	}
	if (sign === ',' && !isRoundLevel) {
		checks.warn(
			`'${label}': the comma in ${value} was read as thousands. If it marks decimals, ${remedy ? 'write a point' : "set the option 'Decimal Mark'"}.`,
		);
	}
	return '.';
}

export interface MarkSettings {
	/** What a list means by "1,250" when nothing in it tells. Without it, that is warned of. */
	usualMark?: DecimalMark;
	checks: Checks;
}

/** One mark for a list of amounts. Only the first that is unclear is spoken of. */
export function markOfList(
	numbers: Labelled[],
	others: () => Cell[],
	grid: Grid,
	{ usualMark, checks }: MarkSettings,
): DecimalMark {
	const shownMark = decimalMarkOf(numbers, others) ?? usualMark;
	if (shownMark) return shownMark;
	const hasSemicolons = grid.separator === ';';
	const unclear = numbers.find((each) =>
		hasSemicolons ? unclearSignIn(each) : unclearSignIn(each) === ',',
	);
	if (unclear) return markFor(unclear, { hasSemicolons, checks });
	// An export may have three decimals, so this is no reason to refuse.
	warnOfRoundPoint(numbers, checks.warn);
	return '.';
}
