import type { Checks } from '../../shared/input/checks';
import { nameKey } from '../../shared/input/grid';
import {
	candidatesFor,
	howToChoose,
	placeOf,
	readTable,
	refuseMissing,
	type Column,
	type Table,
} from '../../shared/input/table';
import { refuse } from '../../shared/input/values';

export const FOREIGN_MONEY =
	/[€£¥₹₩₽₺₿]|\b(EUR|GBP|CHF|JPY|CAD|AUD|INR|CNY|KRW|BRL|SGD|BTC|ETH)\b|\b(CA?|AU?|R|HK|S|NZ)\$/i;

const COLUMNS = {
	symbol: {
		title: 'Symbol',
		names: [
			['Symbol', 'Ticker', 'Token Symbol', 'Asset Symbol', 'Coin Symbol'],
			['Coin', 'Asset', 'Token', 'Cryptocurrency'],
			['Currency'],
		],
		formerNames: ['symbol'],
	},
	quantity: {
		title: 'Quantity',
		names: [
			[
				'Quantity',
				'Qty',
				'Amount',
				'Balance',
				'Holdings',
				'Units',
				'Shares',
				'Total Balance',
				'Token Balance',
			],
		],
		formerNames: ['quantity'],
		// What a holding is worth, or its share.
		except: /[$€£%]|usd|eur\b|gbp|chf|jpy|cad\b|aud\b/i,
	},
	price: {
		title: 'Purchase Price',
		names: [
			[
				'Purchase Price',
				'Buy Price',
				'Avg Buy Price',
				'Average Buy Price',
				'Avg Price',
				'Average Price',
				'Avg Cost',
				'Average Cost',
				'Entry Price',
				'Unit Cost',
			],
		],
		formerNames: ['purchasePrice'],
	},
	date: {
		title: 'Purchase Date',
		names: [
			[
				'Purchase Date',
				'Buy Date',
				'Date Acquired',
				'Acquired',
				'Acquisition Date',
				'Date Bought',
				'Bought On',
			],
		],
		formerNames: ['purchaseDate'],
	},
} satisfies Record<string, Column>;

export type ChosenColumns = Partial<Record<keyof typeof COLUMNS, string>>;

export interface HoldingsTable extends Table {
	places: { symbol: number; quantity: number; price?: number; date?: number };
	/** Whether version 1 would have read the column too, and not passed over it. */
	wasRead(role: 'price' | 'date'): boolean;
}

const TRADE_HEADER =
	/^(txn?hash|transaction(hash|id)|txid|(sent|received|sell|sold)(amount|quantity|currency))$/;
const KIND_HEADER = /(type|side|action|operation|direction|transaction|buysell)$/;
const OUTGOING =
	/^(\w+ )?(sell|sold|sale|send|sent|withdraw(al)?|out|swap|trade|convert|transfer)( out| order)?$/i;
const INCOMING = /^(\w+ )?(buy|bought|purchase|receive[d]?|deposit|in)$/i;

function refuseTransactions({ label, headers, rows }: Table, checks: Checks): void {
	const advice = 'A sale must not count as a holding. Export your balances instead.';
	const problem = 'is a list of transactions, not of holdings';
	for (const [place, header] of headers.entries()) {
		const words = rows.map(({ cells }) => String(cells[place] ?? '').trim());
		const isKind =
			KIND_HEADER.test(nameKey(header)) || words.every((word) => /^(buy|sell|)$/i.test(word));
		const outgoing = isKind ? words.findIndex((word) => OUTGOING.test(word)) : -1;
		if (outgoing !== -1)
			refuse(
				label,
				problem,
				`${header}: ${words[outgoing]}, in row ${rows[outgoing].number}`,
				advice,
			);
		if (
			TRADE_HEADER.test(nameKey(header)) ||
			(isKind && words.some((word) => INCOMING.test(word)))
		) {
			checks.doubt(label, problem, header, advice);
		}
	}
}

function warnOfUnused(
	table: HoldingsTable,
	columns: Record<'price' | 'date', Column>,
	checks: Checks,
): void {
	const used = Object.values(table.places);
	for (const [place, header] of table.headers.entries()) {
		const notSent = `'${table.label}': the column "${header}" was not sent`;
		const role = /price|cost/i.test(header)
			? 'price'
			: /\bdate/i.test(header) && table.places.date === undefined
				? 'date'
				: undefined;
		if (used.includes(place)) continue;
		if (/chain|network/i.test(header))
			checks.warn(`${notSent}, as a holding at Chaos has no chain.`);
		else if (role && !columns[role].chosen)
			checks.warn(`${notSent}. Is it the ${columns[role].title}? ${howToChoose(columns[role])}.`);
	}
}

export function readHoldingsTable(
	value: unknown,
	label: string,
	chosen: ChosenColumns,
	checks: Checks,
): HoldingsTable {
	const roles = ['symbol', 'quantity', 'price', 'date'] as const;
	const [symbol, quantity, price, date] = roles.map((role): Column => ({
		...COLUMNS[role],
		chosen: chosen[role],
	}));
	const table = readTable(value, label, [symbol, quantity, price, date], () => false);
	if (table.headers.length > 0 && table.rows.length === 0)
		refuse(label, 'has no rows', undefined, 'Add at least one holding.');
	refuseTransactions(table, checks);
	const hasNames = table.headers.some((header) => /name$/i.test(header));
	const namesOnly = hasNames
		? 'The list has names but no symbols: Chaos needs ETH, not Ethereum. '
		: '';
	// Version 1 passed over such columns, so two of them must not stop it now.
	const optional = (column: Column) =>
		!checks.isStrict && candidatesFor(table, column, checks).at(0)?.length !== 1 && !column.chosen
			? undefined
			: placeOf(table, column, checks);
	const places = {
		symbol: placeOf(table, symbol, checks) ?? refuseMissing(table, symbol, namesOnly),
		quantity: placeOf(table, quantity, checks) ?? refuseMissing(table, quantity),
		price: optional(price),
		date: optional(date),
	};
	const wasRead = (role: 'price' | 'date') =>
		nameKey(table.headers[places[role] ?? -1]) === nameKey(COLUMNS[role].formerNames[0]);
	const holdings = { ...table, places, wasRead };
	warnOfUnused(holdings, { price, date }, checks);
	return holdings;
}
