// Reads a whole list of alerts, so that a bad row is refused before anything is created.
import type { Checks } from '../../../shared/input/checks';
import { unpacked } from '../../../shared/input/grid';
import type { DecimalMark } from '../../../shared/input/figure';
import { decimalMarkOf } from '../../../shared/input/listNumbers';
import { readTable, refuseMissing, type Table } from '../../../shared/input/table';
import { isBlank, refuse } from '../../../shared/input/values';
import type { JsonRecord } from '../../../shared/json';
import { ALERT_TYPES } from '../alertTypes';
import { withWarnings } from '../values/reading';
import { alertOfDraft, sortedOut } from './alertOfDraft';
import type { Draft } from './draft';
import { draftsOfLines, HOW_TO_WRITE, looksLikeAlert } from './lines';
import { columnsWith, draftsOfTable, isAlert, lineOf } from './rows';

export interface ListedAlert extends Partial<Pick<Draft, 'label' | 'number'>> {
	alert: JsonRecord;
	warnings: string[];
	inputIndex?: number;
}

export interface ListSettings {
	/** The headers that the options name, by the alert's keys. */
	columns: Record<string, string | undefined>;
	decimalMark?: DecimalMark;
	checks: Checks;
	refusesDoubts: boolean;
}

/** Each is a request to Chaos, and deleting them again takes as many. */
const MAX_ALERTS = 1000;

/** Where a space follows every other comma, the one in "ETH, below, 3,000" belongs to the number. */
function withClearSeparators(list: unknown): unknown {
	const isTyped =
		typeof list === 'string' && /\d,\d/.test(list) && !/["\t;|]|\D,\S|,[^\d\s]/.test(list);
	return isTyped ? list.replaceAll(', ', '\t') : list;
}

function linesOf(list: unknown, { label, grid }: Table) {
	if (typeof list !== 'string') {
		// The name of a single column is an alert too, if the file had no header.
		const rows = grid.rows.filter((row) => row.number > 0 || looksLikeAlert(lineOf(row)));
		return rows.flatMap((row) =>
			lineOf(row)
				.split(/\r\n?|\n/)
				.map((text) => ({
					text,
					label: `${label}, ${row.number ? `row ${row.number}` : 'header'}`,
				})),
		);
	}
	// From the text itself, since the grid has split "3,000" in two.
	return list
		.split(/\r\n?|\n/)
		.map((text, index) => ({ text, label: `${label}, line ${index + 1}` }))
		.filter(({ text }) => !/^([\s,;|:"-]*|```\w*)$/.test(text));
}

export function readAlertList(
	value: unknown,
	label: string,
	settings: ListSettings,
): ListedAlert[] {
	const { checks, decimalMark, refusesDoubts } = settings;
	const given = unpacked(value, label);
	const isTexts =
		Array.isArray(given) && given.every((each) => typeof each === 'string' || isBlank(each));
	const list = isTexts ? given.join('\n') : given;
	const columns = columnsWith(settings.columns);
	const table = readTable(withClearSeparators(list), label, Object.values(columns), (row) =>
		isAlert(row, columns),
	);
	const { headers, grid } = table;
	// A single cell, such as "Price", is a title.
	const hasHeader = headers.filter(Boolean).length > 1;
	if (!hasHeader && grid.hasNames && grid.rows[0].cells.length !== 1) {
		refuseMissing(table, columns.asset);
	}
	const drafts = (
		hasHeader
			? draftsOfTable(table, columns, Object.keys(settings.columns), checks)
			: draftsOfLines(linesOf(list, table))
	).map(sortedOut);
	if (drafts.length === 0) refuse(label, 'has no alerts', undefined, HOW_TO_WRITE);
	if (drafts.length > MAX_ALERTS) {
		const problem = `has more than ${MAX_ALERTS.toLocaleString('en')} alerts`;
		refuse(label, problem, undefined, 'Split it into several lists.');
	}

	const numbers = drafts.flatMap(({ label: row, cells }) =>
		ALERT_TYPES.map(({ numberKey }) => ({ label: row, value: cells[numberKey] })),
	);
	const style = {
		chosenMark: decimalMark,
		shownMark: decimalMark ?? decimalMarkOf(numbers, () => []),
		hasSemicolons: hasHeader
			? grid.separator === ';'
			: typeof list === 'string' && /;.*\d/.test(list),
		checks,
		refusesDoubts,
	};
	return drafts.map((draft) => ({
		label: draft.label,
		number: draft.number,
		...withWarnings(style, (reading) => alertOfDraft(draft, reading)),
	}));
}
