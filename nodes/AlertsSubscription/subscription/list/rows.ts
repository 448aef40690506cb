// Alerts that are the rows of a table with a header.
import type { Checks } from '../../../shared/input/checks';
import { allHeadersOf, headerGroupsOf, usualHeadersOf } from '../../../shared/input/columnMeanings';
import { nameKey, type Row } from '../../../shared/input/grid';
import { FOREIGN_MONEY } from '../../../shared/input/money';
import {
	candidatesFor,
	isAbsent,
	listed,
	placeOf,
	refuseMissing,
	type Column,
	type Table,
} from '../../../shared/input/table';
import { refuse } from '../../../shared/input/values';
import { ALERT_TYPES } from '../alertTypes';
import { conditionOf } from '../values/conditions';
import type { Draft } from './draft';
import { draftOfLine, isNote, looksLikeAlert } from './lines';

export type Columns = Record<string, Column>;

/** By the alert's keys. A rarer word for a wallet, such as Owner, may mean a person here. */
const HEADERS: Record<string, [title: string, names: string[][]]> = {
	type: ['Alert Type', headerGroupsOf('alertType')],
	asset: [
		'Asset',
		[...headerGroupsOf('symbol'), usualHeadersOf('coin', 'pair'), allHeadersOf('coin')],
	],
	condition: ['Condition', headerGroupsOf('condition')],
	direction: ['Direction', headerGroupsOf('direction')],
	target_price: ['Target Price', headerGroupsOf('targetPrice')],
	above: ['Above', headerGroupsOf('above')],
	below: ['Below', headerGroupsOf('below')],
	change_percent: ['Change', headerGroupsOf('changePercent')],
	threshold_percent: ['Threshold (%)', headerGroupsOf('thresholdPercent')],
	time_window: ['Time Window', headerGroupsOf('timeWindow')],
	wallet: ['Wallet Address', [usualHeadersOf('address'), usualHeadersOf('wallet')]],
	dormant_days: ['Dormant Days', headerGroupsOf('dormantDays')],
	chain: ['Chain', [usualHeadersOf('chain')]],
	min_balance: ['Minimum Balance', headerGroupsOf('minimumBalance')],
	profit_type: ['Profit Type', headerGroupsOf('profitType')],
	min_amount: ['Minimum Amount', headerGroupsOf('minimumAmount')],
};

const NUMBER_KEYS = [...ALERT_TYPES.map(({ numberKey }) => numberKey), 'above', 'below'];
const NOT_READ = /^(active|enabled|paused|disabled|channels?|telegram|email|push|inapp|webhook)$/;
const HOLDS_WORDS = /note|comment|remark|label|name|reason/i;

export const columnsWith = (chosen: Record<string, string | undefined>): Columns =>
	Object.fromEntries(
		Object.entries(HEADERS).map(([key, [title, names]]) => {
			const except = key === 'target_price' ? /%|\b(now|current|last)\b/i : undefined;
			return [key, { title, names, formerNames: [], chosen: chosen[key], except }];
		}),
	);

export const lineOf = ({ cells }: Row): string => cells.map((cell) => cell ?? '').join('\t');

/** "ETH, below" is no header, but an alert that lacks its number. */
export function isAlert(row: Row, { asset }: Columns): boolean {
	const [first, second, third] = row.cells;
	const namesAsset = [...asset.names.flat(), asset.chosen].map(nameKey).includes(nameKey(first));
	const lacksNumber = !namesAsset && conditionOf(second) !== undefined && !conditionOf(third);
	return lacksNumber || looksLikeAlert(lineOf(row));
}

