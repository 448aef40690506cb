// The rows that differ from what was last reported.
import { isRounded, type Figure } from '../../shared/input/figure';
import type { ChangeItem } from '../../shared/message/read/changes';
import { hideSureSecrets } from '../../shared/secrets/hideSecrets';
import type { Known, Reported } from './memory';
import { lengthOf, withoutNoise, type ChangesRules, type News } from './rules';
import { whyUnreadable, type Observation, type Unread } from './observation';

export interface Changes {
	news: News[];
	rows: Map<string, Known>;
	unread: Map<string, Unread>;
	/** How many rows got their baseline. */
	started: number;
}

interface Context {
	now: number;
	/** When the rows were last looked at. */
	checkedAt: number;
	/** Whether a row that is not known was there before, unread, and so is not new. */
	isStarting(key: string, walletId?: string): boolean;
}

function reportedOf(figure: Figure, at: number): Reported {
	const end = (value: number) => (Number.isFinite(value) ? value : null);
	const unit = /^[$€£¥%]$/.test(figure.unit ?? '') ? figure.unit : undefined;
	return {
		value: figure.value,
		range: isRounded(figure) ? [end(figure.low), end(figure.high)] : undefined,
		unit,
		at,
	};
}

function differs(
	{ value, range }: Reported,
	figure: Figure,
	{ minimumChange }: ChangesRules,
): boolean {
	if (value === figure.value) return false;
	const [low, high] = range ? [range[0] ?? -Infinity, range[1] ?? Infinity] : [value, value];
	const from = withoutNoise(Math.max(low, figure.low));
	const to = withoutNoise(Math.min(high, figure.high));
	// "$7.5K" and 7,512 may be one number. Ranges that only touch, as of 7.5K and 7.6K, are two.
	if (from < to || (from === to && !(range && isRounded(figure)))) return false;
	const least = lengthOf(minimumChange, value);
	return figure.value > value
		? withoutNoise(figure.value) >= withoutNoise(value + least)
		: withoutNoise(figure.value + least) <= withoutNoise(value);
}

function changeOf(
	before: Reported | undefined,
	after: Reported | undefined,
	since: number,
	valueColumn: string,
): ChangeItem {
	const both = before &&
		after && { rise: after.value - before.value, base: Math.abs(before.value) };
	return {
		change: both ? (both.rise > 0 ? 'up' : 'down') : after ? 'new' : 'unlisted',
		before: before?.value ?? null,
		after: after?.value ?? null,
		since: new Date(since).toISOString(),
		percent: both && both.base > 0 ? Number(((100 * both.rise) / both.base).toPrecision(10)) : null,
		valueColumn,
		unit: after?.unit ?? before?.unit ?? null,
		isRounded: Boolean(before?.range ?? after?.range),
		notices: [],
	};
}

export function changesIn(observed: Observation, rules: ChangesRules, context: Context): Changes {
	const { now, checkedAt, isStarting } = context;
	const changes: Changes = { news: [], rows: new Map(), unread: new Map(), started: 0 };
	function tell({ names }: Known, before?: Reported, after?: Reported, index?: number) {
		const change = changeOf(before, after, before?.at ?? checkedAt, rules.valueColumn);
		changes.news.push({ json: { ...hideSureSecrets(observed.shown(names)), ...change }, index });
	}
	for (const [key, row] of observed.rows) {
		const { names, walletId, figure, source } = row;
		const known = observed.known.get(key);
		const starts = known ? !known.reported : isStarting(key, walletId);
		let reported = known?.reported;
		if (!figure || !Number.isFinite(figure.value))
			changes.unread.set(key, { names, why: whyUnreadable(row) });
		else if (!reported || differs(reported, figure, rules)) {
			reported = reportedOf(figure, now);
			if (!starts) tell(row, known?.reported, reported, source.index);
			else if (!known) changes.started++;
		}
		if (reported || starts) changes.rows.set(key, { names, walletId, reported });
	}
	for (const [key, known] of observed.known) {
		if (observed.rows.has(key)) continue;
		if (observed.isGone(known)) tell(known, known.reported);
		else changes.rows.set(key, known);
	}
	return changes;
}
