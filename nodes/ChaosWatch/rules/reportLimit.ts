// All that the operation Limit outputs: crossings, and alerts on the watch itself.
import { joined } from '../../shared/alerts/wording';
import { Alerts } from './alerts';
import { gapsAfter } from './gaps';
import { crossingsIn } from './limit';
import type { Memory } from './memory';
import type { LimitRules, Report, Run } from './rules';
import type { Observation } from './observation';
import { figureAndLimit, firstOf, nameOf, rowsInWords } from './wording';

/** One bad answer is common. */
const PATIENCE = { runs: 2, ms: 0 };

/** A row that was within the limit is forgotten once it has been missing for this long. */
const FORGET_MS = 30 * 24 * 60 * 60 * 1000;

export function reportLimit(
	observed: Observation,
	rules: LimitRules,
	memory: Memory,
	run: Run,
): Report {
	const judged = crossingsIn(observed, rules);
	const { crossings, rows, clearedByLimitChange } = judged;
	const { gaps, lines, linesToTell, ended } = gapsAfter(
		memory.gaps,
		judged,
		observed,
		PATIENCE,
		run.now,
	);
	for (const [key, { since }] of observed.failure ? [] : gaps) {
		const known = rows.get(key);
		if (!known || known.crossed || observed.rows.has(key) || run.now - since < FORGET_MS) continue;
		rows.delete(key);
		gaps.delete(key);
	}

	function standingOf(key: string): string {
		const row = observed.rows.get(key);
		if (!row?.figure) return '';
		const [value, limit] = figureAndLimit(row.figure, rules.limitAt(row.source.index));
		const open =
			rows.get(key)?.crossed && `The warning about being ${rules.condition} ${limit} still stands.`;
		return joined(': ', nameOf(observed.shown(row.names)), joined('. ', value, open));
	}

	const alerts = new Alerts(rules, run, memory.basis);
	const news = crossings.map((each) => alerts.ofCrossing(each, observed.shown, observed.notices));
	const alerted = new Set(crossings.map(({ key }) => key));
	const untold = ended.filter((id) =>
		observed.rows.has(id) ? !alerted.has(id) : alerted.size === 0,
	);
	if (untold.length > 0) {
		const stillUnread =
			linesToTell.length === 0 && lines.length > 0 ? ['Still unread:', ...lines] : [];
		news.push(alerts.ofReadable([...firstOf(untold, standingOf).filter(Boolean), ...stillUnread]));
	}
	if (linesToTell.length > 0) news.push(alerts.ofUnreadable(linesToTell));
	const stillCrossed = [...rows].filter(
		([key, { crossed }]) => crossed && !alerted.has(key),
	).length;
	const remarks = [
		stillCrossed > 0 && `Already reported, and not back yet: ${rowsInWords(stillCrossed)}.`,
		clearedByLimitChange > 0 &&
			`The limit has moved past ${rowsInWords(clearedByLimitChange)}. That is no recovery, so none is reported.`,
		lines.length > 0 && ['Could not be read:', ...lines].join('\n'),
	].filter((remark) => remark !== false);
	return { news, remarks, kept: { rows, gaps } };
}
