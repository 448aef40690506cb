// One row's warning: that it begins, gets worse, eases, ends or is repeated.
import { SEVERITIES } from '../../../shared/alerts/severity';
import type { Figure } from '../../../shared/input/figure';
import type { Crossed, Known, Level } from '../memory';
import type { Row } from '../rows/reading';
import type { LimitRules } from '../rules';
import { whyUnclear, whyUnreadable } from '../wording';
import { standingOf, type Standing } from './levels';
import { readingsOf, type RowReadings } from './readings';

export interface LimitNews {
	step: 'crossed' | 'worsened' | 'eased' | 'recovered' | 'reminder';
	row: Row;
	/** None if the row has nothing to watch any more. */
	figure?: Figure;
	/** That of the warning, or of the one that ends. */
	level: Level;
	/** The value is past that level, and not only within its margin. */
	isPast?: boolean;
	/** The warning as it stands now, or as it ended. */
	warning: Crossed;
	/** The level of the warning that was open. */
	earlier?: Level;
	/** What the reader last heard, or else the value of the run before. */
	before?: number;
	/** For a number that was not read in the usual way. */
	doubt?: string;
}

export interface Case {
	key: string;
	row: Row;
	known: Known;
	/** It has all the names that the row of the open warning had. */
	isSameRow: boolean;
	/** The column is of ratios, as a health factor is. */
	isRatio: boolean;
	/** The reader was told that the row cannot be read. */
	wasUnreadable: boolean;
	isReminderDue: boolean;
	now: number;
}

export interface Verdict extends Pick<Known, 'last' | 'crossed'> {
	news?: LimitNews;
	/** Why the row counts as unread. It may have bad news all the same. */
	whyUnread?: string;
	isClearedByLimitChange?: boolean;
	/** Its readings lie on both sides of a limit. */
	isUnclear?: boolean;
}

/** Release 0.3.0 kept only the limit. */
export const levelOf = (open: Crossed, { condition, severity }: LimitRules): Level => ({
	side: open.side ?? (condition === 'above' ? 'above' : 'below'),
	limit: open.limit,
	severity: open.severity ?? severity,
	isFurther: open.isFurther,
	unit: open.unit,
});

/** JSON has no infinity. */
const storable = ({ value }: Figure) => (Number.isFinite(value) ? value : undefined);

const isGoodNews = ({ step }: Standing) =>
	step === 'eased' || step === 'recovered' || step === 'cleared';

function doubtAbout(row: Row, readings: RowReadings, standing: Standing, usual: Standing) {
	if (row.hasLeft) return standing.past ? undefined : 'no longer listed';
	if (!readings.isWhole || standing.isUnclear) return whyUnreadable(row);
	const isAsUsual = usual.step === standing.step && usual.level?.limit === standing.level?.limit;
	return isAsUsual ? undefined : whyUnclear(row, readings.all);
}

/** How the row stands, with any good news withheld that is not sure. */
function provenStandingOf({ row, known, isSameRow, isRatio }: Case, rules: LimitRules) {
	const { margin, needsEveryReading } = rules;
	const levels = rules.levelsAt(row.source.index);
	const earlier = known.crossed && levelOf(known.crossed, rules);
	const readings = readingsOf(row, { known, level: levels[0], isRatio, needsEveryReading });
	const found = standingOf(readings, levels, margin, earlier);
	const hasOtherReadings = readings.all.length > readings.usual.length;
	const [usual, worst] = [readings.usual, readings.all].map((figures) =>
		hasOtherReadings
			? standingOf({ likely: figures, all: figures }, levels, margin, earlier)
			: found,
	);
	const isWithheld = isGoodNews(found) && (!isSameRow || !readings.isWhole || row.hasLeft);
	const standing: Standing = isWithheld ? { ...found, step: 'same', level: earlier } : found;
	const whyUnread = doubtAbout(row, readings, found, usual) ?? (isWithheld ? 'missing' : undefined);
	const isUnclear = usual.past?.level !== worst.past?.level;
	return { standing, readings, earlier, whyUnread, isUnclear };
}

/** Whether the reader must hear of an open warning again, though it has not changed. */
function repeatOf(about: Case, isPast: boolean, isRead: boolean, rules: LimitRules) {
	const { row, known, wasUnreadable, isReminderDue } = about;
	const hasJustLeft = row.hasLeft && known.last !== 0;
	if (isPast && (known.crossed?.maySeemBetter || hasJustLeft)) return 'crossed';
	const isBackInView = rules.writesForPhone && wasUnreadable && isRead;
	return isBackInView || (isReminderDue && (isPast || isRead)) ? 'reminder' : undefined;
}

function verdictOnNumber(about: Case, rules: LimitRules): Verdict {
	const { key, row, known, now } = about;
	const open = known.crossed;
	const { standing, readings, earlier, whyUnread, isUnclear } = provenStandingOf(about, rules);
	const { past } = standing;
	const figure = past?.figure ?? readings.best[0];
	const last = row.hasLeft && !past ? known.last : storable(figure);
	const verdict: Verdict = { last, whyUnread, isUnclear };
	if (standing.step === 'cleared') return { ...verdict, isClearedByLimitChange: true };
	if (!standing.level) return verdict;
	const step =
		standing.step === 'same'
			? repeatOf(about, past !== undefined, whyUnread === undefined, rules)
			: standing.step;
	if (!step) return { ...verdict, crossed: open };

	// A reminder keeps its level within the margin. A fresh warning names a limit that the value is past.
	const held = rules
		.levelsAt(row.source.index)
		.find(({ limit }) => limit === standing.level?.limit);
	const level = (step === 'crossed' ? past?.level : (held ?? past?.level)) ?? standing.level;
	const had = open?.severities ?? [earlier?.severity];
	const warning: Crossed = {
		...level,
		key: open?.key ?? key,
		since: open ? open.since : now,
		toldAt: now,
		toldValue: storable(figure),
		severities: SEVERITIES.filter((each) => each === level.severity || had.includes(each)),
	};
	const news: LimitNews = {
		step,
		row,
		figure,
		level,
		isPast: past?.level === level,
		warning,
		earlier,
		before: open?.toldValue ?? known.last,
		doubt: readings.usual.includes(figure) ? undefined : whyUnclear(row, readings.all),
	};
	return { ...verdict, news, crossed: step === 'recovered' ? undefined : warning };
}

export function verdictOn(about: Case, rules: LimitRules): Verdict {
	const { row, known, isSameRow } = about;
	const { last, crossed } = known;
	if (row.figure ?? row.parts?.some(({ figure }) => figure)) return verdictOnNumber(about, rules);
	if (!row.isNone || !isSameRow) return { last, crossed, whyUnread: whyUnreadable(row) };
	if (!crossed) return {};
	const level = levelOf(crossed, rules);
	return { news: { step: 'recovered', row, level, warning: crossed, before: last } };
}
