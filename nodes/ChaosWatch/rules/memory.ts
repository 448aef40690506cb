// What a Watch remembers. It is stored as it is, so its fields are a format, and new ones are optional.
import type { Severity } from '../../shared/alerts/severity';
import type { DecimalMark } from '../../shared/input/figure';
import type { JsonRecord } from '../../shared/json';

/** A figure as JSON can hold it. A range has null for an end that is infinite. */
export interface ReportedFigure {
	value: number;
	range?: [number | null, number | null];
	unit?: string;
}

/** With `parts`, it is the sum of rows that have one name. The largest is first. */
export type ReportedSum = ReportedFigure & { parts?: ReportedFigure[] };

export type Reported = { at: number } & (ReportedSum | { value: string });

export interface Level {
	side: 'below' | 'above';
	limit: number;
	severity: Severity;
	/** It is one of the further limits. */
	isFurther?: boolean;
	/** As the limit was typed, such as "%". */
	unit?: string;
}

/** An open warning, with the level that the reader was last told of, as it stood then. */
export interface Crossed extends Partial<Level> {
	limit: number;
	/** The row's, so that the resolution matches the alert even if the naming columns change. */
	key: string;
	since?: number;
	toldAt?: number;
	toldValue?: number;
	/** All that it has had. */
	severities?: Severity[];
	/** Another row had better news while this one was missing, and may have been taken for it. */
	maySeemBetter?: boolean;
}

export interface Known {
	/** Also those that are not compared today, so that rows can be matched when that changes. */
	names: JsonRecord;
	/** For a row from Chaos: the wallet that must have been read before the row counts as gone. */
	walletId?: string;
	/** For Changes. None, while the row has never been readable. */
	reported?: Reported;
	/** For Limit. */
	crossed?: Crossed;
	/** For Limit: the key that it shares with another row whose warning was open. */
	lookalikeOf?: string;
	/** For Limit: it came without the column that would say which of the remembered rows it is. */
	isUnplaced?: boolean;
	/** For Limit: the value when it was last read. */
	last?: number;
	/** For Limit: whether its first value had a percent sign. */
	isPercent?: boolean;
}

/** Something that could not be read in the latest runs. */
export interface Gap {
	since: number;
	runs: number;
	isTold: boolean;
	toldAt?: number;
}

export interface Memory {
	/** The settings under which all the rest holds. */
	basis: string;
	/** The naming columns. None, until rows have come. */
	columns?: string[];
	/** As the user set them. */
	keyColumns?: string[];
	/** The decimal mark that the values last showed. */
	mark?: DecimalMark;
	/** The rows lie inside the items. */
	isNested?: boolean;
	/** The column holds text. Not set until it has held something. */
	isText?: boolean;
	/** By key. */
	rows: Map<string, Known>;
	gaps: Map<string, Gap>;
	/** Wallets that were not read when they were first asked about. Their rows are not new. */
	awaited: string[];
	/** The IDs of the wallets that Get Holdings last asked about. */
	wallets?: string[];
	/** For Add Up: the ID and the name of each wallet or row that the total is made of. */
	addends?: Array<[string, string]>;
}

/** What differs after every run. */
export interface LastRun {
	at: number;
	asOf?: number;
	/** The node ran more than once in that execution, as it does in a loop. */
	cameInPieces: boolean;
}

export const newMemory = (basis: string): Memory => ({
	basis,
	rows: new Map(),
	gaps: new Map(),
	awaited: [],
});
