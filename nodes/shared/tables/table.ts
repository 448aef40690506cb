import { inDigits } from '../digits';
import type { Cell } from '../input/grid';
import { firstText } from '../json';

export interface AnswerTable {
	/** Its title, or the headings and sentences since the table before it. The nearest is last. */
	titles: string[];
	headers: string[];
	rows: Cell[][];
}

export const textOfCell = (cell: Cell): string =>
	typeof cell === 'number' ? inDigits(cell) : (firstText(cell) ?? '');
