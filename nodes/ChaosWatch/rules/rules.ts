import type { Severity } from '../../shared/alerts/severity';
import type { DecimalMark } from '../../shared/input/figure';
import type { JsonRecord } from '../../shared/json';
import type { Memory } from './memory';

/** An amount, or a share of another. */
export interface Distance {
	size: number;
	isPercent: boolean;
}

interface RowRules {
	valueColumn: string;
	keyColumns?: string[];
	decimalMark?: DecimalMark;
	/** A run brings only some of the rows, so one that is missing is not gone. */
	isPartial: boolean;
}

export interface ChangesRules extends RowRules {
	operation: 'changes';
	minimumChange?: Distance;
}

export interface LimitRules extends RowRules {
	operation: 'limit';
	condition: 'below' | 'above';
	/** For the item at an index, as an expression may give each row its own. */
	limitAt(index: number): number;
	margin?: Distance;
	severity: Severity;
}

export type Rules = ChangesRules | LimitRules;

export interface Run {
	now: number;
	/** Tells this node's alerts from those of another. */
	watchId: string;
	/** The node has already run in this execution. */
	isRepeat: boolean;
	isTest: boolean;
	/** Chaos Chat or Get Holdings comes before the node. */
	followsChaos: boolean;
}

/** An item to output, and the input item that it is about. */
export interface News {
	json: JsonRecord;
	index?: number;
}

export interface Report {
	news: News[];
	remarks: string[];
	kept: Pick<Memory, 'rows' | 'gaps'> & Partial<Memory>;
}

export const lengthOf = (distance: Distance | undefined, whole: number): number =>
	distance?.isPercent ? (Math.abs(whole) * distance.size) / 100 : (distance?.size ?? 0);

/** The last digits of a sum such as 1.3 + 0.05 are noise, and must decide nothing. */
export const withoutNoise = (value: number): number => Number(value.toPrecision(15));
