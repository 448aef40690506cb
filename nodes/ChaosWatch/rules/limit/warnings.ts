// What there is to say of each row: that it crossed a limit, got worse, eased, is back or is still past it.
import { SEVERITIES } from '../../../shared/alerts/severity';
import { exactly, type Figure } from '../../../shared/input/figure';
import type { Crossed, Known, Level } from '../memory';
import { fieldOf } from '../rows/columnPath';
import { roleOf } from '../rows/columns';
import { NO_SOURCE } from '../rows/input';
import { lostNames } from '../rows/lookalikes';
import type { Observation } from '../rows/observation';
import type { Row } from '../rows/reading';
import type { LimitRules } from '../rules';
import { whyUnclear, whyUnreadable, type Unread } from '../wording';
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
	isPast: boolean;
	/** The warning as it stands now, or as it ended. */
	warning: Crossed;
	/** The level of the warning that was open. */
	earlier?: Level;
	/** What the reader last heard, or else the value of the run before. */
	before?: number;
	/** For a number that can be read in another way. */
	doubt?: string;
}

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

/** Release 0.3.0 kept only the limit. */
export const levelOf = (open: Crossed, { condition, severity }: LimitRules): Level => ({
	side: open.side ?? (condition === 'above' ? 'above' : 'below'),
	limit: open.limit,
	severity: open.severity ?? severity,
	isFurther: open.isFurther,
	unit: open.unit,
});

/** JSON has no infinity. */
const storable = (figure?: Figure) => (Number.isFinite(figure?.value) ? figure?.value : undefined);

/** A coin that has left a wallet which was read is at 0, as far as bad news goes. */
function withRowsThatLeft(observed: Observation, rules: LimitRules): Map<string, Row> {
	const left = [...observed.known].flatMap(([key, known]): Array<[string, Row]> => {
		if (observed.rows.has(key) || !observed.isGone(known)) return [];
		const { names, walletId, lookalikeOf } = known;
		const row = { names, walletId, lookalikeOf, source: NO_SOURCE, hasLeft: true };
		if (rules.noneValues?.includesMissing) return [[key, { ...row, isNone: true }]];
		const isHeld = names.isDebt === false && /^(quantity|valueUsd)$/.test(rules.valueColumn);
		return isHeld && rules.fixedLevels ? [[key, { ...row, figure: exactly(0) }]] : [];
	});
	return left.length > 0 ? new Map([...observed.rows, ...left]) : observed.rows;
}

const isGood = ({ step }: Standing) =>
	step === 'eased' || step === 'recovered' || step === 'cleared';

