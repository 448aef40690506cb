// The items of Get Holdings, as a table for each wallet.
import { counted, joined } from '../../alerts/wording';
import type { HoldingItem } from '../../chat/holding';
import { amountsInWords } from '../../digits';
import { firstText, only, type Json, type JsonRecord } from '../../json';
import type { Content } from '../content';
import { wordsOfNames } from './changes';
import { contentOfRecords } from './records';
import type { ShowValue } from './values';

const OWN_FIELDS = new Set<string>([
	'wallet',
	'walletName',
	'chain',
	'symbol',
	'quantity',
	'valueUsd',
	'asOf',
	'protocol',
	'isDebt',
	'isRounded',
	'quantityAsWritten',
	'valueUsdAsWritten',
	'warning',
	'walletsNotRead',
] satisfies Array<keyof HoldingItem>);

function cellOf(item: JsonRecord, field: string, unit?: string): Json {
	const [value, written] = [item[field], firstText(item[`${field}AsWritten`])];
	if (typeof value !== 'number')
		return firstText(value) ?? (written && `not readable (${written})`);
	// The model's own words show how exact a rounded figure is.
	if (item.isRounded === true && written && /[<>≤≥~≈a-z]/i.test(written) && item.isDebt !== true)
		return written;
	return amountsInWords([value], unit)[0];
}

function rowOf(item: JsonRecord): JsonRecord {
	const { symbol = null, protocol = null, isDebt = false } = item;
	return {
		tableTitle: joined(
			' · ',
			firstText(item.walletName, item.wallet) ?? 'Wallet not known',
			item.chain,
		),
		Asset: wordsOfNames({ symbol, protocol, isDebt }).join(' '),
		Quantity: cellOf(item, 'quantity') ?? 'not given',
		Value: cellOf(item, 'valueUsd', '$'),
		...only(item, (name) => !OWN_FIELDS.has(name)),
	};
}

export function contentOfHoldings(items: JsonRecord[], show: ShowValue): Content {
	const rows = items.map(rowOf);
	const order = new Map(
		[...new Set(rows.map(({ tableTitle }) => tableTitle))].map((title, index) => [title, index]),
	);
	rows.sort((a, b) => Number(order.get(a.tableTitle)) - Number(order.get(b.tableTitle)));
	return {
		...contentOfRecords(rows, show),
		subject: String(counted(show(items.length), 'holding')),
	};
}
