// The rows that have crossed the limit, and those that are back.
import type { Figure } from '../../shared/input/figure';
import type { Known } from './memory';
import type { Row } from './reading';
import { lengthOf, withoutNoise, type LimitRules } from './rules';
import { whyUnreadable, type Observation, type Unread } from './observation';

export interface Crossing {
	key: string;
	row: Row;
	figure: Figure;
	limit: number;
	/** For a row that is back: its key when it crossed. */
	resolves?: string;
}

export interface Crossings {
	crossings: Crossing[];
	rows: Map<string, Known>;
	unread: Map<string, Unread>;
	/** Rows that are within the limit only because it was moved. */
	clearedByLimitChange: number;
}

/** 'near' is within the margin. 'unclear' is a figure such as "<2", which may be on either side. */
type Side = 'crossed' | 'near' | 'clear' | 'unclear';

function sideOf(figure: Figure, limit: number, { condition, margin }: LimitRules): Side {
	// Mirrored, so that lower is always worse.
	const [value, worst, best, line] = (
		condition === 'below'
			? [figure.value, figure.low, figure.high, limit]
			: [-figure.value, -figure.high, -figure.low, -limit]
	).map(withoutNoise);
	if (figure.isBound && worst < line && line < best) return 'unclear';
	if (value < line || (figure.isBound && best <= line)) return 'crossed';
	// Good news needs proof, so all that a rounded figure may stand for must be clear.
	return worst >= withoutNoise(line + lengthOf(margin, limit)) ? 'clear' : 'near';
}

export function crossingsIn(observed: Observation, rules: LimitRules): Crossings {
	const result: Crossings = {
		crossings: [],
		rows: new Map(observed.known),
		unread: new Map(),
		clearedByLimitChange: 0,
	};
	for (const [key, row] of observed.rows) {
		const { names, walletId, figure } = row;
		let { crossed } = observed.known.get(key) ?? {};
		const limit = figure ? rules.limitAt(row.source.index) : NaN;
		const side = figure ? sideOf(figure, limit, rules) : 'unclear';
		if (!figure || side === 'unclear') result.unread.set(key, { names, why: whyUnreadable(row) });
		else if (side === 'crossed') {
			if (!crossed) result.crossings.push({ key, row, figure, limit });
			crossed ??= { limit, key };
		} else if (crossed) {
			// The reader was told of the limit as it stood then, and only that one can be resolved.
			const underToldLimit = sideOf(figure, crossed.limit, rules);
			const isBack = side === 'clear' && underToldLimit === 'clear';
			const isCleared = !isBack && (side === 'clear' || underToldLimit === 'crossed');
			if (isBack) result.crossings.push({ key, row, figure, limit, resolves: crossed.key });
			if (isCleared) result.clearedByLimitChange++;
			if (isBack || isCleared) crossed = undefined;
		}
		result.rows.set(key, { names, walletId, crossed });
	}
	return result;
}
