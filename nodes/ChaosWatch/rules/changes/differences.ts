// The rows that differ from what was last reported.
import { detailText } from '../../../shared/alerts/wording';
import { signOf } from '../../../shared/digits';
import { isRounded, type Figure } from '../../../shared/input/figure';
import { isAbsent } from '../../../shared/input/table';
import { tidy } from '../../../shared/input/tidy';
import { isRecordOrList } from '../../../shared/json';
import { hideSureSecrets } from '../../../shared/secrets/hideSecrets';
import type { Known, Reported, ReportedFigure, ReportedSum } from '../memory';
import { comparable } from '../rows/naming';
import type { Observation } from '../rows/observation';
import type { Row } from '../rows/reading';
import type { Value } from '../rows/values';
import { lengthOf, withoutNoise, type ChangesRules, type Distance, type Unread } from '../rules';
import { whyUnreadable } from '../wording';

export interface Change {
	/** None for a row that is new. */
	known?: Known;
	/** None for a row that is no longer listed. */
	row?: Row;
	after?: Reported;
}

export interface Changes {
	changes: Change[];
	rows: Map<string, Known>;
	read: Map<string, Row>;
	unread: Map<string, Unread>;
	/** How many rows got their baseline. */
	started: number;
}

interface Context {
	now: number;
	/** The column holds text. */
	isText: boolean;
	/** Whether a row that is not known was there before, unseen, and so is not new. */
	isStarting(key: string, walletId?: string): boolean;
}

export function textOf({ written }: Value): string | undefined {
	if (isRecordOrList(written) || isAbsent(written)) return undefined;
	return tidy(String(detailText(written)));
}

function storable(figure: Figure): ReportedFigure {
	const end = (value: number) => (Number.isFinite(value) ? value : null);
	return {
		value: figure.value,
		range: isRounded(figure) ? [end(figure.low), end(figure.high)] : undefined,
		unit: signOf(figure.unit),
	};
}

/** Undefined for a value that cannot be read. */
function reportedOf(row: Row, column: string, { now: at, isText }: Context): Reported | undefined {
	const { figure } = row;
	if (!figure || !Number.isFinite(figure.value)) {
		const text = isText ? textOf(row) : undefined;
		return text === undefined
			? undefined
			: { value: String(hideSureSecrets({ [column]: text })[column]), at };
	}
	const parts = row.parts?.flatMap((part) => (part.figure ? storable(part.figure) : []));
	const { value, range, unit } = storable(figure);
	return { value, range, unit, parts: parts?.sort((a, b) => b.value - a.value), at };
}

function figuresDiffer(before: ReportedFigure, after: ReportedFigure, minimum?: Distance): boolean {
	if (before.value === after.value) return false;
	const endsOf = ({ value, range }: ReportedFigure) =>
		range ? [range[0] ?? -Infinity, range[1] ?? Infinity] : [value, value];
	const [[low, high], [newLow, newHigh]] = [endsOf(before), endsOf(after)];
	const [from, to] = [Math.max(low, newLow), Math.min(high, newHigh)].map(withoutNoise);
	// "$7.5K" and 7,512 may be one number. Ranges that only touch, as of 7.5K and 7.6K, are two.
	if (from < to || (from === to && !(before.range && after.range))) return false;
	const least = lengthOf(minimum, before.value);
	return after.value > before.value
		? withoutNoise(after.value) >= withoutNoise(before.value + least)
		: withoutNoise(after.value + least) <= withoutNoise(before.value);
}

export const figureIn = (reported?: Reported): ReportedSum | undefined =>
	reported && typeof reported.value === 'number' ? (reported as ReportedSum) : undefined;

/** Each part counts by itself, so that a stranger's token of the same name cannot hide a fall. */
function differs(before: Reported, after: Reported, { minimumChange }: ChangesRules): boolean {
	const [old, today] = [figureIn(before), figureIn(after)];
	// The prefix keeps "false" apart from no text, which a name would be taken for.
	if (!old || !today)
		return (
			comparable(`=${before.value}`, false, true) !== comparable(`=${after.value}`, false, true)
		);
	if (!old.parts && !today.parts) return figuresDiffer(old, today, minimumChange);
	const [oldParts, parts] = [old.parts ?? [old], today.parts ?? [today]];
	return (
		oldParts.length !== parts.length ||
		parts.some((part, index) => figuresDiffer(oldParts[index], part, minimumChange))
	);
}

export function changesIn(observed: Observation, rules: ChangesRules, context: Context): Changes {
	const { rows: read } = observed;
	const result: Changes = { changes: [], rows: new Map(), read, unread: new Map(), started: 0 };
	for (const [key, row] of read) {
		const { names, walletId } = row;
		const known = observed.known.get(key);
		if (row.isNone) {
			if (known?.reported) result.changes.push({ known });
			continue;
		}
		const starts = known ? !known.reported : context.isStarting(key, walletId);
		const after = reportedOf(row, rules.valueColumn, context);
		let reported = known?.reported;
		if (!after) result.unread.set(key, { names, why: whyUnreadable(row) });
		else if (!reported || differs(reported, after, rules)) {
			reported = after;
			if (!starts) result.changes.push({ known, row, after });
			else if (!known) result.started++;
		}
		if (reported || starts) result.rows.set(key, { names, walletId, reported });
	}
	for (const [key, known] of observed.known) {
		if (read.has(key)) continue;
		if (observed.isGone(known)) result.changes.push({ known });
		else result.rows.set(key, known);
	}
	return result;
}
