// All that the operation Limit outputs: news of the rows, and alerts on the watch itself.
import { gapLines, gapsAfter, NO_PATIENCE } from '../gaps';
import type { Gap, Memory } from '../memory';
import type { Observation } from '../rows/observation';
import type { LimitRules, Report, TimedRun } from '../rules';
import { firstOf, rowsInWords } from '../wording';
import { Alerts } from './alerts';
import { judgeRows, type Judged } from './judgeRows';
import { isBeyond } from './levels';
import { levelOf } from './warning';

/** One bad answer is common. */
const PATIENCE = { runs: 2, ms: 0 };

/** A row that was within the limit is forgotten once it has been missing for this long. */
const FORGET_MS = 30 * 24 * 60 * 60 * 1000;

/** A run that comes a moment early must not put the reminder off until the next one. */
function reminderClock({ remindMs }: LimitRules, { now, checkedAt }: TimedRun) {
	if (remindMs === undefined) return () => false;
	const slack = Math.min((now - checkedAt) / 2, remindMs / 10);
	return (toldAt = 0) => now - toldAt >= remindMs - slack;
}

function forgetLongGone(
	{ rows }: Judged,
	gaps: Map<string, Gap>,
	observed: Observation,
	now: number,
) {
	for (const [key, { since }] of observed.failure ? [] : gaps) {
		const known = rows.get(key);
		if (!known || known.crossed || observed.rows.has(key) || now - since < FORGET_MS) continue;
		rows.delete(key);
		gaps.delete(key);
	}
}

/** A model may call one loan by two names, and better news of one is then taken for both. */
function markMissingWarnings({ rows, read, news }: Judged, rules: LimitRules): void {
	const told = [...news.values()];
	const hasRecovery = told.some(({ step }) => step === 'recovered');
	for (const [key, known] of told.length > 0 ? rows : []) {
		if (!known.crossed || read.has(key)) continue;
		const own = levelOf(known.crossed, rules);
		if (hasRecovery || (own.isFurther && told.some(({ level }) => isBeyond(own, level))))
			rows.set(key, { ...known, crossed: { ...known.crossed, maySeemBetter: true } });
	}
}

function remarksOn(
	{ rows, read, news, clearedByLimitChange, unclear }: Judged,
	lines: string[],
): string[] {
	const stillOpen = [...rows].filter(([key, { crossed }]) => crossed && !news.has(key)).length;
	const none = [...read.values()].filter(({ isNone }) => isNone).length;
	return [
		none > 0 && `Nothing to watch in ${rowsInWords(none)}, by 'Values That Mean None'.`,
		stillOpen > 0 && `Already reported, and not back yet: ${rowsInWords(stillOpen)}.`,
		clearedByLimitChange > 0 &&
			`The limit has moved past ${rowsInWords(clearedByLimitChange)}. That is no recovery, so none is reported.`,
		lines.length > 0 && ['Could not be read:', ...lines].join('\n'),
		unclear !== undefined &&
			`"${unclear}" can be read in two ways, on both sides of a limit. To settle it, ${unclear.includes('%') ? 'write the limit with a % sign, if percent is meant' : "set the option 'Decimal Mark'"}.`,
	].filter((remark) => remark !== false);
}

export function reportLimit(
	observed: Observation,
	rules: LimitRules,
	memory: Memory,
	run: TimedRun,
): Report {
	const { now } = run;
	const isReminderDue = reminderClock(rules, run);
	const wasUnreadable = (key: string) => memory.gaps.get(key)?.isTold === true;
	const judged = judgeRows(observed, rules, { now, isReminderDue, wasUnreadable });
	if (!observed.isPartial) markMissingWarnings(judged, rules);
	const patience = run.cannotWait ? NO_PATIENCE : PATIENCE;
	const timing = { now, patience, isReminderDue };
	const { gaps, unread, toTell, remindOf, ended } = gapsAfter(
		memory.gaps,
		judged,
		observed,
		timing,
	);
	forgetLongGone(judged, gaps, observed, now);

	const alerts = new Alerts(rules, run, memory.basis, observed);
	const linesOf = (ids: Iterable<string>) =>
		gapLines(
			[...ids].flatMap((id) =>
				alerts.words.ofUnread(unread.get(id), judged.rows.get(id), observed),
			),
			observed,
		);
	const lines = linesOf(unread.keys());
	const news = [
		...[...judged.news.values()].flatMap((each) => alerts.ofRow(each)),
		...observed.unwatched.flatMap((known) => alerts.ofUnwatched(known)),
	];
	const untold = ended.filter((id) =>
		judged.read.has(id) ? !judged.news.has(id) : judged.news.size === 0,
	);
	if (untold.length > 0) {
		const standings = firstOf(untold, (id) =>
			alerts.standingOf(judged.read.get(id), judged.rows.get(id)),
		);
		const stillUnread = toTell.length === 0 && lines.length > 0 ? ['Still unread:', ...lines] : [];
		news.push(alerts.ofReadable([...standings.filter(Boolean), ...stillUnread]));
	}
	if (toTell.length > 0) news.push(alerts.ofUnreadable(linesOf(toTell)));
	else if (remindOf !== undefined) news.push(alerts.ofUnreadable(lines, remindOf));
	return {
		news,
		remarks: remarksOn(judged, lines),
		kept: { rows: judged.rows, gaps },
		read: judged.read,
		unread,
		keyOfUnreadable: alerts.keyOf(null),
	};
}
