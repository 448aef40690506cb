// Gives each row its key and its value.
import { Failure } from '../../../shared/failure';
import { groupedBy } from '../../../shared/groupedBy';
import { hasWordOf } from '../../../shared/input/columnMeanings';
import { commonMarkOf, readNumber, type DecimalMark } from '../../../shared/input/figure';
import { listed } from '../../../shared/input/table';
import { isBlank } from '../../../shared/input/values';
import type { JsonRecord } from '../../../shared/json';
import { namesOnlyDebts } from '../../../shared/tables/debts';
import { saysEmpty } from '../../../shared/tables/positions';
import type { Memory } from '../memory';
import type { Rules } from '../rules';
import { fieldOf } from './columnPath';
import { cellIn, headersOf, newLayoutReader, type Cells } from './columns';
import { refuseDuplicateKeys } from './duplicateKeys';
import { areEvents, CHOOSE_ROWS, type Input, type InputRow } from './input';
import { candidatesIn, chooseNames, HOLDING_NAMES, keyReader } from './naming';
import { ENTRY, ENTRY_PATH, nestedRowsIn } from './nestedRows';
import { addedUp, figureOfHolding, valueOf, type Value } from './values';
import { walletIdOf, type AskedWallets } from './wallets';

export interface Row extends Value {
	source: InputRow;
	names: JsonRecord;
	walletId?: string;
	lookalikeOf?: string;
	/** It stands for a remembered row that the list no longer has. */
	hasLeft?: boolean;
}

export interface Reading extends Pick<Input, 'failure' | 'advice'> {
	columns: string[];
	/** By key. */
	rows: Map<string, Row>;
	mark?: DecimalMark;
	isNested?: boolean;
	/** There are no rows, and that is the answer. */
	areWalletsEmpty?: boolean;
}

/** The input lacks a column that the node is set to use. */
export class MissingColumn extends Failure {}

function missing(field: string, column: string, rows: InputRow[]): MissingColumn {
	return new MissingColumn(`The input has no column "${column}"`, {
		advice: areEvents(rows)
			? `These items are the events of an answer. ${CHOOSE_ROWS}`
			: `Its columns are ${listed(headersOf(rows).slice(0, 30))}. Write one of them in '${field}'.`,
	});
}

export function namesIn({ cells, layout }: Cells, columns: string[]): JsonRecord {
	const names: JsonRecord = {};
	for (const column of columns) {
		const header = layout.find(column);
		if (header !== undefined) names[header] = cells[header];
	}
	return names;
}

interface Table {
	all: InputRow[];
	/** Those that have the value column. */
	valued: InputRow[];
	valueHeaderOf(row: Cells): string | undefined;
	isNested: boolean;
}

function tableOf(rows: InputRow[], column: string, isOfModel: boolean, isNested: boolean): Table {
	const valueHeaderOf = ({ layout }: Cells) => layout.find(column, isOfModel);
	const valued = rows.filter((row) => valueHeaderOf(row) !== undefined);
	return { all: rows, valued, valueHeaderOf, isNested };
}

/** Chat's tables Supplied and Borrowed may list amounts of the same coin. */
function withDebtsMarked(rows: InputRow[], column: string): InputRow[] {
	if (namesOnlyDebts(column) || !(hasWordOf('amount', column) || hasWordOf('money', column)))
		return rows;
	const cellsOf = newLayoutReader();
	return rows.map((row) =>
		namesOnlyDebts(String(row.json.tableTitle ?? ''))
			? { ...row, ...cellsOf({ ...row.json, isDebt: true }) }
			: row,
	);
}

function tableIn({ rows, isOfModel, areHoldings }: Input, column: string, memory: Memory): Table {
	const flat = tableOf(isOfModel ? withDebtsMarked(rows, column) : rows, column, isOfModel, false);
	// Where the column has been at the top, a deeper field of that name is another one.
	const mayBeNested = !isOfModel && !areHoldings && (memory.isNested || !memory.columns);
	if (flat.valued.length > 0 || !mayBeNested) return flat;
	const cellsOf = newLayoutReader();
	const nested = rows.flatMap(({ json: item, index }) =>
		nestedRowsIn(item, column).map((json) => ({ ...cellsOf(json), index, json })),
	);
	return tableOf(nested, fieldOf(column), false, true);
}

function chosenColumnsIn({ valued, isNested }: Table, keyColumns: string[]): string[] {
	return keyColumns.map((column) => {
		const find = ({ layout }: Cells) => layout.find(column) && column;
		const found = valued.find((row) => find(row) ?? (isNested && row.layout.findNested(column)));
		if (!found) throw missing('Naming Columns', column, valued);
		return find(found) ?? String(found.layout.findNested(column));
	});
}

