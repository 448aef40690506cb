// The item that Changes outputs for a row.
import { joined } from '../../../shared/alerts/wording';
import type { ChangeExtras, ChangeItem } from '../../../shared/message/read/changes';
import { hideSureSecrets } from '../../../shared/secrets/hideSecrets';
import type { Reported } from '../memory';
import { capitalized, columnInWords } from '../rows/columnPath';
import { cellIn } from '../rows/columns';
import { differingNames } from '../rows/lookalikes';
import type { Observation } from '../rows/observation';
import { shownColumnsOf, type Detail } from '../rows/shownColumns';
import { nearestTo } from '../rows/values';
import type { ChangesRules, News, TimedRun } from '../rules';
import { valueInWords, whyUnclear } from '../wording';
import { figureIn, type Change } from './differences';

function kindOf(before?: Reported, after?: Reported): ChangeItem['change'] {
	if (!before || !after) return after ? 'new' : 'unlisted';
	if (!figureIn(before) || !figureIn(after) || before.value === after.value) return 'changed';
	return after.value > before.value ? 'up' : 'down';
}

/** What makes the change less sure than it looks. */
function doubtsAbout({ known, row }: Change, rules: ChangesRules): Detail[] {
	if (!known || !row) return [];
	const renamed = (rules.keyColumns ? [] : differingNames(known, row)).map((header) => ({
		label: capitalized(columnInWords(header).words),
		value: joined(' ', cellIn(row.source, header), `(was ${known.names[header] ?? 'empty'})`),
	}));
	const readings = row.figure ? [row.figure, ...(row.others ?? [])] : [];
	const isOtherNearer =
		readings.length > 1 &&
		!row.isTotal &&
		nearestTo(figureIn(known.reported)?.value, readings) !== row.figure;
	if (!isOtherNearer) return renamed;
	return [...renamed, { label: 'Unclear', value: `the source ${whyUnclear(row, readings)}` }];
}

function extrasOf(change: Change, rules: ChangesRules): ChangeExtras {
	const { row } = change;
	return {
		valueName: capitalized(valueInWords(rules).words),
		watchLabel: rules.labelAt?.(row?.source.index) ?? null,
		details: [...(row ? shownColumnsOf(row, rules) : []), ...doubtsAbout(change, rules)],
		severity: rules.severity ?? null,
	};
}

export function itemOfChange(
	change: Change,
	rules: ChangesRules,
	{ shown }: Observation,
	{ checkedAt, notices }: Pick<TimedRun, 'checkedAt'> & { notices: string[] },
): News {
	const { known, row, after } = change;
	const before = known?.reported;
	const [old, today] = [figureIn(before), figureIn(after)];
	const rise = old?.value && today ? (today.value - old.value) / Math.abs(old.value) : undefined;
	const partsOf = (figure: typeof old) =>
		figure ? (figure.parts ?? [figure]).map(({ value }) => value) : [];
	const ofColumn = rules.writesForPhone ? valueInWords(rules).unit : undefined;
	const item: ChangeItem = {
		change: kindOf(before, after),
		before: before?.value ?? null,
		after: after?.value ?? null,
		since: new Date(before?.at ?? checkedAt).toISOString(),
		percent: rise === undefined ? null : Number((100 * rise).toPrecision(10)),
		valueColumn: rules.valueColumn,
		unit: today?.unit ?? old?.unit ?? ofColumn ?? null,
		isRounded: Boolean(old?.range ?? today?.range),
		notices,
		...((old?.parts ?? today?.parts) && {
			parts: { before: partsOf(old), after: partsOf(today) },
		}),
	};
	const names = hideSureSecrets(shown(row?.names ?? known?.names ?? {}));
	const extras = rules.writesForPhone && extrasOf(change, rules);
	return { json: { ...names, ...item, ...extras }, index: row?.source.index };
}
