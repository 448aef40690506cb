import { Failure } from '../failure';
import { firstText, isRecord, type Json, type JsonRecord } from '../json';
import type { RawTable } from './blocks';

/** Short rows are padded, so a small reply could otherwise describe an enormous table. */
const MAX_CELLS = 5_000_000;

/** Gives every column its own name, and leaves the reserved ones free. */
function columnNames(headers: Json[], width: number, reserved: string[]): string[] {
	const wanted = Array.from({ length: width }, (_, index) => firstText(headers[index]));
	const claimed = new Set([...reserved, ...wanted]);
	const used = new Set(reserved);
	const lastSuffix = new Map<string, number>();
	return wanted.map((header, index) => {
		const base = header ?? `Column ${index + 1}`;
		let name = base;
		// A made-up name must not take the one a later column was given by Chaos.
		while (used.has(name) || (name !== header && claimed.has(name))) {
			const suffix = (lastSuffix.get(base) ?? 1) + 1;
			lastSuffix.set(base, suffix);
			name = `${base} ${suffix}`;
		}
		used.add(name);
		return name;
	});
}

export function rowsOf({ headers, rows }: RawTable, reserved: string[] = []): JsonRecord[] {
	const cellsOf = (row: Json): Json[] => (Array.isArray(row) ? row : [row]);
	const width = rows.reduce<number>(
		(most, row) => Math.max(most, cellsOf(row).length),
		headers.length,
	);
	if (width * rows.length > MAX_CELLS) {
		throw new Failure(`A table in Chaos's reply has more than ${MAX_CELLS} cells`, {
			advice: "Ask for less, or set 'Output' to 'Events'.",
		});
	}
	const names = columnNames(headers, width, reserved);
	return rows.map((row) =>
		// fromEntries keeps a header such as __proto__ as data.
		isRecord(row)
			? row
			: Object.fromEntries(names.map((name, index) => [name, cellsOf(row)[index] ?? null])),
	);
}
