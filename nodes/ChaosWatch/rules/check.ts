// One run of a Watch: from its input and its memory to the news and the next memory.
import { joined } from '../../shared/alerts/wording';
import { asFailure, type Failure } from '../../shared/failure';
import { nameKey } from '../../shared/input/grid';
import { reportChanges } from './changes/report';
import { EVERYTHING } from './gaps';
import { reportLimit } from './limit/report';
import { newMemory, type LastRun, type Memory } from './memory';
import type { Input } from './rows/input';
import { HOLDING_NAMES } from './rows/naming';
import { observationOf, type Circumstances } from './rows/observation';
import { MissingColumn, readingOf, type Reading } from './rows/reading';
import { matchedTo, withGapsUnder } from './rows/rematch';
import { remarksOnShownColumns } from './rows/shownColumns';
import { totalOf } from './rows/total';
import { AskedWallets } from './rows/wallets';
import type { News, Report, Rules, Run, TimedRun } from './rules';
import { seenIn, type Seen } from './standing';

export interface Remembered {
	memory?: Memory;
	lastRun?: LastRun;
}

export type Next = Required<Remembered> & { seen: Seen };

export interface Outcome {
	news: News[];
	/** For whoever opens the execution. */
	remarks: string[];
	/** None, if nothing is to be remembered. */
	next?: Next;
	/** Why the watch cannot work until someone mends it. */
	fault?: Failure;
}

const basisOf = (rules: Rules) =>
	[
		rules.operation,
		rules.operation === 'limit' ? rules.condition : '',
		nameKey(rules.valueColumn),
		...(rules.addsUp ? ['total'] : []),
	].join(' ');

/** Other settings start afresh, but a reader who was told "cannot be read" still waits for its end. */
function memoryFor(basis: string, memory?: Memory): Memory {
	if (memory?.basis === basis) return memory;
	const told = memory?.gaps.get(EVERYTHING);
	return { ...newMemory(basis), gaps: new Map(told?.isTold ? [[EVERYTHING, told]] : []) };
}

const noReading = ({ columns = [] }: Memory, failure: string, advice?: string): Reading => ({
	columns,
	rows: new Map(),
	failure,
	advice,
});

/** A model may leave out a column for a day. Starting afresh would then lose the baseline. */
function lostColumnIn(reading: Reading, { input, memory }: Circumstances): string | undefined {
	if (memory.keyColumns || !(input.isOfModel || reading.columns.length === 0)) return undefined;
	const rows = [...reading.rows.values()];
	const lost = memory.columns?.find((column) =>
		rows.every(({ source }) => source.layout.find(column) === undefined),
	);
	return lost !== undefined && matchedTo(reading, memory, input.isOfModel).afresh.size > 0
		? lost
		: undefined;
}

function readingIn(around: Circumstances, rules: Rules): Reading {
	const { input, memory, asked } = around;
	if (input.rows.length === 0) {
		if (asked?.areAllEmpty && !input.failure)
			return { columns: memory.columns ?? HOLDING_NAMES, rows: new Map(), areWalletsEmpty: true };
		return noReading(memory, input.failure ?? 'No rows came', input.advice);
	}
	const reading = readingOf(input, rules, memory, asked);
	const hasBaselines = rules.operation === 'changes' && !rules.addsUp;
	const lost = rules.keyColumns || !hasBaselines ? undefined : lostColumnIn(reading, around);
	if (lost === undefined) return reading;
	const advice = "If that is meant, set the option 'Naming Columns'";
	return noReading(memory, `The column "${lost}" has gone`, advice);
}

