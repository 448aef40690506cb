// Holds every row against the limits, and keeps what the next run must know of it.
import { exactly } from '../../../shared/input/figure';
import type { Known } from '../memory';
import { fieldOf } from '../rows/columnPath';
import { roleOf } from '../rows/columns';
import { NO_SOURCE } from '../rows/input';
import { lostNames } from '../rows/lookalikes';
import type { Observation } from '../rows/observation';
import type { Row } from '../rows/reading';
import type { LimitRules, Unread } from '../rules';
import { verdictOn, type LimitNews } from './warning';

export interface Judged {
	news: Map<string, LimitNews>;
	rows: Map<string, Known>;
	unread: Map<string, Unread>;
	/** Today's rows, and those whose absence is their value. */
	read: Map<string, Row>;
	/** Rows that are within the limit only because it was moved. */
	clearedByLimitChange: number;
	/** A number whose readings lie on both sides of a limit. */
	unclear?: string;
}

export interface Moment {
	now: number;
	isReminderDue(toldAt?: number): boolean;
	/** Whether the reader was told that the row cannot be read. */
	wasUnreadable(key: string): boolean;
}

/** A coin that has left a wallet which was read is at 0, as far as bad news goes. */
function withRowsThatLeft(observed: Observation, rules: LimitRules): Map<string, Row> {
	// A row that one of today's may be has not left.
	const mayEnd =
		rules.noneValues?.includesMissing &&
		![...observed.rows].some(
			([key, row]) =>
				row.lookalikeOf !== undefined ||
				observed.unplaced.has(key) ||
				observed.known.get(key)?.isUnplaced,
		);
	const left = [...observed.known].flatMap(([key, known]): Array<[string, Row]> => {
		if (observed.rows.has(key) || !observed.isGone(known)) return [];
		const { names, walletId, lookalikeOf } = known;
		const row = { names, walletId, lookalikeOf, source: NO_SOURCE, hasLeft: true };
		if (mayEnd) return [[key, { ...row, isNone: true }]];
		const isHeld = names.isDebt === false && /^(quantity|valueUsd)$/.test(rules.valueColumn);
		return isHeld && rules.fixedLevels ? [[key, { ...row, figure: exactly(0) }]] : [];
	});
	return left.length > 0 ? new Map([...observed.rows, ...left]) : observed.rows;
}

/** Once every row that an unplaced one may have been is back, each of them speaks for itself. */
function forgetUnplaced({ rows, read }: Judged, { isPartial, failure }: Observation): void {
	const missing = [...rows].filter(([key]) => !read.has(key));
	if (isPartial || failure || missing.some(([, { isUnplaced }]) => !isUnplaced)) return;
	for (const [key] of missing) rows.delete(key);
}

export function judgeRows(observed: Observation, rules: LimitRules, moment: Moment): Judged {
	const isRatio = roleOf(fieldOf(rules.valueColumn)) === 'healthFactor';
	const judged: Judged = {
		news: new Map(),
		rows: new Map(observed.known),
		unread: new Map(),
		read: withRowsThatLeft(observed, rules),
		clearedByLimitChange: 0,
	};
	for (const [key, row] of judged.read) {
		const { walletId, lookalikeOf, figure, hasLeft } = row;
		const known = observed.known.get(key) ?? { names: row.names };
		const lost = known.crossed && !rules.keyColumns && !hasLeft ? lostNames(known, row) : {};
		const isSameRow = Object.keys(lost).length === 0;
		const names = isSameRow ? row.names : { ...row.names, ...lost };
		const { last, crossed, news, whyUnread, isUnclear, isClearedByLimitChange } = verdictOn(
			{
				key,
				row,
				known,
				isSameRow,
				isRatio,
				wasUnreadable: moment.wasUnreadable(key),
				isReminderDue: moment.isReminderDue(known.crossed?.toldAt),
				now: moment.now,
			},
			rules,
		);
		if (news) judged.news.set(key, news);
		if (whyUnread !== undefined) judged.unread.set(key, { names, why: whyUnread });
		if (isUnclear) judged.unclear ??= String(row.written);
		if (isClearedByLimitChange) judged.clearedByLimitChange++;

		const isPercent = known.isPercent ?? (figure && figure.unit === '%');
		const isUnplaced = known.isUnplaced ?? (observed.unplaced.has(key) || undefined);
		if (!crossed && (lookalikeOf !== undefined || (hasLeft && row.isNone))) judged.rows.delete(key);
		else
			judged.rows.set(key, { names, walletId, lookalikeOf, isUnplaced, isPercent, last, crossed });
	}
	forgetUnplaced(judged, observed);
	return judged;
}
