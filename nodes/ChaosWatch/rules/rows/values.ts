// What a row's value is, or may be.
import {
	markShownBy,
	negated,
	readingWith,
	figureOf,
	type DecimalMark,
	type Figure,
	type WrittenNumber,
} from '../../../shared/input/figure';
import { at, type Json, type JsonRecord } from '../../../shared/json';
import { withoutNoise } from '../rules';

export interface Value {
	/** As it is usually read. None, if it is no number. */
	figure?: Figure;
	/** What else it may be, as "1,250" may be 1.25. */
	others?: Figure[];
	written?: Json;
	/** It is one of the values that mean "nothing to watch". */
	isNone?: boolean;
	/** It is the sum of these, which are rows with one name. */
	parts?: Value[];
	/** It is the total of all rows. */
	isTotal?: boolean;
}

export interface Marks {
	/** From the option. */
	chosen?: DecimalMark;
	/** What the column's values show, or last showed. */
	shown?: DecimalMark;
}

export function valueOf(number: WrittenNumber, written: Json | undefined, marks: Marks): Value {
	const { chosen, shown = '.' } = marks;
	const { readings, asCoin, symbol } = number;
	const bare = readingWith(number, chosen ?? shown);
	const figure = bare && symbol ? { ...bare, unit: bare.unit ?? symbol } : bare;
	// Whoever writes "$2,600" means thousands, unless the column has shown decimal commas.
	const isSettled =
		chosen !== undefined ||
		readings['.'] === readings[','] ||
		markShownBy(number) !== undefined ||
		(shown === '.' && /\$\s*\d/.test(String(written)));
	if (isSettled && !asCoin) return { figure, written };
	const others = [isSettled ? undefined : readings[shown === '.' ? ',' : '.'], asCoin];
	return { figure, written, others: others.filter((each) => each !== undefined) };
}

/** Get Holdings gives a plain number, and beside it the words that show how exact it is. */
export function figureOfHolding(json: JsonRecord, header: string, plain: Figure): Figure {
	const written = json.isRounded === true ? figureOf(at(json, `${header}AsWritten`)) : undefined;
	const signed = written && written.value !== plain.value ? negated(written) : written;
	const figure = signed?.value === plain.value ? signed : plain;
	return { ...figure, unit: header === 'valueUsd' ? '$' : undefined };
}

function sumOf(figures: Figure[]): Figure {
	const sum = (field: 'value' | 'low' | 'high') =>
		withoutNoise(figures.reduce((total, each) => total + each[field], 0));
	const [value, low, high] = [sum('value'), sum('low'), sum('high')];
	const unit = figures.find((each) => each.unit !== undefined)?.unit;
	return { value, low, high, unit, isBound: !Number.isFinite(high - low) || undefined };
}

/** It has no figure unless every one of them has. Its other readings are the least and the most. */
export function addedUp(values: Value[]): Value {
	const counted = values.filter(({ isNone }) => !isNone);
	const unread = counted.find(({ figure }) => !figure);
	if (unread) return { written: unread.written };
	const readings = counted.map(({ figure, others = [] }) => [figure ?? [], others].flat());
	const extreme = (sign: number) =>
		sumOf(readings.map((each) => each.reduce((a, b) => (sign * (b.value - a.value) > 0 ? b : a))));
	const unclear = counted.find(({ others }) => others?.length);
	return {
		figure: sumOf(readings.map(([usual]) => usual)),
		others: unclear && [extreme(-1), extreme(1)],
		written: unclear?.written,
	};
}

/** The reading that is fewest times larger or smaller than a number. */
export function nearestTo(reference: number | undefined, readings: Figure[]): Figure {
	const distanceOf = ({ value }: Figure) =>
		Math.abs(Math.log(Math.abs(value / (reference ?? NaN))));
	return readings.reduce((best, each) => (distanceOf(each) < distanceOf(best) ? each : best));
}
