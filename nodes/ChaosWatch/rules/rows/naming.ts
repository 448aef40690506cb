// Which columns name a row, and when two rows have the same name.
import { knownChain } from '../../../shared/input/chains';
import { endsInOneOf, hasWordOf, WHOSE } from '../../../shared/input/columnMeanings';
import { figureOf } from '../../../shared/input/figure';
import { nameKey } from '../../../shared/input/grid';
import { tidy } from '../../../shared/input/tidy';
import { isBlank } from '../../../shared/input/values';
import { isRecordOrList, type Json } from '../../../shared/json';
import { secrecyOf } from '../../../shared/secrets/names';
import { readTime } from '../../../shared/time';
import { cellIn, headersOf, roleOf, type Cells } from './columns';

export const HOLDING_NAMES = ['wallet', 'chain', 'symbol', 'protocol', 'isDebt'];

export const namesAThing = endsInOneOf(
	...WHOSE,
	'chain',
	'protocol',
	'market',
	'pair',
	'position',
	'symbol',
	'coin',
	'name',
);

const SAMPLE_SIZE = 50;

/** Names come early in a row, and weighing every column of a very wide one would stall n8n. */
const MOST_HEADERS = 300;

export const mayBeShown = (header: string): boolean => secrecyOf(header) !== 'secret';

function holdsNames(header: string, rows: Cells[]): boolean {
	const values: Json[] = [];
	for (const { cells } of rows) {
		if (Object.hasOwn(cells, header) && !isBlank(cells[header])) values.push(cells[header]);
		if (values.length === SAMPLE_SIZE) break;
	}
	if (values.length === 0 || values.some(isRecordOrList)) return false;
	if (hasWordOf('id', header) || roleOf(header) === 'chain' || header === 'isDebt') return true;
	const isKnown = namesAThing(header);
	const isName = (value: Json) =>
		typeof value === 'string' &&
		!/^([-–—?]+|n\/a|none)$/i.test(value) &&
		!readTime(value) &&
		// "1INCH" is a coin, and "Wallet 1" may be called "1".
		(!figureOf(value) || (isKnown && /^\d+[A-Z]*$/.test(value)));
	return values.filter(isName).length * 2 >= values.length;
}

export interface Candidates {
	/** Called as names usually are. */
	usual: string[];
	/** Other text, which is used only where those are not enough. */
	spare: string[];
}

export function candidatesIn(rows: Cells[], notNames: Set<string>): Candidates {
	const seen = new Set<string>();
	const all = headersOf(rows)
		.slice(0, MOST_HEADERS)
		.filter((header) => {
			const isRepeat = seen.has(nameKey(header));
			seen.add(nameKey(header));
			return (
				!isRepeat &&
				!notNames.has(header) &&
				!hasWordOf('passing', header) &&
				mayBeShown(header) &&
				holdsNames(header, rows)
			);
		});
	return { usual: all.filter(namesAThing), spare: all.filter((header) => !namesAThing(header)) };
}

const ADDRESS = /(0x[\da-f]{4})[\da-f]{0,32}(?:…|\.{2,})?[\da-f]{0,32}([\da-f]{4})\b/;

/**
 * A name as it is compared.
 * @param isOfModel a model shortens an address one day and not the next
 */
export function comparable(value: Json | undefined, isChain: boolean, isOfModel: boolean): string {
	// A spreadsheet gives back what was written to it as false in any of these ways.
	if (value === undefined || value === null || value === false) return '';
	const text = tidy(isRecordOrList(value) ? JSON.stringify(value) : String(value))
		.toLowerCase()
		.replace(/\s+/g, ' ');
	if (text === 'false') return '';
	if (isChain) return knownChain(text)?.name ?? text;
	return isOfModel ? text.replace(/[*`]/g, '').replace(ADDRESS, '$1…$2') : text;
}

export type KeyOf = (row: Cells) => string;

export function keyReader(columns: string[], isOfModel: boolean): KeyOf {
	const readers = columns.map((column) => {
		const isChain = roleOf(column) === 'chain';
		// Looking up a chain is slow, and a column repeats few of them.
		const known = new Map<Json | undefined, string>();
		return (row: Cells) => {
			const value = cellIn(row, column);
			if (!isChain) return comparable(value, false, isOfModel);
			if (!known.has(value)) known.set(value, comparable(value, true, isOfModel));
			return known.get(value);
		};
	});
	return (row) => readers.map((read) => read(row)).join('\n');
}

/** The usual names, those of the last run, and as many others as it takes to tell the rows apart. */
export function chooseNames(
	rows: Cells[],
	{ usual, spare }: Candidates,
	earlier: string[],
	isOfModel: boolean,
): string[] {
	const { layout } = rows[0];
	const stillThere = earlier
		.flatMap((column) => layout.find(column) ?? [])
		.filter((header) => [...usual, ...spare].includes(header));
	const chosen = [...new Set([...stillThere, ...usual])];
	const countUnder = (columns: string[]) => new Set(rows.map(keyReader(columns, isOfModel))).size;
	const unused = spare.filter((header) => !chosen.includes(header));
	let distinct = unused.length > 0 && chosen.length > 0 ? countUnder(chosen) : 0;
	for (const header of unused) {
		if (distinct === rows.length) break;
		const count = countUnder([...chosen, header]);
		if (count > distinct) chosen.push(header);
		distinct = count;
	}
	return chosen;
}
