// What one run shows of the rows, and what it does not.
import { firstText, type JsonRecord } from '../../shared/json';
import { clipped } from '../../shared/text';
import { newLayoutReader } from './columns';
import type { Input } from './input';
import type { Known, Memory } from './memory';
import { namesIn, TWICE, type Reading, type Row } from './reading';
import { matchedTo, type Matched } from './rematch';

export interface Observation
	extends Matched, Pick<Reading, 'rows' | 'failure'>, Pick<Input, 'notices'> {
	/** The IDs of the wallets that the rows are of. */
	wallets: Set<string | undefined>;
	/** In words, by ID. */
	walletsNotRead: Map<string, string>;
	/** The run brings only some of the rows. */
	isPartial: boolean;
	/** Whether a remembered row that is not among them has left a list that was read whole. */
	isGone(row: Known): boolean;
	/** The names that a person needs, of all that are kept. */
	shown(names: JsonRecord): JsonRecord;
}

/** Something that this run could not read. */
export interface Unread {
	/** None for the input as a whole. */
	names?: JsonRecord;
	why: string;
}

export function whyUnreadable({ written }: Row): string {
	const text = firstText(written);
	if (text === TWICE) return TWICE;
	return text === null ? 'no value' : `reads "${clipped(text, 60)}"`;
}

export function observationOf(
	input: Input,
	reading: Reading,
	memory: Memory,
	isPartial: boolean,
): Observation {
	const { rows, columns, failure } = reading;
	const { walletsNotRead, areHoldings, isOfModel } = input;
	const wallets = new Set([...rows.values()].map(({ walletId }) => walletId));
	const wasRead = (walletId: string) =>
		walletsNotRead ? !walletsNotRead.has(walletId) : wallets.has(walletId);
	const isWhole = !isPartial && !failure && [...rows.values()].some(({ figure }) => figure);
	const cellsOf = newLayoutReader();
	const labels =
		areHoldings && columns.includes('wallet') ? ['wallet', 'walletName', ...columns] : columns;
	return {
		...matchedTo(reading, memory, isOfModel),
		rows,
		failure,
		wallets,
		isPartial,
		notices: input.notices,
		walletsNotRead: walletsNotRead ?? new Map(),
		isGone: ({ walletId }) => isWhole && (walletId === undefined || wasRead(walletId)),
		shown: (names) => namesIn(cellsOf(names), labels),
	};
}
