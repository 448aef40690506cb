import { isRecord } from '../../shared/json';
import { readTime } from '../../shared/time';
import {
	asAmount,
	asAmountOrZero,
	asJson,
	asText,
	column,
	isBlankRow,
	optional,
	refuse,
	type Reader,
} from '../../shared/input/values';

export interface Holding {
	symbol: string;
	quantity: number;
	purchasePrice?: number;
	purchaseDate?: number;
}

const asUnixSeconds: Reader<number> = (value, label) => {
	// An expression may give a date object, whose JSON form is ISO 8601.
	const date = readTime(JSON.parse(JSON.stringify(value)) as string);
	return date
		? Math.floor(date.getTime() / 1000)
		: refuse(label, 'is not a clear date', value, 'Write the year first, as in 2024-01-31.');
};

function readHolding(row: unknown, label: string): Holding {
	if (!isRecord(row)) return refuse(label, 'must be a row with symbol and quantity', row);
	return {
		symbol: asText(column(row, 'symbol'), `${label}: Symbol`),
		quantity: asAmount(column(row, 'quantity'), `${label}: Quantity`),
		purchasePrice: optional(asAmountOrZero)(
			column(row, 'purchasePrice'),
			`${label}: Purchase Price`,
		),
		purchaseDate: optional(asUnixSeconds)(column(row, 'purchaseDate'), `${label}: Purchase Date`),
	};
}

/** Takes rows as an array or as JSON text, and passes over empty ones. */
export const asHoldings: Reader<Holding[]> = (value, label) => {
	const holdings = [asJson(value, label)]
		.flat()
		.flatMap((row, index) =>
			isBlankRow(row) ? [] : [readHolding(row, `${label}, row ${index + 1}`)],
		);
	return holdings.length > 0
		? holdings
		: refuse(label, 'has no rows', undefined, 'Add at least one holding.');
};