export function judgeRows(observed: Observation, rules: LimitRules, moment: Moment): Judged {
	const { margin, needsEveryReading } = rules;
	const isRatio = roleOf(fieldOf(rules.valueColumn)) === 'healthFactor';
	const read = withRowsThatLeft(observed, rules);
	const judged: Judged = {
		news: new Map(),
		rows: new Map(observed.known),
		unread: new Map(),
		read,
		clearedByLimitChange: 0,
	};

	/** Whether the reader must hear of an open warning again, though nothing has changed. */
	function repeatOf(key: string, row: Row, known: Known, isPast: boolean) {
		const hasJustLeft = row.hasLeft && known.last !== 0;
		if (isPast && (known.crossed?.maySeemBetter || hasJustLeft)) return 'crossed';
		const isBackInView =
			rules.writesForPhone && moment.wasUnreadable(key) && !judged.unread.has(key);
		return isBackInView || moment.isReminderDue(known.crossed?.toldAt) ? 'reminder' : undefined;
	}

	/** Why the row counts as unread, even if it has bad news. */
	function doubtAbout(row: Row, readings: RowReadings, standing: Standing, usual: Standing) {
		if (row.hasLeft) return standing.past ? undefined : 'no longer listed';
		if (!readings.isWhole || standing.isUnclear) return whyUnreadable(row);
		const isAsUsual = usual.step === standing.step && usual.level?.limit === standing.level?.limit;
		return isAsUsual ? undefined : whyUnclear(row, readings.all);
	}

	function warningAfter(key: string, row: Row, known: Known, isSure: boolean) {
		const { names } = row;
		const open = known.crossed;
		const levels = rules.levelsAt(row.source.index);
		const readings = readingsOf(row, { known, level: levels[0], isRatio, needsEveryReading });
		const earlier = open && levelOf(open, rules);
		let standing = standingOf(readings, levels, margin, earlier);
		const hasOneReading = readings.all.length === readings.usual.length;
		const judgedBy = (figures: Figure[]) =>
			hasOneReading
				? standing
				: standingOf({ likely: figures, all: figures }, levels, margin, earlier);
		const doubt = doubtAbout(row, readings, standing, judgedBy(readings.usual));
		if (
			!hasOneReading &&
			judgedBy(readings.all).past?.level !== judgedBy(readings.usual).past?.level
		)
			judged.unclear ??= String(row.written);
		const isWithheld = isGood(standing) && (!isSure || !readings.isWhole || row.hasLeft);
		if (isWithheld) standing = { ...standing, step: 'same', level: earlier };
		const why = doubt ?? (isWithheld ? 'missing' : undefined);
		if (why !== undefined) judged.unread.set(key, { names: isSure ? names : known.names, why });

		const { past } = standing;
		const figure = past?.figure ?? readings.best[0];
		const last = row.hasLeft && !past ? known.last : storable(figure);
		if (standing.step === 'cleared') judged.clearedByLimitChange++;
		if (standing.step === 'cleared' || !standing.level) return { last };
		const isRepeatable = why === undefined || past !== undefined;
		const repeat = isRepeatable ? repeatOf(key, row, known, past !== undefined) : undefined;
		const step = standing.step === 'same' ? repeat : standing.step;
		if (!step) return { last, crossed: open };

		const level = standing.step === 'same' ? (past?.level ?? standing.level) : standing.level;
		const had = open?.severities ?? [earlier?.severity];
		const warning: Crossed = {
			...standing.level,
			key: open?.key ?? key,
			since: open ? open.since : moment.now,
			toldAt: moment.now,
			toldValue: storable(figure),
			severities: SEVERITIES.filter((each) => each === level.severity || had.includes(each)),
		};
		judged.news.set(key, {
			step,
			row,
			figure,
			level,
			isPast: past?.level === level,
			warning,
			earlier,
			before: open?.toldValue ?? known.last,
			doubt: readings.usual.includes(figure) ? undefined : whyUnclear(row, readings.all),
		});
		return { last, crossed: step === 'recovered' ? undefined : warning };
	}

	for (const [key, row] of read) {
		const { walletId, lookalikeOf, figure, parts } = row;
		const known = observed.known.get(key) ?? { names: row.names };
		const open = known.crossed;
		const lost = open && !rules.keyColumns && !row.hasLeft ? lostNames(known, row) : {};
		const isSure = Object.keys(lost).length === 0;
		let state: Pick<Known, 'last' | 'crossed'> = { last: known.last, crossed: open };
		if (row.isNone && isSure) {
			state = {};
			const before = known.last;
			if (open) {
				const level = levelOf(open, rules);
				judged.news.set(key, {
					step: 'recovered',
					row,
					level,
					isPast: false,
					warning: open,
					before,
				});
			}
		} else if (figure ?? parts?.some((part) => part.figure)) {
			state = warningAfter(key, row, known, isSure);
		} else judged.unread.set(key, { names: row.names, why: whyUnreadable(row) });

		const names = isSure ? row.names : { ...row.names, ...lost };
		const isPercent = known.isPercent ?? (figure && figure.unit === '%');
		const isUnplaced = known.isUnplaced ?? (observed.unplaced.has(key) || undefined);
		const isForgotten =
			!state.crossed && (lookalikeOf !== undefined || (row.hasLeft && row.isNone));
		if (isForgotten) judged.rows.delete(key);
		else judged.rows.set(key, { names, walletId, lookalikeOf, isUnplaced, isPercent, ...state });
	}
	// Once every row that it may have been is back, each of them speaks for itself.
	const missing = [...judged.rows].filter(([key]) => !read.has(key));
	if (
		read.size > 0 &&
		missing.every(([, { isUnplaced }]) => isUnplaced) &&
		!observed.isPartial &&
		!observed.failure
	)
		for (const [key] of missing) judged.rows.delete(key);
	return judged;
}
