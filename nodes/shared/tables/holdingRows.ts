// Reads one table of an answer as holdings and debts.
import { figureOf } from '../input/figure';
import type { Wallet } from '../input/wallet';
import { columnsOf, placesIn, type Columns } from './columns';
import { isDebtLabel } from './debts';
import { lastSentenceOf, ownedRowsOf, type OwnedRow, type Whose } from './ownedRows';
import type { Owners } from './owners';
import { statementReader, type Position, type Statement } from './positions';
import { textOfCell, type AnswerTable } from './table';
import { tradesIn } from './trades';

export interface TableRow extends Whose {
	/** `unnamed` is a position or a debt of no known coin, in the answer's words. */
	says: Statement | { unnamed: string };
}

export type Held = TableRow & { says: Position };

export const isHeld = (row: TableRow): row is Held =>
	typeof row.says === 'object' && 'symbol' in row.says;

export const unnamedIn = (rows: TableRow[]): string[] =>
	rows.flatMap(({ says }) => (typeof says === 'object' && 'unnamed' in says ? says.unnamed : []));

/** The one address that a row is of, on whichever chain. */
export const ownerOf = ({ owners }: TableRow): Wallet | undefined =>
	owners.every(({ address }) => address.toLowerCase() === owners[0].address.toLowerCase())
		? owners.at(0)
		: undefined;

export const chainOf = ({ owners, chain }: TableRow): string | null =>
	chain ?? (owners.length === 1 ? owners[0].chain : null);

export const isPlaced = (row: TableRow): boolean =>
	ownerOf(row) !== undefined && chainOf(row) !== null;

const NOT_OF_HOLDINGS =
	/\b(transactions?|transfers?|trades|swaps|activity|history|suggest\w*|recommend\w*|proposed|opportunit\w+)\b/i;

function listsSomethingElse({ headers, titles, rows }: AnswerTable): boolean {
	const title = lastSentenceOf(titles.at(-1));
	const numbered = rows.map((cells, index) => ({ number: index + 1, cells }));
	return (
		(NOT_OF_HOLDINGS.test(title) && !/hold|balance/i.test(title)) ||
		tradesIn(headers, numbered, []) !== undefined
	);
}

/** Of a table with no coins. Most such tables are sums or rates, but money at a lender is not. */
function isPosition({ cells, isUnderDebts }: OwnedRow, columns: Columns): boolean {
	const places = placesIn(columns);
	const amounts = cells.filter(
		(cell, place) => places.includes(place) || figureOf(cell)?.unit === '$',
	);
	if (!amounts.some((cell) => figureOf(cell)?.value)) return false;
	const isOwed = Object.values(columns.owed).some((place) => figureOf(cells[place ?? -1])?.value);
	const isAtProtocol = columns.protocol !== undefined && places.length > 0;
	return isOwed || isUnderDebts || cells.some(isDebtLabel) || isAtProtocol;
}

/** Two things in one place that would get one symbol are told apart by their whole names. */
function withTwinsNamed(rows: TableRow[]): TableRow[] {
	const keyOf = (row: Held) =>
		[ownerOf(row)?.address, row.chain, row.says.protocol, row.says.isDebt, row.says.symbol].join();
	const names = new Map<string, Set<string>>();
	for (const row of rows.filter(isHeld))
		names.set(keyOf(row), (names.get(keyOf(row)) ?? new Set<string>()).add(row.says.name));
	return rows.map((row) => {
		if (!isHeld(row) || names.get(keyOf(row))?.size === 1) return row;
		const position: Position = row.says;
		return { ...row, says: { ...position, symbol: position.name } };
	});
}

/** None for a table that does not list holdings. */
export function rowsOfTable(table: AnswerTable, owners: Owners): TableRow[] {
	if (listsSomethingElse(table)) return [];
	const columns = columnsOf(table);
	const owned = ownedRowsOf(table, columns, owners);
	const statementsIn = statementReader(table, columns);
	const rows = owned.flatMap(({ cells, isUnderDebts, isGarbled, ...whose }): TableRow[] => {
		const statements = isGarbled ? ['incomplete' as const] : statementsIn(cells, isUnderDebts);
		return statements.map((says) => ({ ...whose, says }));
	});
	const hasCoins = columns.symbol !== undefined || rows.some(({ says }) => says !== 'incomplete');
	if (hasCoins && placesIn(columns).length > 0) return withTwinsNamed(rows);
	return owned
		.filter((row) => isPosition(row, columns))
		.map((row) => ({
			...row,
			says: { unnamed: row.cells.map(textOfCell).filter(Boolean).join(' · ') },
		}));
}
