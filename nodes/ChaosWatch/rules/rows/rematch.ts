// Finds the remembered rows again after the naming columns or a row's name have changed.
import { groupedBy } from '../../../shared/groupedBy';
import { hasWordOf } from '../../../shared/input/columnMeanings';
import { isUuid } from '../../../shared/input/uuid';
import { firstText, type JsonRecord } from '../../../shared/json';
import type { Known, Memory } from '../memory';
import { newLayoutReader, roleOf } from './columns';
import { keyReader } from './naming';
import type { Reading } from './reading';

export interface Matched {
	/** Under today's keys. */
	known: Map<string, Known>;
	/** Today's rows that cannot be paired with a remembered one for certain. They start afresh. */
	afresh: Set<string>;
	/** The remembered rows that those may be, under their former keys. */
	unpaired: Map<string, Known>;
}

function underTodaysColumns(reading: Reading, memory: Memory, isOfModel: boolean): Matched {
	const { columns } = reading;
	if (memory.rows.size === 0 || String(memory.columns) === String(columns)) {
		return { known: memory.rows, afresh: new Set(), unpaired: new Map() };
	}
	const cellsOf = newLayoutReader();
	const remembered = [...memory.rows].map(([key, row]) => ({ key, row, ...cellsOf(row.names) }));
	const shared = columns.filter((column) =>
		remembered.some(({ layout }) => layout.find(column) !== undefined),
	);
	const [sharedKeyOf, keyOf] = [keyReader(shared, isOfModel), keyReader(columns, isOfModel)];
	const today = groupedBy(reading.rows, ([, row]) => sharedKeyOf(row.source));
	const matched: Matched = { known: new Map(), afresh: new Set(), unpaired: new Map() };
	for (const [sharedKey, before] of groupedBy(remembered, sharedKeyOf)) {
		const keys = today.get(sharedKey)?.map(([key]) => key) ?? [keyOf(before[0])];
		// With no column in common, a lone row could be any row.
		const isCertain = shared.length > 0;
		if (before.length === 1 && keys.length === 1 && isCertain) {
			matched.known.set(keys[0], before[0].row);
			continue;
		}
		for (const key of keys) matched.afresh.add(key);
		for (const { key, row } of before)
			matched.unpaired.set(reading.rows.has(key) ? `${key}\n` : key, row);
	}
	return matched;
}

/** What shows a row to be the same under another name. A bare ID may be only its place in the list, so it gives ''. */
export function identityReader(): (names: JsonRecord) => string {
	const kinds = new Map<string, 'id' | 'symbol' | 'place' | undefined>();
	function kindOf(header: string) {
		if (!kinds.has(header)) {
			const role = roleOf(header);
			const isId = !role && hasWordOf('id', header);
			kinds.set(header, role === 'symbol' ? role : role ? 'place' : isId ? 'id' : undefined);
		}
		return kinds.get(header);
	}
	return (names) => {
		const headers = Object.keys(names).filter((header) => firstText(names[header]) !== null);
		const has = (kind: string) => headers.some((header) => kindOf(header) === kind);
		const hasUuid = headers.some((header) => isUuid(names[header]));
		if (!hasUuid && !(has('id') && has('symbol'))) return '';
		const steady = headers.filter((header) => kindOf(header) ?? isUuid(names[header]));
		return steady
			.map((header) => String(names[header]).toLowerCase())
			.sort()
			.join('\n');
	};
}

function withRenamedRows(known: Map<string, Known>, { rows }: Reading): Map<string, Known> {
	const gone = [...known].filter(([key]) => !rows.has(key));
	if (gone.length === 0) return known;
	const identityOf = identityReader();
	const today = groupedBy(rows, ([, { names }]) => identityOf(names));
	const renamed = new Map(known);
	for (const [identity, before] of groupedBy(gone, ([, { names }]) => identityOf(names))) {
		const after = (identity !== '' && today.get(identity)) || [];
		if (before.length !== 1 || after.length !== 1 || known.has(after[0][0])) continue;
		renamed.delete(before[0][0]);
		renamed.set(after[0][0], before[0][1]);
	}
	return renamed;
}

export function matchedTo(reading: Reading, memory: Memory, isOfModel: boolean): Matched {
	const matched = underTodaysColumns(reading, memory, isOfModel);
	return memory.keyColumns
		? matched
		: { ...matched, known: withRenamedRows(matched.known, reading) };
}

/** A gap stays with its row when the row gets another key. */
export function withGapsUnder(known: Map<string, Known>, memory: Memory): Memory {
	if (known === memory.rows || memory.gaps.size === 0) return memory;
	const keys = new Map<Known | undefined, string>([...known].map(([key, row]) => [row, key]));
	const gaps = [...memory.gaps].map(
		([id, gap]) => [keys.get(memory.rows.get(id)) ?? id, gap] as const,
	);
	return { ...memory, gaps: new Map(gaps) };
}
