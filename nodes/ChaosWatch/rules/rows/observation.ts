// What one run shows of the rows, and what it does not.
import type { JsonRecord } from '../../../shared/json';
import type { Known, Memory } from '../memory';
import type { Rules } from '../rules';
import { newLayoutReader } from './columns';
import type { Input } from './input';
import { apartFromLookalikes } from './lookalikes';
import { ENTRY, ENTRY_PATH } from './nestedRows';
import { namesIn, type Reading } from './reading';
import { matchedTo, type Matched } from './rematch';
import type { AskedWallets } from './wallets';

export interface Observation extends Omit<Matched, 'unpaired'>, Pick<Reading, 'rows' | 'failure'> {
	notices: string[];
	/** Today's rows that lack the column which would say which remembered row they are. */
	unplaced: Set<string>;
	/** The IDs of the wallets that the rows are of, or that are empty. */
	wallets: Set<string | undefined>;
	/** In words, by ID. */
	walletsNotRead: Map<string, string>;
	/** The run brings only some of the rows. */
	isPartial: boolean;
	/** The rows of wallets that the user has taken off the list. They are not among `known`. */
	unwatched: Known[];
	/** Whether a remembered row that is not among them has left a list that was read whole. */
	isGone(row: Known): boolean;
	/** Whether the user has just put the wallet on the list. */
	isAdded(walletId?: string): boolean;
	/** The names that a person needs, of all that are kept. */
	shown(names: JsonRecord): JsonRecord;
}

export interface Circumstances {
	input: Input;
	memory: Memory;
	isPartial: boolean;
	asked?: AskedWallets;
}

function namesToShow({ columns }: Reading, { areHoldings }: Input): string[] {
	if (columns.includes(ENTRY_PATH))
		return columns.map((each) => (each === ENTRY_PATH ? ENTRY : each));
	// When all wallets are empty, only the remembered columns show that the rows were holdings.
	const hasWalletNames = columns.includes('wallet') && (areHoldings || columns.includes('isDebt'));
	return hasWalletNames ? ['wallet', 'walletName', ...columns] : columns;
}

export function observationOf(reading: Reading, rules: Rules, around: Circumstances): Observation {
	const { input, memory, isPartial, asked } = around;
	const { failure } = reading;
	const matched = matchedTo(reading, memory, input.isOfModel);
	// A warning must outlast a column that the source leaves out, but not the user's own choice.
	const keepsUnpaired = rules.operation === 'limit' && !rules.keyColumns && !memory.keyColumns;
	for (const [key, row] of keepsUnpaired ? matched.unpaired : []) matched.known.set(key, row);
	const rows = rules.keyColumns ? reading.rows : apartFromLookalikes(reading.rows, matched.known);
	const wallets = new Set([...rows.values()].map(({ walletId }) => walletId));
	for (const id of asked?.ids ?? []) if (asked?.isEmpty(id)) wallets.add(id);
	const walletsNotRead = new Map([...(input.walletsNotRead ?? []), ...(asked?.unread ?? [])]);
	const wasRead = (walletId: string) =>
		input.walletsNotRead ? !walletsNotRead.has(walletId) : wallets.has(walletId);
	const hasValues = [...rows.values()].some(
		({ figure, isNone }) => figure ?? (isNone || memory.isText),
	);
	const isWhole = !isPartial && !failure && hasValues;
	const isUnwatched = ({ walletId }: Known) => !isPartial && asked?.isRemoved(walletId) === true;
	const unwatched = asked
		? [...matched.known].filter(([key, row]) => !rows.has(key) && isUnwatched(row))
		: [];
	const known = unwatched.length > 0 ? new Map(matched.known) : matched.known;
	for (const [key] of unwatched) known.delete(key);
	const [cellsOf, shownColumns] = [newLayoutReader(), namesToShow(reading, input)];
	return {
		known,
		afresh: matched.afresh,
		unplaced:
			keepsUnpaired && reading.columns.length < (memory.columns?.length ?? 0)
				? matched.afresh
				: new Set(),
		unwatched: unwatched.map(([, row]) => row),
		rows,
		failure,
		wallets,
		walletsNotRead,
		isPartial,
		notices: input.notices,
		isGone: ({ walletId }) =>
			asked?.isEmpty(walletId) === true ||
			(isWhole && (walletId === undefined || wasRead(walletId))),
		isAdded: (walletId) => asked?.isAdded(walletId) === true,
		shown: (names) => namesIn(cellsOf(names), shownColumns),
	};
}
