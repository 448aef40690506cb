// One run of a Watch: from its input and its memory to the news and the next memory.
import { asFailure } from '../../shared/failure';
import { nameKey } from '../../shared/input/grid';
import type { Input } from './input';
import { newMemory, type LastRun, type Memory } from './memory';
import { MissingColumn, readingOf, type Reading } from './reading';
import { matchedTo } from './rematch';
import { reportChanges } from './reportChanges';
import { reportLimit } from './reportLimit';
import type { News, Rules, Run } from './rules';
import { observationOf } from './observation';

export interface Remembered {
	memory?: Memory;
	lastRun?: LastRun;
}

export interface Outcome {
	news: News[];
	/** For whoever opens the execution. */
	remarks: string[];
	/** None, if nothing is to be remembered. */
	next?: Required<Remembered>;
}

const basisOf = (rules: Rules) =>
	[
		rules.operation,
		rules.operation === 'limit' ? rules.condition : '',
		nameKey(rules.valueColumn),
	].join(' ');

const noReading = ({ columns = [] }: Memory, failure: string): Reading => ({
	columns,
	rows: new Map(),
	failure,
});

/** A model may leave out a column for a day. Starting afresh would then lose the baseline. */
function lostColumnIn(reading: Reading, input: Input, memory: Memory): string | undefined {
	if (memory.keyColumns || !(input.isOfModel || reading.columns.length === 0)) return undefined;
	const rows = [...reading.rows.values()];
	const lost = memory.columns?.find((column) =>
		rows.every(({ source }) => source.layout.find(column) === undefined),
	);
	return lost !== undefined && matchedTo(reading, memory, input.isOfModel).afresh.size > 0
		? lost
		: undefined;
}

/** A column that was never there is a mistake in the form. One that has gone is a bad answer. */
function tryToRead(input: Input, rules: Rules, memory: Memory, run: Run): Reading {
	if (input.rows.length === 0) return noReading(memory, input.failure ?? 'No rows came');
	try {
		const reading = readingOf(input, rules, memory);
		const lost = rules.keyColumns ? undefined : lostColumnIn(reading, input, memory);
		if (lost === undefined) return reading;
		return noReading(
			memory,
			`The column "${lost}" has gone. If that is meant, set the option 'Naming Columns'`,
		);
	} catch (error) {
		const hasWorked =
			memory.columns !== undefined && String(memory.keyColumns) === String(rules.keyColumns);
		if (!(error instanceof MissingColumn) || !hasWorked || run.isTest) throw asFailure(error);
		return noReading(memory, error.message);
	}
}

/** As when an old execution is retried, or a slow one was overtaken. */
const isOutdated = ({ asOf }: Input, { asOf: latest }: LastRun, now: number) =>
	asOf !== undefined && latest !== undefined && asOf < latest && latest <= now;

export function check(input: Input, rules: Rules, remembered: Remembered, run: Run): Outcome {
	const { lastRun } = remembered;
	const basis = basisOf(rules);
	const memory = remembered.memory?.basis === basis ? remembered.memory : newMemory(basis);
	// In a loop, the first piece of an execution cannot know of the others except from the last time.
	const isPartial = rules.isPartial || run.isRepeat || lastRun?.cameInPieces === true;
	if (lastRun && !isPartial && isOutdated(input, lastRun, run.now)) {
		return {
			news: [],
			remarks: ['A later answer has been compared already, so this one was passed over.'],
		};
	}
	const reading = tryToRead(input, rules, memory, run);
	const observed = observationOf(input, reading, memory, isPartial);
	const { news, remarks, kept } =
		rules.operation === 'changes'
			? reportChanges(observed, rules, memory, { ...run, checkedAt: lastRun?.at ?? run.now })
			: reportLimit(observed, rules, memory, run);
	if (run.isRepeat && !rules.isPartial) {
		remarks.push(
			'This node ran more than once in the execution, so a row that is missing is not reported.',
		);
	}
	const { columns, mark, rows } = reading;
	const layout = rows.size > 0 && { columns, keyColumns: rules.keyColumns, mark };
	return {
		news,
		remarks,
		next: {
			memory: { ...memory, ...layout, ...kept },
			lastRun: {
				at: rows.size > 0 ? run.now : (lastRun?.at ?? run.now),
				asOf: input.asOf ?? lastRun?.asOf,
				cameInPieces: run.isRepeat,
			},
		},
	};
}
