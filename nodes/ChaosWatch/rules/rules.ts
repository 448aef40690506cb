import type { Severity } from '../../shared/alerts/severity';
import type { AskedWallet } from '../../shared/chat/holding';
import type { Failure } from '../../shared/failure';
import type { DecimalMark } from '../../shared/input/figure';
import type { JsonRecord } from '../../shared/json';
import type { VersionRules } from '../versions';
import type { Level, Memory } from './memory';
import type { NoneValues } from './rows/noneValues';

/** An amount, or a share of another. */
export interface Distance {
	size: number;
	isPercent: boolean;
}

interface RowRules extends VersionRules {
	valueColumn: string;
	keyColumns?: string[];
	decimalMark?: DecimalMark;
	/** A run brings only some of the rows, so one that is missing is not gone. */
	isPartial: boolean;
	addsUp?: boolean;
	noneValues?: NoneValues;
	showColumns?: string[];
	/** For the item at an index, or for the whole watch. An expression gives only the former. */
	labelAt?(index?: number): string | undefined;
	/** A mistake in the form. The other rules are then only enough to tell a person of it. */
	fault?: Failure;
}

export interface ChangesRules extends RowRules {
	operation: 'changes';
	minimumChange?: Distance;
	severity?: Severity;
}

export interface LimitRules extends RowRules {
	operation: 'limit';
	condition: 'below' | 'above' | 'outside';
	/** The mildest first. For the item at an index, as an expression may give each row its own. */
	levelsAt(index: number): Level[];
	/** Set if they are the same for every row. */
	fixedLevels?: Level[];
	margin?: Distance;
	/** Of the worst level. */
	severity: Severity;
	remindMs?: number;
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
	/** Those that a Get Holdings before the node asked about in this execution. */
	wallets?: AskedWallet[];
	/** A later node chooses a way by the severity, so a resolution must take each that its problem took. */
	isRouted?: boolean;
}

export interface TimedRun extends Run {
	/** When rows last came. */
	checkedAt: number;
	/** It is known that waiting will not make the values readable. */
	cannotWait: boolean;
}

/** Something that a run could not read. */
export interface Unread {
	/** None for the input as a whole. */
	names?: JsonRecord;
	why: string;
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
	/** The rows that came, or that need not, and all that could not be read. */
	read: Map<string, unknown>;
	unread: Map<string, Unread>;
	/** Of the alert that says "cannot be read", if the operation has one. */
	keyOfUnreadable?: string;
}

export const lengthOf = (distance: Distance | undefined, whole: number): number =>
	distance?.isPercent ? (Math.abs(whole) * distance.size) / 100 : (distance?.size ?? 0);

/** The last digits of a sum such as 1.3 + 0.05 are noise, and must decide nothing. */
export const withoutNoise = (value: number): number => Number(value.toPrecision(15));
