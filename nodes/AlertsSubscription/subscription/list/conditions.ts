// The words for which way a price goes.
import type { Cell } from '../../../shared/input/grid';
import { tidy } from '../../../shared/input/tidy';

const RISES = '(rises?|climbs?|gains?|increases?|jumps?|up|↑|▲)';
const FALLS = '(falls?|drops?|dips?|loses?|decreases?|down|↓|▼)';
const MOVES = `((${RISES}|${FALLS}|crosses|breaks|at or) )?`;

const CONDITIONS = Object.entries({
	above: `${MOVES}(above|over|>=?|≥)|(greater|higher|more) than|higher|exceeds|gte?|${RISES} to`,
	below: `${MOVES}(below|under|<=?|≤)|(less|lower) than|lower|lte?|${FALLS} to`,
	up: `${RISES}( by)?`,
	down: `${FALLS}( by)?`,
}).map(([name, words]) => ({ name, pattern: new RegExp(`^(${words})$`) }));

/** Undefined for words such as "hits", which do not say which way. */
export function conditionOf(cell: Cell): string | undefined {
	const words = tidy(String(cell ?? ''))
		.toLowerCase()
		.replace(/[\s_]+/g, ' ')
		.replace(/^(price )?((is|goes|gets|moves) )?/, '');
	return CONDITIONS.find(({ pattern }) => pattern.test(words))?.name;
}
