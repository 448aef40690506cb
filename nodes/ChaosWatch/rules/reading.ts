// Gives each row its key and its value.
import { Failure } from '../../shared/failure';
import {
	commonMarkOf,
	figureOf,
	negated,
	readNumber,
	type Figure,
} from '../../shared/input/figure';
import type { DecimalMark } from '../../shared/input/figure';
import { listed } from '../../shared/input/table';
import { isBlank } from '../../shared/input/values';
import { at, type Json, type JsonRecord } from '../../shared/json';
import { headersOf, type Cells } from './columns';
import { walletIdOf, type Input, type InputRow } from './input';
import type { Memory } from './memory';
import { candidatesIn, chooseNames, HOLDING_NAMES, keyReader } from './naming';
import type { Rules } from './rules';
import { refuseDuplicateKeys } from './duplicateKeys';

export interface Row {
	source: InputRow;
	names: JsonRecord;
	walletId?: string;
	figure?: Figure;
	/** What stands in place of a figure. */
	written?: Json;
}

export interface Reading {
	columns: string[];
	/** By key. */
	rows: Map<string, Row>;
	mark?: DecimalMark;
	/** Why rows may be missing. */
	failure?: string;
}

/** The input lacks a column that the node is set to use. */
export class MissingColumn extends Failure {}

export const TWICE = 'listed twice';

function missing(field: string, column: string, rows: Cells[]): MissingColumn {
	return new MissingColumn(`The input has no column "${column}"`, {
		advice: `Its columns are ${listed(headersOf(rows).slice(0, 30))}. Write one of them in '${field}'.`,
	});
}

export function namesIn({ cells, layout }: Cells, columns: string[]): JsonRecord {
	const headers = columns
		.map((column) => layout.find(column))
		.filter((header) => header !== undefined);
	return Object.fromEntries(headers.map((header) => [header, cells[header]]));
}

/** Get Holdings gives a plain number, and beside it the words that show how exact it is. */
function figureOfHolding(json: JsonRecord, header: string, plain: Figure): Figure {
	const written = json.isRounded === true ? figureOf(at(json, `${header}AsWritten`)) : undefined;
	const signed = written && written.value !== plain.value ? negated(written) : written;
	const figure = signed?.value === plain.value ? signed : plain;
	return { ...figure, unit: header === 'valueUsd' ? '$' : undefined };
}

/** @param input with at least one row */
export function readingOf(input: Input, rules: Rules, memory: Memory): Reading {
	const { areHoldings, isOfModel } = input;
	const valueHeaderOf = ({ layout }: Cells) => layout.find(rules.valueColumn, isOfModel);
	const valued = input.rows.filter((row) => valueHeaderOf(row) !== undefined);
	if (valued.length === 0) throw missing('Value Column', rules.valueColumn, input.rows);
	const absent = rules.keyColumns?.find(
		(column) => !valued.some(({ layout }) => layout.find(column) !== undefined),
	);
	if (absent !== undefined) throw missing('Naming Columns', absent, valued);

	const valueHeaders = new Set(valued.map((row) => String(valueHeaderOf(row))));
	const candidates = areHoldings
		? { usual: HOLDING_NAMES, spare: ['walletName'] }
		: candidatesIn(valued, valueHeaders);
	const earlier = memory.keyColumns ? [] : (memory.columns ?? []);
	const columns =
		rules.keyColumns ??
		(areHoldings ? HOLDING_NAMES : chooseNames(valued, candidates, earlier, isOfModel));
	const kept = [...new Set([...columns, ...candidates.usual, ...candidates.spare])];
	const keyOf = keyReader(columns, isOfModel);
	const walletOfModel = keyReader(['wallet', 'chain'], true);
	const mark =
		rules.decimalMark ??
		commonMarkOf(valued.map((row) => readNumber(row.cells[String(valueHeaderOf(row))]))) ??
		memory.mark;

	function rowOf(source: InputRow): Row {
		const header = valueHeaderOf(source);
		const written = header === undefined ? undefined : source.cells[header];
		const plain = figureOf(written, mark);
		return {
			source,
			names: namesIn(source, kept),
			walletId: areHoldings
				? walletIdOf(source.json)
				: isOfModel
					? walletOfModel(source)
					: undefined,
			figure: plain && areHoldings ? figureOfHolding(source.json, String(header), plain) : plain,
			written,
		};
	}

	const rows = new Map<string, Row>();
	for (const source of valued) {
		const [key, row] = [keyOf(source), rowOf(source)];
		const twin = rows.get(key);
		if (!twin) rows.set(key, row);
		else {
			refuseDuplicateKeys([twin.source, source], { columns, candidates, valueHeaders }, input);
			if (twin.figure?.value !== row.figure?.value)
				rows.set(key, { ...row, figure: undefined, written: TWICE });
		}
	}
	let { failure } = input;
	// A model's other tables are about something else.
	for (const source of isOfModel
		? []
		: input.rows.filter((row) => valueHeaderOf(row) === undefined)) {
		if (Object.values(namesIn(source, columns)).every(isBlank))
			failure ??= 'An item has neither the value nor a name';
		else if (!rows.has(keyOf(source))) rows.set(keyOf(source), rowOf(source));
	}
	return { columns, rows, mark, failure };
}
