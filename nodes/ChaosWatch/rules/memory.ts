// What a Watch remembers. It is stored as it is, so its fields are a format.
import type { DecimalMark } from '../../shared/input/figure';
import type { JsonRecord } from '../../shared/json';

/** A figure as JSON can hold it. A range has null for an end that is infinite. */
export interface Reported {
	value: number;
	range?: [number | null, number | null];
	unit?: string;
	at: number;
}

/** A limit that was crossed, as it stood then. */
export interface Crossed {
	limit: number;
	/** The row's, so that the resolution matches the alert even if the naming columns change. */
	key: string;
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
}

/** Something that could not be read in the latest runs. */
export interface Gap {
	since: number;
	runs: number;
	isTold: boolean;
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
	/** By key. */
	rows: Map<string, Known>;
	gaps: Map<string, Gap>;
	/** Wallets that were not read when the baseline was set. Their rows are not new. */
	awaited: string[];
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
