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
	 * @param ifStartMissed stands for what came before this process began, or went to another
	 */
	note(trigger: string, alert: Normalized, ifStartMissed: Severity[]): Severity[] {
		const { key, severity, status } = alert;
		if (key === null) return status === 'resolved' ? ifStartMissed : [];
		const name = `${trigger}/${key}`;
		let problem = this.problems.get(name);
		if (!problem || (problem.isResolved && status === 'triggered')) {
			problem = { severities: new Set(), sawStart: false, isResolved: false };
		}
		this.problems.set(name, problem);
		problem.sawStart ||= status === 'triggered';
		if (status !== 'resolved') {
			problem.severities.add(severity);
			return [];
		}
		problem.isResolved = true;
		return [...problem.severities, ...(problem.sawStart ? [] : ifStartMissed)];
	}
}
