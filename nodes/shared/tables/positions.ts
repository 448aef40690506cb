// What one row of a table says is held or owed.
import { commonMarkOf, figureOf, readNumber } from '../input/figure';
import type { Cell } from '../input/grid';
import { debtTestFor } from './debts';
import { symbolIn } from '../input/symbol';
import { coinIn, quantityOf, valueOf, worthBeside, type Amount } from './amounts';
import { placesIn, type Amounts, type Columns } from './columns';
import { textOfCell, type AnswerTable } from './table';

export interface Position {
	symbol: string;
	/** The coin as the answer wrote it. */
	name: string;
	protocol: string | null;
	isDebt: boolean;
	quantity: Amount;
	value: Amount;
}

/** A position, or that the wallet holds nothing, or that some of it is not listed. */
export type Statement = Position | 'empty' | 'incomplete';

const EMPTY = /^\(?(no (holdings|assets|tokens|balances?)( found)?|empty( wallet)?)\)?\.?$/i;
const INCOMPLETE =
	/^(others?|dust|various|remaining)( tokens| assets| coins)?( \(.*)?$|^(error\b|unknown$|unavailable)|\b(\d+ (more|others?)|could ?n[o']t|failed|not (read|available)|no data|timed out)\b/i;
const NOTHING = /^([-–—….]*|n\/a|none)$/i;
const IN_THE_WALLET = /^([-–—]*|n\/a|none|(in )?wallet|native|spot|token)$/i;
const ASSET_LABEL = /^(asset|supplied|supply|deposit(ed)?|collateral|staked|wallet)$/i;

/** After a symbol, it makes another coin of it, or one that cannot be spent. */
const IS_A_VARIANT =
	/^ ?[([](bridged|pos|wormhole|portal|staked|locked|vesting|old|legacy|v\d)( (from|via|on) .*)?[)\]]$/i;

/** In capitals, a word such as DUST is a coin. */
const namesNoCoin = (text: string) =>
	NOTHING.test(text) || (INCOMPLETE.test(text) && text !== text.toUpperCase());

export const saysEmpty = (cell: unknown): boolean => typeof cell === 'string' && EMPTY.test(cell);

export const isAboutWholeWallet = (text: string): boolean => EMPTY.test(text) || namesNoCoin(text);

/** @returns a reader of the table's rows, which is told whether a row stands under a heading of debts */
export function statementReader(
	{ headers, rows }: AnswerTable,
	columns: Columns,
): (cells: Cell[], isUnderDebts: boolean) => Statement[] {
	const { held, owed } = columns;
	const places = placesIn(columns);
	const mark =
		commonMarkOf(rows.flatMap((cells) => places.map((place) => readNumber(cells[place])))) ?? '.';
	const isMarkedDebt = debtTestFor(headers, columns.symbol, held.quantity);
	const sides = [held, owed].filter(({ quantity, value }) => (quantity ?? value) !== undefined);

	function statementOf(cells: Cell[], side: Amounts, isUnderDebts: boolean): Statement {
		const written = cells[side.quantity ?? -1];
		const named = columns.symbol === undefined ? undefined : textOfCell(cells[columns.symbol]);
		// What is borrowed against a coin may be another coin.
		const coin = (side === owed ? (coinIn(written) ?? named) : (named ?? coinIn(written))) ?? '';
		if (namesNoCoin(coin)) return 'incomplete';
		const symbol = symbolIn(coin);
		const quantity = quantityOf(written, symbol, mark);
		const value =
			side.value === undefined
				? valueOf(worthBeside(written), '', mark)
				: valueOf(cells[side.value], headers[side.value], mark);
		const protocol = textOfCell(cells[columns.protocol ?? -1]);
		const isDebt =
			side === owed ||
			isMarkedDebt(cells) ||
			Math.min(quantity.value ?? 0, value.value ?? 0) < 0 ||
			(isUnderDebts && !cells.some((cell) => ASSET_LABEL.test(textOfCell(cell))));
		return {
			symbol: IS_A_VARIANT.test(coin.slice(symbol.length)) ? coin : symbol,
			name: coin,
			protocol: IN_THE_WALLET.test(protocol) ? null : protocol,
			isDebt,
			quantity,
			value,
		};
	}

	return (cells, isUnderDebts) => {
		const hasFigure = places.some((place) => figureOf(cells[place], mark)?.value);
		if (!hasFigure && cells.some((cell) => saysEmpty(textOfCell(cell)))) return ['empty'];
		// Where both sides stand in a table, most rows have only one.
		const filled = sides.filter(({ quantity, value }) => {
			const cell = cells[quantity ?? value ?? -1];
			return !NOTHING.test(textOfCell(cell)) && figureOf(cell, mark)?.high !== 0;
		});
		return (filled.length > 0 ? filled : sides.slice(0, 1)).map((side) =>
			statementOf(cells, side, isUnderDebts),
		);
	};
}
