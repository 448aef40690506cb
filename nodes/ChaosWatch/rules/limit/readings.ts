// What a row's value may be, when it is held against a limit.
import type { Figure } from '../../../shared/input/figure';
import type { Known, Level } from '../memory';
import type { Row } from '../rows/reading';
import { nearestTo, type Value } from '../rows/values';
import { withoutNoise } from '../rules';
import type { Readings } from './levels';

/** Against a smaller limit, a number in the thousands is more likely a decimal that was misread. */
const SMALL_LIMIT = 10;

export interface ReadingContext {
	known?: Known;
	/** The row's first. */
	level: Level;
	/** The column is of ratios, as a health factor is, so "118%" is 1.18. */
	isRatio: boolean;
	needsEveryReading: boolean;
}

function scaled({ value, low, high, isBound }: Figure, by: number, unit?: string): Figure {
	const times = (number: number) => withoutNoise(number * by);
	return { value: times(value), low: times(low), high: times(high), isBound, unit };
}

/** A source that goes from 1.2 to "118%", or from "85%" to 0.85, has only changed its spelling. */
function inOtherUnit(figure: Figure, { known, level, isRatio }: ReadingContext): Figure[] {
	if (figure.unit === '%') {
		const mayBeRatio = level.unit !== '%' && (isRatio || known?.isPercent === false);
		return mayBeRatio ? [scaled(figure, 0.01)] : [];
	}
	const mayBeShare = known?.isPercent === true && !isRatio && Math.abs(figure.value) <= 1;
	return mayBeShare ? [scaled(figure, 100, '%')] : [];
}

export interface RowReadings extends Readings {
	/** The likeliest of each part. */
	best: Figure[];
	/** As each part is usually read. */
	usual: Figure[];
	/** Every part could be read. */
	isWhole: boolean;
}

/** Rows with one name are judged each by itself, so that a stranger's token cannot hide a fall. */
export function readingsOf(row: Row, context: ReadingContext): RowReadings {
	const { known, level, needsEveryReading } = context;
	const reference = known?.last || (Math.abs(level.limit) < SMALL_LIMIT ? level.limit : undefined);
	const parts: Value[] = row.parts ?? [row];
	const readings: RowReadings = { likely: [], all: [], best: [], usual: [], isWhole: true };
	for (const { figure, others = [] } of parts) {
		if (!figure) {
			readings.isWhole = false;
			continue;
		}
		const possible = [figure, ...others].flatMap((each) => [each, ...inOtherUnit(each, context)]);
		const best = row.isTotal ? figure : nearestTo(reference, possible);
		const likely = best === figure ? [figure] : [best, figure];
		readings.usual.push(figure);
		readings.best.push(best);
		readings.likely.push(...likely);
		readings.all.push(...(needsEveryReading ? possible : likely));
	}
	return readings;
}
