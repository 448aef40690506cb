// Tells a list of what happened to coins from a list of what is held.
import { nameKey, type Cell, type Row } from '../input/grid';
import { isBlank } from '../input/values';

export interface Trades {
	of: 'sales' | 'transactions';
	/** What shows it, for an error. */
	sign: string;
	/** Coins left, so that reading the list as holdings is wrong for certain. */
	hasOutgoing: boolean;
}

const TRADE_HEADER =
	/^(txn?hash|transaction(hash|id)|txid|(sent|received|sell|sold)(amount|quantity|currency))$/;
const KIND_HEADER = /(type|side|action|operation|direction|transaction|buysell)$/;
const SALE_HEADER =
	/^(is|date|time|amount|quantity|qty|price)?(sold|disposed)|proceeds|^dateof(sale|disposal)|^(sale|sell|selling|disposal|exit|closed?|closing)(date|time|on|at)(utc)?$|^(sale|disposal|exit)(price|value|amount)/;
const SALES_TITLE =
	/\b(capital gains?|reali[sz]ed (gains?|p&?n?l)|disposals?|form 8949|closed positions)\b/i;
const SOLD = /^(sold|disposed|disposal|closed)$/i;
const OUTGOING =
	/^(\w+ )?(sell|sold|sale|send|sent|withdraw(al)?|out|swap|trade|convert|transfer)( out| order)?$/i;
const INCOMING = /^(\w+ )?(buy|bought|purchase|receive[d]?|in)$/i;
const DEPOSIT = /^(\w+ )?deposit$/i;

const POSITION_HEADER = /position|protocol|pool|vault|apy|apr$/;
const POSITION_KIND = /^(wallet|staked|locked|supplied|loan|borrowed)$/i;
const EVENT_HEADER = /^(date|time|transaction|tx|operation|action)/;

const saysNothing = (cell: Cell) =>
	isBlank(cell) || /^([-–—]+|n\/?a|no|false|[$€£]?\s?0+([.,]0+)?)$/i.test(String(cell).trim());

/** A deposit is an event in an exchange's history, and a position at a lender. */
function areDepositsEvents(keys: string[], kinds: string[]): boolean {
	const isOfPositions =
		keys.some((key) => POSITION_HEADER.test(key)) || kinds.some((kind) => POSITION_KIND.test(kind));
	return !isOfPositions && keys.some((key) => EVENT_HEADER.test(key));
}

/** @param titles whatever stands above the header */
export function tradesIn(headers: string[], rows: Row[], titles: string[]): Trades | undefined {
	const title = titles.find((text) => SALES_TITLE.test(text));
	if (title) return { of: 'sales', sign: title, hasOutgoing: true };
	const keys = headers.map(nameKey);
	let doubtful: Trades | undefined;
	for (const [place, header] of headers.entries()) {
		const words = rows.map(({ cells }) => String(cells[place] ?? '').trim());
		const found = (of: Trades['of'], index: number): Trades => ({
			of,
			sign: `${header}: ${words[index]}, in row ${rows[index].number}`,
			hasOutgoing: true,
		});
		const isKind =
			KIND_HEADER.test(keys[place]) || words.every((word) => /^(buy|sell|)$/i.test(word));
		const outgoing = isKind ? words.findIndex((word) => OUTGOING.test(word)) : -1;
		if (outgoing !== -1) return found('transactions', outgoing);
		const isOfSales = SALE_HEADER.test(keys[place]) && !TRADE_HEADER.test(keys[place]);
		const sale = words.findIndex((word) =>
			// In capitals, it may be a coin's symbol.
			isOfSales
				? !saysNothing(word)
				: SOLD.test(word) && (word !== word.toUpperCase() || /stat/.test(keys[place])),
		);
		if (sale !== -1) return found('sales', sale);
		const hasIncoming =
			isKind &&
			(words.some((word) => INCOMING.test(word)) ||
				(words.some((word) => DEPOSIT.test(word)) && areDepositsEvents(keys, words)));
		if (TRADE_HEADER.test(keys[place]) || hasIncoming) {
			doubtful ??= { of: 'transactions', sign: header, hasOutgoing: false };
		}
	}
	return doubtful;
}
