// The items of Get Holdings, as a table for each wallet.
import { counted, joined, listOf } from '../../alerts/wording';
import type { HoldingItem } from '../../chat/holding';
import { amountsInWords, inDollars } from '../../digits';
import { firstText, only, type Json, type JsonRecord } from '../../json';
import { saysLeftOut } from '../../tables/leftOut';
import type { Content } from '../content';
import { contentOfRecords, noticesOfRecords } from './records';
import { wordsOfNames } from './rowNames';
import { totalOf } from './total';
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

type Write = (amount: number) => string;

const asAmount =
	(unit?: string): Write =>
	(amount) =>
		amountsInWords([amount], unit)[0];

function cellOf(item: JsonRecord, field: string, write: Write): Json {
	const [value, written] = [item[field], firstText(item[`${field}AsWritten`])];
	if (typeof value !== 'number')
		return firstText(value) ?? (written && `not readable (${written})`);
	// The model's own words show how exact a rounded figure is.
	if (item.isRounded === true && written && /[<>≤≥~≈a-z]/i.test(written) && item.isDebt !== true)
		return written;
	return write(value);
}

function rowOf(item: JsonRecord, writeValue: Write): JsonRecord {
	const { symbol = null, protocol = null, isDebt = false } = item;
	return {
		tableTitle: joined(
			' · ',
			firstText(item.walletName, item.wallet) ?? 'Wallet not known',
			item.chain,
		),
		Asset: wordsOfNames({ symbol, protocol, isDebt }).join(' '),
		Quantity: cellOf(item, 'quantity', asAmount()) ?? 'not given',
		Value: cellOf(item, 'valueUsd', writeValue),
		...only(item, (name) => !OWN_FIELDS.has(name)),
	};
}

export function contentOfHoldings(
	items: JsonRecord[],
	show: ShowValue,
	forPhone: boolean,
): Content {
	const rows = items.map((item) => rowOf(item, forPhone ? inDollars : asAmount('$')));
	const order = new Map(
		[...new Set(rows.map(({ tableTitle }) => tableTitle))].map((title, index) => [title, index]),
	);
	rows.sort((a, b) => Number(order.get(a.tableTitle)) - Number(order.get(b.tableTitle)));
	const count = String(counted(show(items.length), 'holding'));
	if (!forPhone) return { ...contentOfRecords(rows, show), subject: count };
	const total = totalOf(
		items.map(({ valueUsd, isDebt, isRounded }) => ({
			valueUsd: typeof valueUsd === 'number' ? valueUsd : null,
			isDebt: isDebt === true,
			isRounded: isRounded === true,
		})),
		items.some(({ walletsNotRead }) => listOf(walletsNotRead).length > 0) ||
			noticesOfRecords(items).some(saysLeftOut),
	);
	return {
		...contentOfRecords(rows, show, total),
		subject: total ? `Holdings: ${total.inShort}` : `${count} in ${counted(order.size, 'wallet')}`,
	};
}