/** @param withOption the keys of the columns that an option can name */
function placesIn(table: Table, columns: Columns, withOption: string[], checks: Checks) {
	const places = new Map<string, number>();
	for (const [key, column] of Object.entries(columns)) {
		// Headers are otherwise compared without what they have in brackets, as in "Threshold (%)".
		const exact = table.headers.findIndex((header) => nameKey(header) === nameKey(column.title));
		const [found = exact === -1 ? [] : [exact]] = candidatesFor(table, column, checks);
		if (found.length > 1 && !withOption.includes(key)) {
			const problem = `has several columns that could be the ${column.title}`;
			refuse(table.label, problem, undefined, 'Rename all but one of them.');
		}
		const place = withOption.includes(key) ? placeOf(table, column, checks) : found.at(0);
		if (place !== undefined) places.set(key, place);
	}
	// Beside columns of levels, a plain Price is today's.
	const price = nameKey(table.headers[places.get('target_price') ?? -1]);
	const hasLevels = places.has('above') || places.has('below');
	if (hasLevels && !columns.target_price.chosen && /^(price|value)/.test(price)) {
		places.delete('target_price');
	}
	return places;
}

function checkRow({ headers, grid }: Table, places: number[], { cells }: Row, label: string): void {
	const currency = cells.filter((_, place) => /currency$/.test(nameKey(headers[place])));
	const foreign = [...currency, ...places.map((place) => headers[place])].find((text) =>
		FOREIGN_MONEY.test(String(text)),
	);
	if (foreign) refuse(label, 'is not in dollars', foreign, 'Convert its number to US dollars.');
	for (const place of grid.separator === ',' ? places : []) {
		const [number, next] = [String(cells[place]), String(cells[place + 1])];
		const isOutOfPlace =
			/^0\d/.test(next) || cells.length > headers.length || HOLDS_WORDS.test(headers[place + 1]);
		if (/^\$?\d+$/.test(number) && /^\d[\d.]*$/.test(next) && isOutOfPlace) {
			const advice = 'Write the number without a comma, or put quotation marks around it.';
			refuse(label, 'could have one number or two', `${number},${next}`, advice);
		}
	}
}

export function draftsOfTable(
	table: Table,
	columns: Columns,
	withOption: string[],
	checks: Checks,
): Draft[] {
	const places = placesIn(table, columns, withOption, checks);
	if (!['asset', 'wallet', 'min_balance'].some((key) => places.has(key))) {
		refuseMissing(table, columns.asset);
	}
	if (![...NUMBER_KEYS, 'condition'].some((key) => places.has(key))) {
		refuseMissing(table, columns.target_price);
	}
	const unread = table.headers.filter((header) => NOT_READ.test(nameKey(header)));
	if (unread.length > 0) {
		checks.warn(
			`'${table.label}': every row is created, with this node's channels. Not read: ${listed(unread)}.`,
		);
	}
	// A list of several types may have both an Asset and a Token Symbol column.
	const assetPlaces = candidatesFor(table, columns.asset, checks).flat();
	return table.rows.flatMap((row): Draft | Draft[] => {
		const line = lineOf(row).trim();
		// A spreadsheet's errors, such as #REF!, are no notes.
		if (isNote(line) && !/^#[A-Z/\d]+[!?]|^#N\/A/.test(line)) return [];
		const label = `${table.label}, row ${row.number}`;
		const number = table.grid.hasNames ? row.number : undefined;
		// A line that was typed below a pasted table, and perhaps split at the comma in its number.
		if (looksLikeAlert(String(row.cells[0]))) {
			return { ...draftOfLine(row.cells.join(table.grid.separator ?? '\t'), label), number };
		}

		const filled = [...places].filter(([, place]) => !isAbsent(row.cells[place]));
		const numbers = filled.filter(([key]) => NUMBER_KEYS.includes(key));
		checkRow(
			table,
			numbers.map(([, place]) => place),
			row,
			label,
		);
		const { above, below, direction, ...cells } = Object.fromEntries(
			filled.map(([key, place]) => [key, row.cells[place]]),
		);
		cells.asset = assetPlaces.map((place) => row.cells[place]).find((cell) => !isAbsent(cell));
		const levels = Object.entries({ above, below }).filter(([, level]) => level !== undefined);
		const drafts = levels.map(([condition, level]) => ({
			label,
			number,
			cells: { type: cells.type, asset: cells.asset, condition, target_price: level },
		}));
		if (levels.length > 0 && levels.length === numbers.length) return drafts;
		const [first, second] = [cells.condition, direction];
		const condition = 'change_percent' in cells ? (second ?? first) : (first ?? second);
		return [...drafts, { label, number, cells: { ...cells, condition } }];
	});
}
