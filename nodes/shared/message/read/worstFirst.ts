// The order of the alerts in one message. The last word on a problem must be the newest.
import { timeInProblemOf } from '../../alerts/normalize';
import { groupedBy } from '../../groupedBy';
import type { ReadAlert } from './alertItem';

const byTime = (alerts: ReadAlert[]): ReadAlert[] =>
	alerts.some((alert) => Number.isNaN(timeInProblemOf(alert)))
		? alerts
		: alerts.toSorted((a, b) => timeInProblemOf(a) - timeInProblemOf(b));

/**
 * Alerts with one known key stay together. A guessed one may be about any problem of its sender,
 * so that sender's alerts keep the order in which they came, and only move as a whole.
 * @param rankOf lower for a worse alert
 */
export function worstFirst(alerts: ReadAlert[], rankOf: (alert: ReadAlert) => number): ReadAlert[] {
	const places = new Map(alerts.map((alert, index) => [alert, index]));
	const problems = [
		...groupedBy(alerts, (alert) =>
			alert.keyGrade === 'known' ? `key ${alert.key}` : `alone ${places.get(alert)}`,
		).values(),
	];
	const unsure = new Set(
		alerts.filter(({ keyGrade }) => keyGrade === 'guessed').map(({ sender }) => sender),
	);
	const isUnsure = (problem: ReadAlert[]) => problem.some(({ sender }) => unsure.has(sender));
	const lastPlaceOf = (problem: ReadAlert[]) => places.get(problem[problem.length - 1]) ?? 0;
	const asTheyCame = problems.filter(isUnsure).sort((a, b) => lastPlaceOf(a) - lastPlaceOf(b));

	const worstOf = (ranks: number[]) => ranks.reduce((a, b) => Math.min(a, b), Infinity);
	// A problem that is still open counts for as bad as it has been.
	function rankOfProblem(problem: ReadAlert[]): number {
		const newest = problem[problem.length - 1];
		return newest.status === 'resolved' ? rankOf(newest) : worstOf(problem.map(rankOf));
	}
	return problems
		.flatMap((problem) => {
			if (!isUnsure(problem)) return [[problem]];
			return problem === asTheyCame[0] ? [asTheyCame] : [];
		})
		.map((run) => run.map(byTime))
		.map((run) => ({ alerts: run.flat(), rank: worstOf(run.map(rankOfProblem)) }))
		.sort((a, b) => a.rank - b.rank)
		.flatMap((run) => run.alerts);
}