/** @param areRepeats a model may list a row twice, so an equal value is not another position */
function asOneRow(rows: Row[], areRepeats: boolean): Row {
	const byValue = () => [...new Map(rows.map((row) => [row.figure?.value, row])).values()];
	const parts = (areRepeats ? byValue() : rows).filter(({ isNone }) => !isNone);
	const { source, names, walletId } = rows[0];
	if (parts.length < 2) return parts[0] ?? rows[0];
	return { source, names, walletId, ...addedUp(parts), parts };
}

/** @param input with at least one row */
export function readingOf(
	input: Input,
	rules: Rules,
	memory: Memory,
	wallets?: AskedWallets,
): Reading {
	const { areHoldings, isOfModel, advice } = input;
	const table = tableIn(input, rules.valueColumn, memory);
	const { all, valued, valueHeaderOf, isNested } = table;
	if (valued.length === 0) {
		if (!input.failure) throw missing('Value Column', rules.valueColumn, input.rows);
		return { columns: memory.columns ?? [], rows: new Map(), failure: input.failure, advice };
	}

	const valueHeaders = new Set(valued.map((row) => String(valueHeaderOf(row))));
	const candidates = areHoldings
		? { usual: HOLDING_NAMES, spare: ['walletName'] }
		: candidatesIn(valued, isNested ? new Set([...valueHeaders, ENTRY, ENTRY_PATH]) : valueHeaders);
	if (isNested) candidates.usual.unshift(ENTRY_PATH);
	const earlier = memory.keyColumns ? [] : (memory.columns ?? []);
	const columns = rules.keyColumns
		? chosenColumnsIn(table, rules.keyColumns)
		: areHoldings
			? HOLDING_NAMES
			: chooseNames(valued, candidates, earlier, isOfModel);
	const kept = [
		...new Set([
			...(isNested ? [ENTRY] : []),
			...columns,
			...candidates.usual,
			...candidates.spare,
		]),
	];
	const keyOf = keyReader(columns, isOfModel);
	const walletOfModel = keyReader(['wallet', 'chain'], true);

	function numberIn(source: InputRow) {
		const written = source.cells[valueHeaderOf(source) ?? ''];
		const symbol = typeof written === 'string' && cellIn(source, 'symbol');
		return readNumber(written, ...(typeof symbol === 'string' ? [symbol] : []));
	}
	const numbers = valued.map(numberIn);
	const mark = rules.decimalMark ?? commonMarkOf(numbers) ?? memory.mark;
	const marks = { chosen: rules.decimalMark, shown: mark };

	function walletIdIn(source: InputRow): string | undefined {
		if (areHoldings) return walletIdOf(source.json);
		if (!isOfModel) return undefined;
		return (
			wallets?.idOf(cellIn(source, 'wallet'), cellIn(source, 'chain')) ?? walletOfModel(source)
		);
	}

	function rowOf(source: InputRow, number = numberIn(source)): Row {
		const header = valueHeaderOf(source) ?? '';
		const written = source.cells[header];
		const row = { source, names: namesIn(source, kept), walletId: walletIdIn(source) };
		// Beside an error, null may stand for a value that the source could not read.
		if (rules.noneValues?.includes(written) || (isOfModel && saysEmpty(cellIn(source, 'symbol'))))
			return Object.assign(row, { written, isNone: input.failure === undefined });
		const value = valueOf(number, written, marks);
		if (value.figure && areHoldings)
			value.figure = figureOfHolding(source.json, header, value.figure);
		return Object.assign(row, value);
	}

	const rows = new Map<string, Row>();
	const read = valued.map((source, index) => rowOf(source, numbers[index]));
	for (const [key, same] of groupedBy(read, ({ source }) => keyOf(source))) {
		for (const { source } of rules.addsUp ? [] : same.slice(1))
			refuseDuplicateKeys([same[0].source, source], { columns, candidates, valueHeaders }, input);
		rows.set(key, same.length === 1 ? same[0] : asOneRow(same, isOfModel && !rules.addsUp));
	}
	let { failure } = input;
	// A model's other tables are about something else.
	for (const source of isOfModel ? [] : all.filter((row) => valueHeaderOf(row) === undefined)) {
		if (Object.values(namesIn(source, columns)).every(isBlank))
			failure ??= 'An item has neither the value nor a name';
		else if (!rows.has(keyOf(source))) rows.set(keyOf(source), rowOf(source));
	}
	return { columns, rows, mark, isNested, failure, advice };
}
