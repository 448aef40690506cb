// Finds the remembered rows again after the naming columns have changed.
import { groupedBy } from '../../shared/groupedBy';
import { newLayoutReader } from './columns';
import type { Known, Memory } from './memory';
import { keyReader } from './naming';
import type { Reading } from './reading';

export interface Matched {
	/** Under today's keys. */
	known: Map<string, Known>;
	/** Today's rows that cannot be paired with a remembered one for certain. They start afresh. */
	afresh: Set<string>;
}

export function matchedTo(reading: Reading, memory: Memory, isOfModel: boolean): Matched {
	const { columns } = reading;
	if (memory.rows.size === 0 || String(memory.columns) === String(columns)) {
		return { known: memory.rows, afresh: new Set() };
	}
	const cellsOf = newLayoutReader();
	const remembered = [...memory.rows.values()].map((row) => ({ row, ...cellsOf(row.names) }));
	const shared = columns.filter((column) =>
		remembered.some(({ layout }) => layout.find(column) !== undefined),
	);
	const [sharedKeyOf, keyOf] = [keyReader(shared, isOfModel), keyReader(columns, isOfModel)];
	const today = groupedBy(reading.rows, ([, row]) => sharedKeyOf(row.source));
	const matched: Matched = { known: new Map(), afresh: new Set() };
	for (const [sharedKey, before] of groupedBy(remembered, sharedKeyOf)) {
		const keys = today.get(sharedKey)?.map(([key]) => key) ?? [keyOf(before[0])];
		// With no column in common, a lone row could be any row.
		const isCertain = shared.length > 0;
		if (before.length === 1 && keys.length === 1 && isCertain)
			matched.known.set(keys[0], before[0].row);
		else for (const key of keys) matched.afresh.add(key);
	}
	return matched;
}
