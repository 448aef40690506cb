// Finds a column in rows whose headers may be written another way each day.
import { allHeadersOf, WHOSE } from '../../../shared/input/columnMeanings';
import { nameKey } from '../../../shared/input/grid';
import { isRecord, type Json, type JsonRecord } from '../../../shared/json';
import { fieldOf, stepsOf } from './columnPath';

/** Headers that mean the same. Where a row has several, the first counts. */
const ROLES = {
	wallet: ['Wallet Address', ...allHeadersOf('wallet', ...WHOSE)],
	chain: allHeadersOf('chain'),
	symbol: allHeadersOf('symbol', 'coin'),
	protocol: allHeadersOf('protocol'),
	quantity: allHeadersOf('quantity'),
	healthFactor: allHeadersOf('healthFactor'),
};

export type Role = keyof typeof ROLES;

const ROLE_BY_KEY = new Map(
	Object.entries(ROLES).flatMap(([role, headers]) =>
		headers.map((each) => [nameKey(each), role as Role]),
	),
);

export const roleOf = (header: string): Role | undefined => ROLE_BY_KEY.get(nameKey(header));

/** Without a remark in brackets. A unit in brackets makes it another column. */
const bareKey = (header: string) =>
	nameKey(header.replace(/\((?![^()]*(usd|eur|[$€£%]))[^()]*\)/gi, ''));

/** @param takesSynonyms for names, and for any header that a model chose */
function headerFor(wanted: string, headers: string[], takesSynonyms: boolean): string | undefined {
	if (headers.includes(wanted)) return wanted;
	const key = nameKey(wanted);
	const same = headers.find((header) => key !== '' && nameKey(header) === key);
	if (same !== undefined || !takesSynonyms) return same;
	const role = roleOf(wanted);
	return [key, ...(role ? ROLES[role].map(nameKey) : [])]
		.flatMap((each) => headers.filter((header) => bareKey(header) === each))
		.at(0);
}

const MAX_DEPTH = 4;

/** Gives a nested field a column of its own, such as "ethereum.usd". */
function flattened(record: JsonRecord, depth = 1): JsonRecord {
	if (depth === MAX_DEPTH || !Object.values(record).some(isRecord)) return record;
	return Object.fromEntries(
		Object.entries(record).flatMap(([name, value]) =>
			isRecord(value)
				? Object.entries(flattened(value, depth + 1)).map(([inner, leaf]) => [
						`${name}.${inner}`,
						leaf,
					])
				: [[name, value]],
		),
	);
}

/** Rows with the same headers share one layout, so that each header is looked for once. */
export class Layout {
	private readonly byName = new Map<string, string | undefined>();

	private readonly bySynonym = new Map<string, string | undefined>();

	constructor(readonly headers: string[]) {}

	/** Also takes a column that was dragged from another depth, or typed without its path. */
	findNested(wanted: string): string | undefined {
		const steps = stepsOf(wanted).map(({ key }) => key);
		const tails = steps.map((_, start) => steps.slice(start).join('.'));
		return (
			tails.flatMap((tail) => this.find(tail) ?? []).at(0) ??
			this.headers.find((header) => nameKey(fieldOf(header)) === nameKey(wanted))
		);
	}

	find(wanted: string, takesSynonyms = true): string | undefined {
		const found = takesSynonyms ? this.bySynonym : this.byName;
		if (!found.has(wanted)) found.set(wanted, headerFor(wanted, this.headers, takesSynonyms));
		return found.get(wanted);
	}
}

export interface Cells {
	cells: JsonRecord;
	layout: Layout;
}

export function newLayoutReader(): (record: JsonRecord) => Cells {
	const layouts = new Map<string, Layout>();
	return (record) => {
		const cells = flattened(record);
		const headers = Object.keys(cells);
		const id = headers.join('\0');
		const layout = layouts.get(id) ?? new Layout(headers);
		layouts.set(id, layout);
		return { cells, layout };
	};
}

export const headersOf = (rows: Cells[]): string[] => [
	...new Set([...new Set(rows.map(({ layout }) => layout))].flatMap(({ headers }) => headers)),
];

export const cellIn = ({ cells, layout }: Cells, column: string): Json | undefined => {
	const header = layout.find(column);
	return header === undefined ? undefined : cells[header];
};
