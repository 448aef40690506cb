import type { Checks } from '../../shared/input/checks';
import { allHeadersOf, headerGroupsOf } from '../../shared/input/columnMeanings';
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
import { namesOnlyDebts } from '../../shared/tables/debts';
import { refuseWhatIsNotHeld } from '../../shared/tables/notHeld';

const COLUMNS = {
	symbol: {
		title: 'Symbol',
		names: [allHeadersOf('symbol'), ...headerGroupsOf('coin', 'currency')],
		formerNames: ['symbol'],
	},
	quantity: {
		title: 'Quantity',
		names: [allHeadersOf('quantity')],
		formerNames: ['quantity'],
		// What a holding is worth, its share, or what is owed.
		except: /[$€£%]|usd|eur\b|gbp|chf|jpy|cad\b|aud\b|borrow|debt|owed|sold/i,
	},
	price: {
		title: 'Purchase Price',
		names: headerGroupsOf('purchasePrice'),
		formerNames: ['purchasePrice'],
	},
	date: {
		title: 'Purchase Date',
		names: headerGroupsOf('purchaseDate'),
		formerNames: ['purchaseDate'],
	},
} satisfies Record<string, Column>;

export type ChosenColumns = Partial<Record<keyof typeof COLUMNS, string>>;

export interface HoldingsTable extends Table {
	places: { symbol: number; quantity: number; price?: number; date?: number };
	/** Whether version 1 would have read the column too, and not passed over it. */
	wasRead(role: 'price' | 'date'): boolean;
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
		else if (namesOnlyDebts(header))
			checks.warn(`${notSent}, as a portfolio at Chaos has no debts.`);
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
	refuseWhatIsNotHeld(table, checks);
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
