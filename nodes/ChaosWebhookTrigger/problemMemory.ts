import type { Normalized } from '../shared/alerts/normalize';
import type { Severity } from '../shared/alerts/severity';
import { RecentMap } from '../shared/recentMap';

interface Problem {
	severities: Set<Severity>;
	sawStart: boolean;
	isResolved: boolean;
}

/** How bad each problem has been, as a resolution may state a milder severity, or none. */
export class ProblemMemory {
	private readonly problems = new RecentMap<Problem>(10_000);

	/**
	 * Notes the alert, and for a resolution gives the severities of its problem.
	 * @param ifStartMissed the severities to assume when this process did not see the problem begin
	 */
	note(alert: Normalized, ifStartMissed: Severity[]): Severity[] {
		const { key, severity, status } = alert;
		if (key === null) return status === 'resolved' ? ifStartMissed : [];
		let problem = this.problems.get(key);
		if (!problem || (problem.isResolved && status === 'triggered')) {
			problem = { severities: new Set(), sawStart: false, isResolved: false };
		}
		this.problems.set(key, problem);
		problem.sawStart ||= status === 'triggered';
		if (status !== 'resolved') {
			problem.severities.add(severity);
			return [];
		}
		problem.isResolved = true;
		return [...problem.severities, ...(problem.sawStart ? [] : ifStartMissed)];
	}
}