function report(
	found: Reading,
	rules: Rules,
	around: Circumstances,
	run: TimedRun,
): Pick<Report, 'news' | 'remarks' | 'kept'> & { seen: Seen } {
	const { memory, asked, isPartial } = around;
	const { advice, columns, mark = memory.mark, isNested = memory.isNested } = found;
	const failure = rules.writesForPhone
		? found.failure
		: joined('. ', found.failure, advice) || undefined;
	const reading = { ...found, failure };
	const ofRows = observationOf(
		reading,
		rules,
		rules.addsUp ? { ...around, memory: newMemory('') } : around,
	);
	const { observed, addends } = rules.addsUp
		? totalOf(ofRows, rules, around)
		: { observed: ofRows, addends: memory.addends };
	const earlier = withGapsUnder(observed.known, memory);
	const ofOperation =
		rules.operation === 'changes'
			? reportChanges(observed, rules, earlier, run)
			: reportLimit(observed, rules, earlier, run);
	const { news, remarks, kept } = ofOperation;
	const hasRead = reading.rows.size > 0 || reading.areWalletsEmpty;
	const layout = hasRead && { columns, keyColumns: rules.keyColumns, mark, isNested };
	const wallets = asked && [...new Set([...((isPartial && memory.wallets) || []), ...asked.ids])];
	return {
		news,
		remarks: [
			...remarks,
			...remarksOnShownColumns(reading.rows, rules),
			...(advice && rules.writesForPhone ? [advice] : []),
		],
		kept: { ...layout, ...kept, addends, wallets: wallets ?? memory.wallets },
		seen: seenIn(observed, rules, ofOperation),
	};
}

/** The error itself speaks of the node's fields, which the reader has never seen. */
function faultInWords(fault: Failure, rules: Rules): string {
	if (!rules.writesForPhone) return fault.message;
	if (fault instanceof MissingColumn) return 'The data lacks a column that this check needs.';
	return 'This check cannot work as it is set up. Its runs in n8n say why.';
}

/** As when an old execution is retried, or a slow one was overtaken. */
const isOutdated = ({ asOf }: Input, { asOf: latest }: LastRun, now: number) =>
	asOf !== undefined && latest !== undefined && asOf < latest && latest <= now;

export function check(input: Input, rules: Rules, remembered: Remembered, run: Run): Outcome {
	const { lastRun } = remembered;
	const memory = memoryFor(basisOf(rules), remembered.memory);
	// In a loop, the first piece of an execution cannot know of the others except from the last time.
	const isPartial = rules.isPartial || run.isRepeat || lastRun?.cameInPieces === true;
	if (lastRun && !isPartial && isOutdated(input, lastRun, run.now)) {
		return {
			news: [],
			remarks: ['A later answer has been compared already, so this one was passed over.'],
		};
	}
	const timed = { ...run, checkedAt: lastRun?.at ?? run.now, cannotWait: false };
	function outcomeOf(reading: Reading, around: Circumstances, cannotWait = false): Outcome {
		const { news, remarks, kept, seen } = report(reading, rules, around, { ...timed, cannotWait });
		if (run.isRepeat && !rules.isPartial) {
			remarks.push(
				'This node ran more than once in the execution, so a row that is missing is not reported.',
			);
		}
		const at = reading.rows.size > 0 || reading.areWalletsEmpty ? run.now : timed.checkedAt;
		const ownRun = { at, asOf: input.asOf ?? lastRun?.asOf, cameInPieces: run.isRepeat };
		return {
			news,
			remarks,
			next: { memory: { ...around.memory, ...kept }, lastRun: ownRun, seen },
		};
	}

	try {
		if (rules.fault) throw rules.fault;
		const asked = run.wallets?.length ? new AskedWallets(run.wallets, memory.wallets) : undefined;
		const around = { input, memory, isPartial, asked };
		return outcomeOf(readingIn(around, rules), around);
	} catch (thrown) {
		const error = asFailure(thrown);
		if (run.isTest) throw error;
		// A mistake in the form must not cost what was remembered before it was made.
		const kept = remembered.memory ?? memory;
		const hasWorked =
			memory.columns !== undefined && String(memory.keyColumns) === String(rules.keyColumns);
		// A column that has gone is a bad answer, and may be back in the next run.
		const fault = hasWorked && error instanceof MissingColumn ? undefined : error;
		const cannotWait = rules.tellsOfFaultAtOnce && !hasWorked && !rules.fault;
		const reading = noReading(kept, faultInWords(error, rules));
		const outcome = outcomeOf(reading, { input, memory: kept, isPartial }, cannotWait);
		return { ...outcome, remarks: [joined('. ', error.message, error.parts.advice)], fault };
	}
}
