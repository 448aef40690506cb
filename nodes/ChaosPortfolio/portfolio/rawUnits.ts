// Chains count in a coin's smallest unit, so an export may give 2,500 USDC as 2500000000.
import type { Checks } from '../../shared/input/checks';
import { isRounded, readNumber, type DecimalMark } from '../../shared/input/figure';
import { nameKey, type Cell, type Row } from '../../shared/input/grid';
import { asWholeNumber, isBlank, refuse } from '../../shared/input/values';
import type { HoldingsTable } from './holdingColumns';

export type Units = 'coins' | 'raw';

const DECIMALS_HEADER = /^(token|contract|asset|coin|num|numberof)?decimal(s|places)?$/;
const RAW_HEADER =
	/(\b|_)(raw|wei|sats|satoshis|lamports|(base|smallest|atomic)[ _]?units?)(\b|_)/i;

/** Hardly any coin has this many, while a thousandth of an ether has in raw units. */
const SURELY_RAW = 1e15;
/** In raw units, less than this is dust of any coin. */
const SURELY_COINS = 1e4;
const TOO_MANY_COINS = 1e17;

const HOW_TO_SAY = "Set the option 'Quantities Are In' to say which.";

/** Of any length, which the reader of amounts would refuse. NaN for anything but a whole number. */
function wholeNumberIn(cell: Cell, mark: DecimalMark): number {
	const figure = readNumber(cell).readings[mark];
	const isBare = figure && !figure.unit && !isRounded(figure) && figure.value >= 0;
	return isBare && Number.isInteger(figure.value) ? figure.value : NaN;
}

/** Moves the point in the digits, since dividing would leave noise in the last of them. */
function scaled(raw: number, decimals: number): number {
	const [digits, exponent] = raw.toExponential().split('e');
	return Number(`${digits}e${Number(exponent) - decimals}`);
}

function unitsOf(table: HoldingsTable, mark: DecimalMark, place: number, checks: Checks): Units {
	const { label, headers, rows, places } = table;
	if (RAW_HEADER.test(headers[places.quantity])) return 'raw';
	const counts = rows.map(({ cells }) => wholeNumberIn(cells[places.quantity], mark));
	const problem = 'may count in raw units, and not in coins';
	if (place === -1) {
		const huge = counts.findIndex((count) => count >= TOO_MANY_COINS);
		if (huge !== -1) checks.doubt(label, problem, rows[huge].cells[places.quantity], HOW_TO_SAY);
		return 'coins';
	}
	const hasFraction = rows.some(
		({ cells }, index) => Number.isNaN(counts[index]) && !isBlank(cells[places.quantity]),
	);
	if (hasFraction || !counts.some((count) => count >= SURELY_COINS)) return 'coins';
	const decimals = rows.map(({ cells }) => Number(cells[place]));
	if (counts.some((count, index) => count >= SURELY_RAW && decimals[index] > 0)) return 'raw';
	const advice = `It has the column "${headers[place]}", and only whole numbers. ${HOW_TO_SAY}`;
	if (counts.some((count, index) => decimals[index] > 0 && count >= 10 ** decimals[index])) {
		refuse(label, problem, undefined, advice);
	}
	if (decimals.some((count) => count > 0)) checks.doubt(label, problem, undefined, advice);
	return 'coins';
}

/** @returns what gives a row's quantity in coins, if the list is in raw units */
export function scalerOf(
	table: HoldingsTable,
	mark: DecimalMark,
	stated: Units | undefined,
	checks: Checks,
): ((row: Row) => number) | undefined {
	const { label, headers, places } = table;
	const place = headers.findIndex((header) => DECIMALS_HEADER.test(nameKey(header)));
	if ((stated ?? unitsOf(table, mark, place, checks)) === 'coins') return undefined;
	if (place === -1) {
		const advice = 'Add a column named Decimals, or give the quantities in coins.';
		refuse(
			label,
			'counts in raw units, and has no Decimals column',
			headers[places.quantity],
			advice,
		);
	}
	if (!stated) {
		checks.warn(
			`'${label}' counts in raw units. They were turned into coins by "${headers[place]}".`,
		);
	}
	return ({ number, cells }) => {
		const cell = cells[places.quantity];
		const raw = wholeNumberIn(cell, mark);
		if (Number.isNaN(raw))
			refuse(`${label}, row ${number}: Quantity`, 'is not a whole number of raw units', cell);
		return (
			raw && scaled(raw, asWholeNumber(0, 77)(cells[place], `${label}, row ${number}: Decimals`))
		);
	};
}
