// The words for which way a price goes.
import { narrowed, tidy } from '../../../shared/input/tidy';
import { asKeyword, refuse } from '../../../shared/input/values';
import type { Reading } from './reading';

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
export function conditionOf(cell: unknown): string | undefined {
	const words = tidy(narrowed(String(cell ?? '')))
		.toLowerCase()
		.replace(/[\s_]+/g, ' ')
		.replace(/[.:!]$/, '')
		.replace(/^(price )?((is|goes|gets|moves) )?/, '');
	return CONDITIONS.find(({ pattern }) => pattern.test(words))?.name;
}

/** Chaos may know more than the choices, so a form sends a word that is not known here. */
export const conditionAmong =
	(choices: string[]) =>
	(value: unknown, label: string, { checks }: Reading): string => {
		const [word, condition] = [asKeyword(value, label), conditionOf(value)];
		const advice = `Use ${choices.join(' or ')}.`;
		if (condition && !choices.includes(condition)) {
			refuse(label, 'belongs to another type of alert', value, advice);
		}
		if (!condition) checks.warn(`'${label}': Chaos may not know "${word}". ${advice}`);
		return condition ?? word;
	};
