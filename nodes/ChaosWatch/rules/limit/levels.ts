// How a row's value stands against its limits, and what that does to its warning.
import { SEVERITIES } from '../../../shared/alerts/severity';
import { isRounded, type Figure } from '../../../shared/input/figure';
import type { Level } from '../memory';
import { lengthOf, withoutNoise, type Distance } from '../rules';

type Line = Pick<Level, 'side' | 'limit'>;

/** 'near' is within the margin. 'unclear' is a figure such as "<2", which may be on either side. */
type Position = 'past' | 'near' | 'clear' | 'unclear';

function positionOf(figure: Figure, { side, limit }: Line, margin?: Distance): Position {
	// Mirrored, so that lower is always worse.
	const sign = side === 'below' ? 1 : -1;
	const [value, line] = [withoutNoise(sign * figure.value), withoutNoise(sign * limit)];
	const ends =
		isRounded(figure) && [figure.low, figure.high].map((end) => withoutNoise(sign * end));
	const [worst, best] = ends ? [Math.min(...ends), Math.max(...ends)] : [value, value];
	if (figure.isBound && worst < line && line < best) return 'unclear';
	if (value < line || (figure.isBound && best <= line)) return 'past';
	// Good news needs proof, so all that a rounded figure may stand for must be clear.
	return worst >= withoutNoise(line + lengthOf(margin, limit)) ? 'clear' : 'near';
}

export const isBeyond = (line: Line, other: Line): boolean =>
	line.side === other.side &&
	(line.side === 'below' ? line.limit < other.limit : line.limit > other.limit);

export const isMoreSevere = (level: Level, other: Pick<Level, 'severity'>): boolean =>
	SEVERITIES.indexOf(level.severity) < SEVERITIES.indexOf(other.severity);

/** Where the value must be for a warning about the level to end. */
export const clearAt = ({ side, limit }: Line, margin?: Distance): number =>
	withoutNoise(limit + (side === 'below' ? 1 : -1) * lengthOf(margin, limit));

export interface Readings {
	/** Any of these is enough for bad news. */
	likely: Figure[];
	/** Good news must hold for all of these. */
	all: Figure[];
}

export interface Standing {
	/** 'cleared' is within the limits only because they were moved. */
	step: 'crossed' | 'worsened' | 'eased' | 'recovered' | 'cleared' | 'same';
	/** That of the warning from now on, or of the one that ends. */
	level?: Level;
	/** The worst that the value is past, and the reading that shows it. */
	past?: { level: Level; figure: Figure };
	/** It may be on either side of that level, or of a worse one. */
	isUnclear: boolean;
}

/** @param told the level of the open warning, as it stood when the reader heard of it */
export function standingOf(
	{ likely, all }: Readings,
	levels: Level[],
	margin: Distance | undefined,
	told: Level | undefined,
): Standing {
	const isAt = (position: Position, line: Line) => (figure: Figure) =>
		positionOf(figure, line, margin) === position;
	const crossed = levels.flatMap((level) => {
		const figure = likely.find(isAt('past', level));
		return figure ? [{ level, figure }] : [];
	});
	const past =
		crossed.findLast(({ level }) => level.isFurther) ??
		crossed.findLast(({ level }) => level.side === told?.side) ??
		crossed.at(-1);
	const bounds = likely.filter(({ isBound }) => isBound);
	const standing = (step: Standing['step'], level = told): Standing => {
		const isUnclear = levels.some(
			(each) => !(level && isBeyond(level, each)) && bounds.some(isAt('unclear', each)),
		);
		return { step, level, past, isUnclear };
	};
	if (past && past.level.side !== told?.side) return standing('crossed', past.level);
	if (!told) return standing('same');
	// A first limit that the user has moved is still the one that the reader was warned of.
	if (
		past &&
		((past.level.isFurther && isBeyond(past.level, told)) || isMoreSevere(past.level, told))
	)
		return standing('worsened', past.level);

	const isClear = (line: Line) => all.every(isAt('clear', line));
	const mayBeAcross = levels.some(
		(level) =>
			level.side !== told.side &&
			(all.some(isAt('past', level)) || all.some(isAt('unclear', level))),
	);
	if (mayBeAcross) return standing('same');
	const held = levels.findLast((level) => level.side === told.side && !isClear(level));
	if (!isClear(told)) {
		const isCleared =
			!past && (!held || (all.every(isAt('past', told)) && all.every(isAt('near', held))));
		return standing(isCleared ? 'cleared' : 'same');
	}
	if (!held) return standing('recovered');
	return told.isFurther && isBeyond(told, held) ? standing('eased', held) : standing('same');
}
