import type { Cell } from '../../../shared/input/grid';

/** What a line or a row says, before its words and numbers are read. */
export interface Draft {
	/** Its place, as errors name it. */
	label: string;
	/** Its row number, if it is the row of an earlier node. */
	number?: number;
	/** By the alert's keys. `type` is its Alert Type, and `condition` holds a direction too. */
	cells: Record<string, Cell>;
}
