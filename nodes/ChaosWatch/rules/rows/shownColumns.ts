// The option Show Columns.
import { detailText } from '../../../shared/alerts/wording';
import { roundedAmounts } from '../../../shared/digits';
import { hasWordOf } from '../../../shared/input/columnMeanings';
import { hideSureSecrets } from '../../../shared/secrets/hideSecrets';
import { clipped } from '../../../shared/text';
import type { Rules } from '../rules';
import { capitalized, columnInWords } from './columnPath';
import { namesAThing } from './naming';
import type { Row } from './reading';

export type Detail = { label: string; value: string };

const LONGEST_VALUE = 1000;

/** As a program writes a fraction. A person's spelling, and whole numbers such as a year, stay. */
const LONG_FRACTION = /^-?\d+\.(\d{1,2}|\d{4,})(e[-+]?\d+)?$/;

export function shownColumnsOf({ source }: Row, { showColumns = [] }: Rules): Detail[] {
	return showColumns.flatMap((column) => {
		const header = source.layout.findNested(column);
		if (header === undefined) return [];
		const cell = hideSureSecrets({ [header]: source.cells[header] })[header];
		const text = detailText(cell);
		if (text === null) return [];
		const { words, unit } = columnInWords(column);
		const isNumber =
			LONG_FRACTION.test(text) ||
			(typeof cell === 'number' && !Number.isInteger(cell)) ||
			(unit !== undefined && /^-?\d+$/.test(text));
		const isAmount = isNumber && !hasWordOf('id', header) && !namesAThing(header);
		const value = isAmount ? roundedAmounts([Number(text)], unit)[0] : clipped(text, LONGEST_VALUE);
		return [{ label: capitalized(words), value }];
	});
}

/** A column that is not there stops nothing, as it only adds to a message. */
export function remarksOnShownColumns(
	rows: Map<string, Row>,
	{ showColumns = [] }: Rules,
): string[] {
	if (showColumns.length === 0 || rows.size === 0) return [];
	const layouts = [...new Set([...rows.values()].map(({ source }) => source.layout))];
	return showColumns
		.filter((column) => layouts.every((layout) => layout.findNested(column) === undefined))
		.map((column) => `'Show Columns': the rows have no column "${column}".`);
}
